"""The moves of the local search. Each writes new routes for one to three trucks into `plan.change`."""

from typing import NamedTuple

import numpy as np

from optimizer.kernels.dice import Dice, below, uniform
from optimizer.kernels.jit import inlined
from optimizer.kernels.plan import Plan
from optimizer.kernels.routes import append, can_keep, clear, extend
from optimizer.kernels.tables import NONE, Record, Tables

EDIT, REORDER, REDRAW, SWAP, EXCHANGE, HAND_OVER, REDRAW_TWO, ROTATE = range(8)
WEIGHTS = {EDIT: 3, REORDER: 1, REDRAW: 4, SWAP: 3, EXCHANGE: 7, HAND_OVER: 4, REDRAW_TWO: 2, ROTATE: 1}
MIX = np.repeat([*WEIGHTS], [*WEIGHTS.values()])

FOCUS = 0.5  # the chance of picking among the trucks already changed, which are free to change again
STRANGER = 0.3  # the chance that a partner is any truck rather than a similar one
STRANGER_WHEN_REPLANNING = 0.6
RETURN = 0.4  # the chance that a changed truck draws its starting route
KEEP_LOADS = 0.7  # the chance that a truck back on its starting lanes takes its starting loads too
REMOVE = 0.2  # the chance that an edit puts no haul in


class Pool(NamedTuple):
    """Routes that the LP thinks well of."""

    routes: np.ndarray
    first: np.ndarray  # by truck: the range of `routes` that suits it, the best first
    end: np.ndarray


@inlined
def propose(plan: Plan, pool: Pool, dice: Dice) -> int:
    """Write a random move and return how many routes it has. It may well break a rule."""
    count = _write_move(plan, pool, MIX[below(dice, len(MIX))], dice)
    for slot in range(count):
        route = plan.change[slot]
        if plan.tables.one_trip:
            _send_goods_home(plan.tables, route)
        route.kept = can_keep(plan.start, route) and (route.count == 0 or uniform(dice) < KEEP_LOADS)
    return count


@inlined
def _write_move(plan: Plan, pool: Pool, move: int, dice: Dice) -> int:
    one, first, second = _pick(plan, dice), plan.change[0], plan.change[1]
    if move == EDIT:
        _edit(plan.tables, one, first, dice)
        return 1
    if move == REORDER:
        return _reorder(one, first, dice)
    if move == REDRAW:
        _copy(_draw(plan, pool, one, dice), one.truck, first)
        return 1
    other = _partner(plan, one, dice)
    if other.truck == one.truck:
        return 0
    if move == EXCHANGE:
        _exchange(one, other, first, second, dice)
        return 2
    _copy(_draw(plan, pool, other, dice) if move == REDRAW_TWO else one, other.truck, first)
    if move != ROTATE:
        _copy(other if move == SWAP else _draw(plan, pool, one, dice), one.truck, second)
        return 2
    third = _partner(plan, other, dice)
    _copy(other, third.truck, second)
    _copy(third, one.truck, plan.change[2])
    return 0 if third.truck in (one.truck, other.truck) else 3


@inlined
def _pick(plan: Plan, dice: Dice) -> Record:
    if plan.score.changed and uniform(dice) < FOCUS:
        return plan.routes[plan.changed[below(dice, plan.score.changed)]]
    return plan.routes[below(dice, len(plan.routes))]


@inlined
def _partner(plan: Plan, route: Record, dice: Dice) -> Record:
    if uniform(dice) < (STRANGER_WHEN_REPLANNING if plan.start.change_cost else STRANGER):
        return _pick(plan, dice)
    fleet = len(plan.routes)
    reach = 2 + fleet // 8
    return plan.routes[min(max(route.truck + below(dice, 2 * reach + 1) - reach, 0), fleet - 1)]


@inlined
def _draw(plan: Plan, pool: Pool, current: Record, dice: Dice) -> Record:
    """Another route for the truck: its starting one, or one from the pool with a bias to the best."""
    truck = current.truck
    if plan.start.routes[truck].kept and not current.kept and uniform(dice) < RETURN:
        return plan.start.routes[truck]
    return pool.routes[pool.first[truck] + int((pool.end[truck] - pool.first[truck]) * uniform(dice) ** 2)]


@inlined
def _copy(source: Record, truck: int, route: Record) -> None:
    clear(route, truck)
    extend(route, source, 0, source.count)


@inlined
def _edit(tables: Tables, old: Record, route: Record, dice: Dice) -> None:
    """Insert, replace or remove one haul."""
    begin = below(dice, old.count + 1)
    clear(route, old.truck)
    extend(route, old, 0, begin)
    if uniform(dice) >= REMOVE:
        append(route, below(dice, len(tables.lanes)))
    extend(route, old, begin + below(dice, 2), old.count)


@inlined
def _reorder(old: Record, route: Record, dice: Dice) -> int:
    """Let two neighbouring stretches of hauls change places."""
    begin, end = _stretch(old, dice)
    if end - begin < 2:
        return 0
    middle = begin + 1 + below(dice, end - begin - 1)
    clear(route, old.truck)
    extend(route, old, 0, begin)
    extend(route, old, middle, end)
    extend(route, old, begin, middle)
    extend(route, old, end, old.count)
    return 1


@inlined
def _exchange(one: Record, other: Record, first: Record, second: Record, dice: Dice) -> None:
    """Trade a stretch of hauls, which may be empty, between two routes."""
    stretch, other_stretch = _stretch(one, dice), _stretch(other, dice)
    _splice(one, stretch, other, other_stretch, first)
    _splice(other, other_stretch, one, stretch, second)


@inlined
def _stretch(route: Record, dice: Dice) -> tuple[int, int]:
    one, other = below(dice, route.count + 1), below(dice, route.count + 1)
    return min(one, other), max(one, other)


@inlined
def _splice(old: Record, gap: tuple[int, int], donor: Record, gift: tuple[int, int], route: Record) -> None:
    clear(route, old.truck)
    extend(route, old, 0, gap[0])
    extend(route, donor, gift[0], gift[1])
    extend(route, old, gap[1], old.count)


@inlined
def _send_goods_home(tables: Tables, route: Record) -> None:
    """Make a borrowed trip's goods go from its own producer to its own truck's home."""
    if route.count == 0 or tables.lanes[route.lanes[route.count - 1]].stock == NONE:
        return
    first = tables.lanes[route.lanes[0]]
    producer = first.destination if first.stock == NONE else first.origin
    route.count -= 1
    append(route, tables.legs[producer, tables.trucks[route.truck].home].lane)
