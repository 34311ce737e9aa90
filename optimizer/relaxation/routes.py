"""What an LP over whole routes tells the search: prices, promising routes, a first plan and a lower bound."""

from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np

from optimizer.kernels.lanes.columns import cost_routes
from optimizer.kernels.lanes.tables import CHAIN, Lanes
from optimizer.relaxation.generation import ColumnGeneration
from optimizer.relaxation.lanes import idle_chains
from optimizer.relaxation.master import Fleet, Master
from optimizer.run import Run

TIME_SHARE = 0.4  # of the solve's seconds, at most
TOLERANCE = 3e-4
USABLE = 0.05  # an LP that is stopped further than this from its optimum would mislead the search
CUT_ROUNDS = 4
SAMPLE = 60  # trucks, at least, that stand in for a large fleet
BORROWED = 4  # routes that a truck takes from each of its two nearest stand-ins
POOL_SIZE = 20  # routes for each truck
MARK_UP = 2.5  # a guess at a kg's price over the cost of its loaded leg


class Pool(NamedTuple):
    """Routes that the LP thinks well of."""

    routes: np.ndarray
    first: np.ndarray  # by truck: the range of `routes` that suits it, the best first
    end: np.ndarray


class Solution(NamedTuple):
    prices: np.ndarray  # by quantity, per kg
    pool: Pool
    routes: np.ndarray  # the LP's solution, rounded to whole trucks


def relax(tables: Lanes, run: Run, helper: Executor) -> Solution | None:
    """Solve the relaxation as far as its share of the time allows, and raise the run's bound."""
    least_costs, is_over = _least_costs(tables), partial(run.is_over, TIME_SHARE)
    run.prove(least_costs @ tables.quantities["kg"])
    if not len(tables.lanes):
        return None
    prices, solution = np.minimum(MARK_UP * least_costs, tables.quantities["loss"]), None
    master = Master(tables, Fleet.of_like_trucks(tables))
    if (groups := len(master.fleet.sizes)) > 2 * SAMPLE:
        # A sample finds nearly the right prices and routes for a fraction of the work.
        sample = Master(tables, Fleet.sampled(tables, max(SAMPLE, groups // 8)))
        rough = ColumnGeneration(sample, prices, is_over, helper)
        rough.converge(3 * TOLERANCE)
        if solution := _solution(rough):
            prices = solution.prices
            master.add_routes(_borrowed_routes(master, solution.pool, sample.fleet), prices)
    full = ColumnGeneration(master, prices, is_over, helper)
    full.converge(TOLERANCE)
    solution = _solution(full) or solution  # before the cuts, which take over part of each need's price
    for _ in range(CUT_ROUNDS):
        if run.is_over(TIME_SHARE / 2) or not master.is_solved or not full.tighten():
            break
        full.converge(TOLERANCE)
    run.prove(full.bound)
    return solution._replace(pool=_pool(master, full.prices)) if solution and len(master.cuts) else solution


def _least_costs(tables: Lanes) -> np.ndarray:
    """By quantity, the least a kg can add to the objective: a full truck's loaded leg, or its loss."""
    trucks, costs = tables.trucks, tables.quantities["loss"].copy()
    per_kg_km = np.min(trucks["per_km"] / np.maximum(trucks["capacity_kg"], 1) + trucks["per_kg_km"])
    np.minimum.at(costs, tables.lanes["need"], tables.lanes["km"] * per_kg_km)
    return costs


def _solution(generation: ColumnGeneration) -> Solution | None:
    master, prices = generation.master, generation.prices
    if not master.is_solved or master.value - generation.value > USABLE * master.value:
        return None
    return Solution(prices, _pool(master, prices), _rounded(master))


def _rounded(master: Master) -> np.ndarray:
    routes, filled = idle_chains(len(master.tables.trucks)), master.fleet.leaders.astype(float)
    used = np.flatnonzero(master.usage > 1e-6)
    for column, group in zip(used, master.fleet.group_of(master.routes["truck"][used]), strict=True):
        first = round(filled[group])
        filled[group] += master.usage[column]
        routes[first : round(filled[group])] = master.routes[column]
    routes["truck"] = np.arange(len(routes))
    return routes


def _pool(master: Master, prices: np.ndarray) -> Pool:
    """For each group, staying idle and the LP's routes, those of least reduced cost first."""
    idle, fleet = idle_chains(len(master.tables.trucks)), master.fleet
    idle["cost"] = master.idle_cost
    routes = np.concatenate([master.routes, idle[fleet.leaders]], dtype=CHAIN)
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
