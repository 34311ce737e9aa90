"""The LP over routes, by column generation. It buys fractions of trucks, and so gives a lower bound,
a price for every quantity, and routes worth trying."""

import math
from collections.abc import Callable

import highspy
import numpy as np

from optimizer.engine.encoding import hauls_of, idle_routes
from optimizer.kernels.annealing import Pool
from optimizer.kernels.pricing import new_market, price_routes
from optimizer.kernels.tables import NONE, ROUTE, Tables


class Relaxation:
    def __init__(self, tables: Tables) -> None:
        self.tables = tables
        trucks = tables.trucks
        self.leaders = np.flatnonzero(np.append(True, trucks[1:] != trucks[:-1]))
        self.sizes = np.diff(self.leaders, append=len(trucks))
        self.group_of = np.repeat(np.arange(len(self.leaders)), self.sizes)
        self.idle_cost = tables.legs["km"][trucks["start"], trucks["home"]] * trucks["per_km"]
        self.market = new_market(tables, depletes=False)
        self.sign = np.where(np.arange(len(tables.quantities)) < tables.needs, 1.0, -1.0)
        self.columns = np.zeros(0, ROUTE)
        self.bound = -math.inf
        self.best = -math.inf
        self.prices = self._first_prices()
        self.lp = self._new_lp()

    def _first_prices(self) -> np.ndarray:
        tables = self.tables
        trucks, lanes = tables.trucks, tables.lanes
        per_kg_km = np.min(trucks["per_km"] / np.maximum(trucks["capacity_kg"], 1) + trucks["per_kg_km"])
        prices = tables.quantities["loss"].copy()
        np.minimum.at(prices, lanes["need"], lanes["km"] * per_kg_km)
        self.bound = float(prices @ tables.quantities["kg"])
        return np.minimum(2.5 * prices, tables.quantities["loss"])

    def _new_lp(self) -> highspy.Highs:
        lp = highspy.Highs()
        for option, value in {
            "output_flag": False,
            "threads": 1,
            "presolve": "off",
            "simplex_strategy": 4,
        }.items():
            lp.setOptionValue(option, value)
        tonnes, needs = self.tables.quantities["kg"] / 1000, self.tables.needs
        lower = np.concatenate([self.sign * tonnes, -self.sizes])
        lp.addRows(len(lower), lower, np.full(len(lower), np.inf), 0, [], [], [])
        each = np.arange(needs)
        loss = 1000 * self.tables.quantities["loss"][:needs]
        lp.addCols(needs, loss, np.zeros(needs), np.full(needs, np.inf), needs, each, each, np.ones(needs))
        return lp

    def solve(self, should_stop: Callable[[], bool], tolerance: float = 3e-4, smooth: float = 0.5) -> None:
        prices, self.rounds = self.prices, 0
        group_duals = np.zeros(len(self.leaders))
        lp_prices = prices
        while True:
            routes, gains = self.price(prices)
            value = (self.sign * prices) @ self.tables.quantities["kg"] - gains @ self.sizes
            if value > self.best:
                self.best, self.prices = value, prices
            if not self.market.tally["cut_short"]:
                self.bound = max(self.bound, value)
            if self.rounds and (self.value - self.best <= tolerance * self.value or should_stop()):
                break
            added = self._add(routes, prices, lp_prices, group_duals)
            if not added and self.rounds:
                if prices is lp_prices:
                    break
                prices = lp_prices
                continue
            self.lp.run()
            self.rounds += 1
            solution = self.lp.getSolution()
            duals = np.array(solution.row_dual)
            self.value = self.lp.getObjectiveValue() + self.idle_cost.sum()
            lp_prices, group_duals = np.maximum(duals[: len(prices)] / 1000, 0), duals[len(prices) :]
            np.minimum(lp_prices, self.tables.quantities["loss"], out=lp_prices, where=self.sign > 0)
            prices = smooth * self.prices + (1 - smooth) * lp_prices
        self.usage = np.array(self.lp.getSolution().col_value)[self.tables.needs :]

    def price(self, prices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        routes, gains = np.zeros(len(self.leaders), ROUTE), np.zeros(len(self.leaders))
        routes["truck"] = self.leaders
        self.market.prices[:], self.market.tally["cut_short"] = prices, False
        price_routes(self.tables, self.market, routes, gains)
        return routes, gains

    def _loaded(self, routes: np.ndarray, prices: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Each route's cost above staying idle, and its kg of each quantity (negative for a stock)."""
        tables, (route, _, lane) = self.tables, hauls_of(routes)
        truck, lane = routes["truck"][route], tables.lanes[lane]
        goods, kg = lane["stock"] != NONE, tables.quantities["kg"]
        load = np.minimum(tables.trucks["capacity_kg"][truck], kg[lane["need"]])
        load = np.where(goods, np.minimum(load, kg[lane["stock"]]), load)
        per_kg = lane["km"] * tables.trucks["per_kg_km"][truck]
        load *= prices[lane["need"]] - goods * prices[lane["stock"]] > per_kg
        moved = np.zeros((len(routes), len(kg)))
        np.add.at(moved, (route, lane["need"]), load)
        np.add.at(moved, (route, lane["stock"]), -load * goods)
        cost = (
            routes["cost"] - self.idle_cost[routes["truck"]] + np.bincount(route, load * per_kg, len(routes))
        )
        return cost, moved

    def _add(self, routes: np.ndarray, prices: np.ndarray, lp_prices: np.ndarray, duals: np.ndarray) -> int:
        cost, moved = self._loaded(routes, prices)
        group = self.group_of[routes["truck"]]
        good = cost - moved @ lp_prices + duals[group] < -1e-7 * (1 + abs(cost))
        count = int(good.sum())
        matrix = np.column_stack([moved[good] / 1000, np.full(count, -1.0)])
        column, row = np.nonzero(matrix)
        values = matrix[column, row]
        row = np.where(row == len(prices), row + group[good][column], row)
        starts = np.searchsorted(column, np.arange(count))
        self.lp.addCols(
            count, cost[good], np.zeros(count), np.full(count, np.inf), len(row), starts, row, values
        )
        self.columns = np.concatenate([self.columns, routes[good]])
        return count

    def rounded(self) -> np.ndarray:
        routes = idle_routes(len(self.tables.trucks))
        used = np.flatnonzero(self.usage > 1e-6)
        filled = np.zeros(len(self.leaders))
        for column in used:
            leader = self.columns["truck"][column]
            group = self.group_of[leader]
            begin, filled[group] = round(filled[group]), filled[group] + self.usage[column]
            routes[leader + begin : leader + round(filled[group])] = self.columns[column]
        routes["truck"] = np.arange(len(routes))
        return routes

    def pool(self, shakes: int = 10, noise: float = 0.1, size: int = 20) -> Pool:
        rng = np.random.default_rng(0)
        idle = idle_routes(len(self.tables.trucks))[self.leaders]
        idle["cost"] = self.idle_cost[self.leaders]
        found = [
            self.price(self.prices * rng.normal(1.02, noise, len(self.prices)))[0] for _ in range(shakes)
        ]
        routes = np.concatenate([self.columns, idle, *found])
        cost, moved = self._loaded(routes, self.prices)
        reduced = cost - moved @ self.prices
        order = np.lexsort((reduced, routes["truck"]))
        routes = routes[order]
        routes = routes[
            np.append(
                True,
                (routes["truck"][1:] != routes["truck"][:-1]) | (routes["cost"][1:] != routes["cost"][:-1]),
            )
        ]
        first = np.searchsorted(routes["truck"], self.leaders)[self.group_of]
        end = np.searchsorted(routes["truck"], self.leaders, "right")[self.group_of]
        return Pool(routes, first, np.minimum(end, first + size))
