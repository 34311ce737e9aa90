"""What the LP relaxation tells the search: prices, promising routes, a first plan and a lower bound."""

from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np

from optimizer.engine.encoding import idle_routes
from optimizer.engine.generation import ColumnGeneration
from optimizer.engine.master import Fleet, Master
from optimizer.kernels.columns import cost_routes
from optimizer.kernels.moves import Pool
from optimizer.kernels.tables import ROUTE, Tables
from optimizer.run import Run

TIME_SHARE = 0.4  # of the solve's seconds, at most
TOLERANCE = 3e-4
CUT_ROUNDS = 4
SAMPLE = 60  # trucks, at least, that stand in for a large fleet
BORROWED = 4  # routes that a truck takes from each of its two nearest stand-ins
POOL_SIZE = 20  # routes for each truck
MARK_UP = 2.5  # a guess at a kg's price over the cost of its loaded leg


class Guide(NamedTuple):
    prices: np.ndarray  # by quantity, per kg
    pool: Pool
    routes: np.ndarray  # the LP's solution, rounded to whole trucks


def guess(tables: Tables) -> Guide:
    """A guide that needs no LP."""
    routes, trucks = idle_routes(len(tables.trucks)), np.arange(len(tables.trucks))
    prices = np.minimum(MARK_UP * _least_costs(tables), tables.quantities["loss"])
    return Guide(prices, Pool(routes, trucks, trucks + 1), routes)


def relax(tables: Tables, run: Run, helper: Executor) -> Guide:
    """Solve the relaxation as far as its share of the time allows, and set the run's bound."""
    run.bound = float(_least_costs(tables) @ tables.quantities["kg"])
    is_over, guide = partial(run.is_over, TIME_SHARE), guess(tables)
    master = Master(tables, Fleet.of_like_trucks(tables))
    if (groups := len(master.fleet.sizes)) > 2 * SAMPLE:
        # A sample finds nearly the right prices and routes for a fraction of the work.
        sample = Master(tables, Fleet.sampled(tables, max(SAMPLE, groups // 8)))
        rough = ColumnGeneration(sample, guide.prices, is_over, helper)
        rough.converge(3 * TOLERANCE)
        guide = _guide(rough) or guide
        master.add_routes(_borrowed_routes(master, guide.pool, sample.fleet), guide.prices)
    full = ColumnGeneration(master, guide.prices, is_over, helper)
    full.converge(TOLERANCE)
    guide = _guide(full) or guide  # before the cuts, which take over part of each need's price
    for _ in range(CUT_ROUNDS):
        if run.is_over(TIME_SHARE / 2) or not master.is_solved or not full.tighten():
            break
        full.converge(TOLERANCE)
    run.bound = max(run.bound, full.bound)
    return guide._replace(pool=_pool(master, full.prices)) if len(master.cuts) else guide


def _least_costs(tables: Tables) -> np.ndarray:
    """By quantity, the least a kg can add to the objective: a full truck's loaded leg, or its loss."""
    trucks, costs = tables.trucks, tables.quantities["loss"].copy()
    per_kg_km = np.min(trucks["per_km"] / np.maximum(trucks["capacity_kg"], 1) + trucks["per_kg_km"])
    np.minimum.at(costs, tables.lanes["need"], tables.lanes["km"] * per_kg_km)
    return costs


def _guide(generation: ColumnGeneration) -> Guide | None:
    master, prices = generation.master, generation.prices
    return Guide(prices, _pool(master, prices), _rounded(master)) if master.is_solved else None


def _rounded(master: Master) -> np.ndarray:
    routes, filled = idle_routes(len(master.tables.trucks)), master.fleet.leaders.astype(float)
    used = np.flatnonzero(master.usage > 1e-6)
    for column, group in zip(used, master.fleet.group_of(master.routes["truck"][used]), strict=True):
        first = round(filled[group])
        filled[group] += master.usage[column]
        routes[first : round(filled[group])] = master.routes[column]
    routes["truck"] = np.arange(len(routes))
    return routes


def _pool(master: Master, prices: np.ndarray) -> Pool:
    """For each group, staying idle and the LP's routes, those of least reduced cost first."""
    idle, fleet = idle_routes(len(master.tables.trucks)), master.fleet
    idle["cost"] = master.idle_cost
    routes = np.concatenate([master.routes, idle[fleet.leaders]], dtype=ROUTE)
    routes = routes[np.lexsort((master.columns(routes, prices).reduced_cost(prices), routes["truck"]))]
    leader = np.repeat(fleet.leaders, fleet.sizes)
    first, end = np.searchsorted(routes["truck"], [leader, leader + 1])
    return Pool(routes, first, np.minimum(end, first + POOL_SIZE))


def _borrowed_routes(master: Master, pool: Pool, sample: Fleet) -> np.ndarray:
    """The best routes of the sampled trucks on either side of each group, where it can drive them."""
    leaders = master.fleet.leaders
    lenders = np.take(sample.leaders, sample.group_of(leaders)[:, None] + [0, 1], mode="clip")[..., None]
    picks = np.minimum(pool.first[lenders] + np.arange(BORROWED), pool.end[lenders] - 1)
    routes = pool.routes[picks.ravel()]
    routes["truck"] = np.repeat(leaders, 2 * BORROWED)
    cost_routes(master.tables, routes)
    return routes[np.isfinite(routes["cost"])]
