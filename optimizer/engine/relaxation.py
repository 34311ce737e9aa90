"""Column generation: what the LP relaxation can tell the search, and the lower bound.

The bound is Lagrangian. At any prices, no plan costs less than the quantities are worth minus what the
trucks could gain by each taking its best route. So it holds wherever the iteration is stopped.
"""

import math
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np

from optimizer.engine.cuts import violated_cuts
from optimizer.engine.encoding import idle_routes
from optimizer.engine.master import Fleet, Master
from optimizer.engine.recipe import Recipe
from optimizer.kernels.annealing import Pool
from optimizer.kernels.columns import price_routes
from optimizer.kernels.pricing import Market, new_market
from optimizer.kernels.tables import ROUTE, Tables
from optimizer.run import Run

GROUPS_PER_CALL = 64  # between looks at the clock
MAX_ROUNDS = 100


class Guide(NamedTuple):
    prices: np.ndarray  # by quantity, per kg
    pool: Pool
    routes: np.ndarray  # the LP's solution, rounded to whole trucks


def guess(tables: Tables) -> Guide:
    """A guide that needs no LP."""
    routes, trucks = idle_routes(len(tables.trucks)), np.arange(len(tables.trucks))
    prices = np.minimum(2.5 * _least_costs(tables), tables.quantities["loss"])
    return Guide(prices, Pool(routes, trucks, trucks + 1), routes)


