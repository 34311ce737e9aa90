"""Local search: small random changes to one, two or three routes, accepted by rule AC2."""

import math
from typing import NamedTuple

import numpy as np

from optimizer.kernels.dice import Dice, below, uniform
from optimizer.kernels.jit import inlined, kernel, routine
from optimizer.kernels.plan import Plan, attempt, charge, reload, remember_if_best, unserved_kg
from optimizer.kernels.routes import append, can_keep, clear, extend
from optimizer.kernels.tables import NONE, Record, Tables


class Pool(NamedTuple):
    """Routes that the LP thinks well of."""

    routes: np.ndarray
    first: np.ndarray  # by truck: the range of `routes` that suits it
    end: np.ndarray


@kernel
def anneal(
    plan: Plan,
    pool: Pool,
    moves: int,
    temperature: float,
    dice: Dice,
    mix: np.ndarray,
    up: float,
    down: float,
) -> None:
    _review(plan, up, down)
    for move in range(1, moves + 1):
        if move % 1000 == 0 and move < moves:
            _review(plan, up, down)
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
            route.kept = can_keep(plan.start, route) and (route.count == 0 or uniform(dice) < 0.7)
        # Eq. 14 solved for the rise in cost, so that a change can be given up as soon as it is too dear.
        if attempt(plan, count, -temperature * math.log(1 - uniform(dice))):
            remember_if_best(plan)


@routine
def _review(plan: Plan, up: float, down: float) -> None:
    for index, need in enumerate(plan.needs):
        loss = plan.tables.quantities[index].loss
        charged = (loss - need.discount) * (up if unserved_kg(plan, index) else down)
        charge(plan, index, min(max(charged, need.floor), loss))
    reload(plan)
    plan.score.changed = 0
    for route in plan.routes:
        if not route.kept:
            plan.changed[plan.score.changed] = route.truck
            plan.score.changed += 1


@inlined
def _pick(plan: Plan, dice: Dice) -> Record:
    if plan.score.changed and uniform(dice) < 0.5:
        return plan.routes[plan.changed[below(dice, plan.score.changed)]]
    return plan.routes[below(dice, len(plan.routes))]


@inlined
def _propose(plan: Plan, pool: Pool, kind: int, dice: Dice) -> int:
    one = _pick(plan, dice)
    if kind == 0:
        _edit(plan.tables, one, plan.change[0], dice)
        return 1
    if kind == 1:
        _draw(plan, pool, one, plan.change[0], dice)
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
        _draw(plan, pool, one, second, dice)
    elif kind == 5:
        _draw(plan, pool, other, first, dice)
        _draw(plan, pool, one, second, dice)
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
    if uniform(dice) < (0.6 if plan.start.change_cost else 0.3):
        return _pick(plan, dice)
    reach = 2 + fleet // 8
    return plan.routes[min(max(route.truck + below(dice, 2 * reach + 1) - reach, 0), fleet - 1)]


@inlined
def _copy(source: Record, truck: int, route: Record) -> None:
    clear(route, truck)
    extend(route, source, 0, source.count)


@inlined
def _draw(plan: Plan, pool: Pool, old: Record, route: Record, dice: Dice) -> None:
    truck = old.truck
    if plan.start.routes[truck].kept and not old.kept and uniform(dice) < 0.4:
        source = plan.start.routes[truck]
    else:
        source = pool.routes[
            pool.first[truck] + int((pool.end[truck] - pool.first[truck]) * uniform(dice) ** 2)
        ]
    _copy(source, truck, route)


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
