"""Local search: small random changes to one, two or three routes, accepted by rule AC2."""

import math
from typing import NamedTuple

import numpy as np

from optimizer.kernels.dice import Dice, below, uniform
from optimizer.kernels.jit import inlined, kernel
from optimizer.kernels.plan import Plan, attempt, remember_if_best
from optimizer.kernels.routes import append, can_keep, clear, extend
from optimizer.kernels.tables import NONE, Record, Tables


class Pool(NamedTuple):
    """Routes that the LP thinks well of."""

    routes: np.ndarray
    first: np.ndarray  # by truck: the range of `routes` that suits it
    end: np.ndarray


@kernel
def anneal(
    plan: Plan, pool: Pool, moves: int, temperature: float, dice: Dice, mix: np.ndarray, stats: np.ndarray
) -> None:
    for _ in range(moves):
        roll, kind = uniform(dice), 0
        while roll > mix[kind]:
            kind += 1
        count = _propose(plan, pool, kind, dice)
        if count == 0:
            continue
        for slot in range(count):
            route = plan.change[slot]
            if plan.tables.one_trip:
                _send_goods_home(plan.tables, route)
            route.kept = can_keep(plan.start, route) and uniform(dice) < 0.7
        # Eq. 14 solved for the rise in cost, so that a change can be given up as soon as it is too dear.
        stats[kind, 0] += 1
        before = plan.score.cost
        if attempt(plan, count, -temperature * math.log(1 - uniform(dice))):
            stats[kind, 1] += abs(plan.score.cost - before) > 1e-6
            remember_if_best(plan)


@inlined
def _propose(plan: Plan, pool: Pool, kind: int, dice: Dice) -> int:
    one = plan.routes[below(dice, len(plan.routes))]
    if kind == 0:
        _edit(plan.tables, one, plan.change[0], dice)
        return 1
    if kind == 1:
        _draw(pool, one.truck, plan.change[0], dice)
        return 1
    other = _partner(plan, one, dice)
    if other.truck == one.truck:
        return 0
    first, second = plan.change[0], plan.change[1]
    if kind == 2:
        _copy(one, other.truck, first)
        _copy(other, one.truck, second)
    elif kind == 3:
        _exchange(one, other, first, second, dice)
    elif kind == 4:
        _copy(one, other.truck, first)
        _draw(pool, one.truck, second, dice)
    elif kind == 5:
        _draw(pool, other.truck, first, dice)
        _draw(pool, one.truck, second, dice)
    else:
        third = _partner(plan, other, dice)
        if third.truck in (one.truck, other.truck):
            return 0
        _copy(one, other.truck, first)
        _copy(other, third.truck, second)
        _copy(third, one.truck, plan.change[2])
        return 3
    return 2


@inlined
def _partner(plan: Plan, route: Record, dice: Dice) -> Record:
    fleet = len(plan.routes)
    if uniform(dice) < 0.3:
        return plan.routes[below(dice, fleet)]
    reach = 2 + fleet // 8
    return plan.routes[min(max(route.truck + below(dice, 2 * reach + 1) - reach, 0), fleet - 1)]


@inlined
def _copy(source: Record, truck: int, route: Record) -> None:
    clear(route, truck)
    extend(route, source, 0, source.count)


@inlined
def _draw(pool: Pool, truck: int, route: Record, dice: Dice) -> None:
    choices = pool.end[truck] - pool.first[truck]
    _copy(pool.routes[pool.first[truck] + int(choices * uniform(dice) ** 2)], truck, route)


@inlined
def _stretch(route: Record, dice: Dice) -> tuple[int, int]:
    one, other = below(dice, route.count + 1), below(dice, route.count + 1)
    return min(one, other), max(one, other)


@inlined
def _exchange(one: Record, other: Record, first: Record, second: Record, dice: Dice) -> None:
    begin, end = _stretch(one, dice)
    other_begin, other_end = _stretch(other, dice)
    _copy(one, one.truck, first)
    first.count = begin
    extend(first, other, other_begin, other_end)
    extend(first, one, end, one.count)
    _copy(other, other.truck, second)
    second.count = other_begin
    extend(second, one, begin, end)
    extend(second, other, other_end, other.count)


@inlined
def _edit(tables: Tables, old: Record, route: Record, dice: Dice) -> None:
    """Insert, replace or remove one haul."""
    begin = below(dice, old.count + 1)
    end = min(begin + below(dice, 2), old.count)
    _copy(old, old.truck, route)
    route.count = begin
    if uniform(dice) < 0.8:
        append(route, below(dice, len(tables.lanes)))
    extend(route, old, end, old.count)


@inlined
def _send_goods_home(tables: Tables, route: Record) -> None:
    """Make a borrowed trip's goods go from its own producer to its own truck's home."""
    if route.count == 0 or tables.lanes[route.lanes[route.count - 1]].stock == NONE:
        return
    first = tables.lanes[route.lanes[0]]
    producer = first.destination if first.stock == NONE else first.origin
    route.count -= 1
    append(route, tables.legs[producer, tables.trucks[route.truck].home].lane)