def relax(tables: Tables, run: Run, recipe: Recipe, threads: Executor) -> Guide:
    """Solve the relaxation as far as its share of the time allows, and set the run's bound."""
    run.bound = float(_least_costs(tables) @ tables.quantities["kg"])
    trucks, prices = tables.trucks, guess(tables).prices
    leaders = np.flatnonzero(np.append(True, trucks[1:] != trucks[:-1]))
    generator = None
    if len(leaders) > 2 * recipe.coarse:
        # A sample of the fleet finds nearly the right prices for a fraction of the work.
        sample = np.linspace(0, len(trucks), max(recipe.coarse, len(leaders) // 8), endpoint=False).astype(
            int
        )
        generator = _Generator(tables, sample, prices, run, recipe, threads)
        generator.converge(10 * recipe.tol)
        prices = generator.prices
    rough = generator
    generator = _Generator(tables, leaders, prices, run, recipe, threads)
    generator.converge(recipe.tol)
    guide = (generator if len(generator.master.usage) or not rough else rough).guide()
    for _ in range(recipe.cut_rounds):
        if not generator.tighten():
            break
        generator.converge(recipe.tol)
    if len(generator.master.usage):
        guide = guide._replace(pool=generator.pool())
    run.bound = max(run.bound, generator.bound)
    return guide


def _least_costs(tables: Tables) -> np.ndarray:
    """By quantity, the least a kg can add to the objective: a full truck's loaded leg, or its loss."""
    trucks, costs = tables.trucks, tables.quantities["loss"].copy()
    per_kg_km = np.min(trucks["per_km"] / np.maximum(trucks["capacity_kg"], 1) + trucks["per_kg_km"])
    np.minimum.at(costs, tables.lanes["need"], tables.lanes["km"] * per_kg_km)
    return costs


class _Generator:
    def __init__(
        self,
        tables: Tables,
        leaders: np.ndarray,
        prices: np.ndarray,
        run: Run,
        recipe: Recipe,
        threads: Executor,
    ) -> None:
        self.tables, self.run, self.recipe, self.threads = tables, run, recipe, threads
        self.fleet = Fleet(leaders, np.diff(leaders, append=len(tables.trucks)))
        self.master = Master(tables, self.fleet)
        # Handing over to threads takes longer than pricing a small fleet.
        markets = recipe.threads if len(leaders) > GROUPS_PER_CALL and not tables.one_trip else 1
        self.markets = [new_market(tables, depletes=False) for _ in range(markets)]
        self.prices, self.value = prices, -math.inf  # the best so far, and their Lagrangian
        self.bound = -math.inf  # the best Lagrangian for which no route was out of the pricing's range
        self.rounds = 0

    def is_over(self) -> bool:
        return self.run.is_over(self.recipe.lp_share)

    def converge(self, tolerance: float) -> None:
        """Alternate between finding routes and solving the LP, until the two agree on its value."""
        master, smoothing = self.master, 1.0
        for _ in range(MAX_ROUNDS):
            # The LP's own prices swing wildly while it has few routes, so lean on the best so far.
            prices = smoothing * self.prices + (1 - smoothing) * master.prices
            routes = self._price(prices)
            self.rounds += 1
            if routes is None or master.value - self.value <= tolerance * abs(self.value):
                return
            if master.add_routes(routes, prices) or master.value == math.inf:
                smoothing = self.recipe.smooth
                if not master.solve(self.is_over):
                    return
            elif smoothing:
                smoothing = 0.0
            else:
                return

    def tighten(self) -> bool:
        """Add cuts, and return whether there were any."""
        master = self.master
        if self.run.is_over(self.recipe.lp_share / 2) or not len(master.usage):
            return False
        cuts = violated_cuts(self.tables, master.routes, master.usage, master.unserved_kg)
        master.add_cuts(cuts)
        self.prices = np.append(self.prices, np.zeros(len(cuts)))
        return len(cuts) > 0 and master.solve(self.is_over)

    def _price(self, prices: np.ndarray) -> np.ndarray | None:
        """Each group's best route, or None if time runs out. Keeps the prices if they are the best yet."""
        routes, gains = np.zeros(len(self.fleet.leaders), ROUTE), np.zeros(len(self.fleet.leaders))
        routes["truck"] = self.fleet.leaders
        cuts, quantities = self.master.cuts.copy(), self.tables.quantities
        cuts["price"] = prices[len(quantities) :]

        def price_share(number: int) -> bool:
            market = self.markets[number]
            market.prices[:], market.tally["cut_short"] = prices[: len(quantities)], False
            for first in range(number * GROUPS_PER_CALL, len(routes), len(self.markets) * GROUPS_PER_CALL):
                if self.is_over():
                    return False
                batch = slice(first, first + GROUPS_PER_CALL)
                price_routes(self.tables, market, cuts, routes[batch], gains[batch])
            return True

        others = self.threads.map(price_share, range(1, len(self.markets)))
        if not all([price_share(0), *others]):
            return None
        # Where the prices of a need's rows add up to more than its loss, leaving it unserved gains too.
        charged = prices[: len(quantities)] + np.bincount(cuts["need"], cuts["price"], len(quantities))
        overcharge = np.maximum(charged - quantities["loss"], 0) @ np.maximum(
            self.master.wanted_kg[: len(quantities)], 0
        )
        value = float(prices @ self.master.wanted_kg - gains @ self.fleet.sizes - overcharge)
        if value > self.value:
            self.prices, self.value = prices, value
        if not any(market.tally["cut_short"] for market in self.markets):
            self.bound = max(self.bound, value)
        return routes

    def guide(self) -> Guide:
        master, fleet = self.master, self.fleet
        routes, filled = idle_routes(len(self.tables.trucks)), fleet.leaders.astype(float)
        used = np.flatnonzero(master.usage > 1e-6)
        for column, group in zip(used, fleet.group_of(master.routes["truck"][used]), strict=True):
            first = round(filled[group])
            filled[group] += master.usage[column]
            routes[first : round(filled[group])] = master.routes[column]
        routes["truck"] = np.arange(len(routes))
        return Guide(self.prices[: len(self.tables.quantities)].copy(), self.pool(), routes)

    def pool(self) -> Pool:
        """For each group, staying idle and the LP's routes, those of least reduced cost first."""
        master, idle = self.master, idle_routes(len(self.tables.trucks))
        idle["cost"] = master.idle_cost
        routes = np.concatenate([master.routes, idle[self.fleet.leaders]]).astype(ROUTE)
        reduced = master.columns(routes, self.prices).reduced_cost(self.prices)
        routes = routes[np.lexsort((reduced, routes["truck"]))]
        leader = self.fleet.leaders[self.fleet.group_of(idle["truck"])]
        first, end = (np.searchsorted(routes["truck"], leader, side) for side in ("left", "right"))
        return Pool(routes, first, np.minimum(end, first + self.recipe.size))
