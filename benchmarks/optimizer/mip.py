"""The problem as a MIP over routes, for HiGHS and CP-SAT.

An integer for each group of like trucks and each route says how many drive it, and a load for each group
and lane is limited by those hauls. Single trips are listed in full, so that MIP is exact. A day has too
many routes to list, so it gets every single haul and the routes that our column generation favours.
"""

import time
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import highspy
import numpy as np

from optimizer.engine.encoding import idle_routes
from optimizer.engine.master import Fleet
from optimizer.engine.relaxation import relax
from optimizer.kernels.columns import cost_routes
from optimizer.kernels.tables import NONE, ROUTE, Tables
from optimizer.run import Run


class Row(NamedTuple):
    terms: dict[int, int]  # coefficients by variable
    most: int


class RouteMip:
    """Minimise `costs` over variables from 0 to `most`. Routes come first, then loads in `unit_kg`."""

    def __init__(self, tables: Tables) -> None:
        self.tables, self.fleet = tables, Fleet.of_like_trucks(tables)
        self.routes = _candidate_routes(tables, self.fleet)
        self.unit_kg = int(np.gcd.reduce([*tables.quantities["kg"], *tables.trucks["capacity_kg"]]))
        trucks, group = tables.trucks[self.routes["truck"]], self.fleet.group_of(self.routes["truck"])
        idle_cost = tables.legs["km"][trucks["start"], trucks["home"]] * trucks["per_km"]
        self.costs: list[float] = (self.routes["cost"] - idle_cost).tolist()
        self.most: list[int] = self.fleet.sizes[group].tolist()
        self.rows = [
            Row(dict.fromkeys(np.flatnonzero(group == number).tolist(), 1), size)
            for number, size in enumerate(self.fleet.sizes.tolist())
        ]
        self._add_loads()

    def routes_of(self, values: list[float]) -> np.ndarray:
        routes, next_truck = idle_routes(len(self.tables.trucks)), {t: t for t in self.fleet.leaders}
        for route, value in zip(self.routes, values, strict=False):
            first = next_truck[route["truck"]]
            next_truck[route["truck"]] = end = first + round(value)
            routes[first:end] = route
        routes["truck"] = np.arange(len(routes))
        return routes

    def _add_loads(self) -> None:
        tables, units = self.tables, (self.tables.quantities["kg"] // self.unit_kg).tolist()
        hauls: defaultdict[tuple[int, int], Counter[int]] = defaultdict(Counter)
        for variable, route in enumerate(self.routes):
            for lane in route["lanes"][: route["count"]]:
                hauls[route["truck"], lane][variable] += 1
        drawn: defaultdict[int, dict[int, int]] = defaultdict(dict)
        for (truck_index, lane_index), counts in hauls.items():
            truck, lane, load = tables.trucks[truck_index], tables.lanes[lane_index], len(self.costs)
            quantities = [q for q in (lane["need"], lane["stock"]) if q != NONE]
            per_kg = lane["km"] * truck["per_kg_km"] - tables.quantities["loss"][lane["need"]]
            self.costs.append(float(per_kg * self.unit_kg))
            self.most.append(min(units[q] for q in quantities))
            room = min(int(truck["capacity_kg"]) // self.unit_kg, self.most[load])
            self.rows.append(Row({load: 1} | {route: -room * n for route, n in counts.items()}, 0))
            for quantity in quantities:
                drawn[quantity][load] = 1
        self.rows += [Row(terms, units[quantity]) for quantity, terms in drawn.items()]


def _candidate_routes(tables: Tables, fleet: Fleet) -> np.ndarray:
    lanes = tables.lanes
    sequences = [[lane] for lane in range(len(lanes))]
    if tables.one_trip:
        sequences += np.argwhere(lanes["destination"][:, None] == lanes["origin"]).tolist()
    shapes = np.zeros(len(sequences), ROUTE)
    for shape, sequence in zip(shapes, sequences, strict=True):
        shape["count"], shape["lanes"][: len(sequence)] = len(sequence), sequence
    routes = np.tile(shapes, len(fleet.leaders))
    routes["truck"] = np.repeat(fleet.leaders, len(shapes))
    if not tables.one_trip:
        with ThreadPoolExecutor(1) as helper:
            pool = relax(tables, Run(seconds=None, iterations=0), helper).pool.routes
        routes = np.concatenate([routes, pool[pool["count"] > 1]], dtype=ROUTE)
    cost_routes(tables, routes)
    return routes[np.isfinite(routes["cost"])]


def solve_with_highs(tables: Tables, seconds: float) -> tuple[np.ndarray | None, float]:
    mip, highs = RouteMip(tables), highspy.Highs()
    highs.resetGlobalScheduler(True)  # column generation has just set it up for one thread
    for option, value in {"output_flag": False, "threads": 2, "mip_rel_gap": 0.0}.items():
        highs.setOptionValue(option, value)
    count, routes = len(mip.costs), np.arange(len(mip.routes))
    highs.addVars(count, np.zeros(count), np.array(mip.most, float))
    highs.changeColsCost(count, np.arange(count), np.array(mip.costs))
    highs.changeColsIntegrality(len(routes), routes, np.ones(len(routes), np.uint8))
    for terms, most in mip.rows:
        highs.addRow(-np.inf, most, len(terms), np.array([*terms]), np.array([*terms.values()], float))
    highs.setOptionValue("time_limit", float(seconds))
    began = time.monotonic()
    highs.run()
    solution = highs.getSolution()
    return mip.routes_of(solution.col_value) if solution.value_valid else None, time.monotonic() - began
