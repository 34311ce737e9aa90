"""Trade stretches of two routes, and fit the loads to their new trucks."""

import math

from optimizer.kernels.fitting import cut_to_fit, fill
from optimizer.kernels.jit import routine
from optimizer.kernels.plan import release, retime, set_kg, touch, wage_weight
from optimizer.kernels.rng import chance
from optimizer.kernels.routes import LOAD, append_events, close_route, is_idle, need_of
from optimizer.kernels.state import Plan
from optimizer.kernels.tables import Record, may_serve

FILLS = 0.8  # the chance that the larger truck fills its new hauls
LOST_ROOM = 0.8  # what room that a haul loses is taken to cost, in prices of its need

Stretch = tuple[int, int]  # the events after the first position, up to the second


@routine
def trade(plan: Plan, one: Record, given: Stretch, other: Record, taken: Stretch) -> bool:
    """Begin a step with the trade, unless it looks too dear. Return whether both routes fit."""
    growth = (taken[1] - taken[0]) - (given[1] - given[0])
    if one.truck == other.truck or max(one.end + growth, other.end - growth) > 2 * plan.tables.max_hauls + 1:
        return False
    rise = _rise(plan, one, given, other, taken) + _rise(plan, other, taken, one, given)
    # What changes nothing is worth doing only to shorten a route, which makes other steps quicker.
    is_pointless = abs(rise) < 1e-9 and one.events[given[0]].loads == 0 and not (is_idle(other) and given[0])
    if rise > plan.step.tolerance or is_pointless:
        return False
    _splice(plan, touch(plan, one.truck), given, other, taken)
    _splice(plan, touch(plan, other.truck), taken, plan.saved[0], given)
    _pair_loads(plan, one, other)
    cut_to_fit(plan, one)
    cut_to_fit(plan, other)
    # Both are timed whatever happens, which leaves the bays as `roll_back` expects.
    if not retime(plan, one, False) & retime(plan, other, False):
        return False
    trucks = plan.tables.trucks
    surplus_kg = trucks[one.truck].capacity_kg - trucks[other.truck].capacity_kg
    if surplus_kg and chance(plan.rng, FILLS):
        fill(plan, one if surplus_kg > 0 else other)
    return True


@routine
def _rise(plan: Plan, route: Record, gap: Stretch, donor: Record, gift: Stretch) -> float:
    """Roughly what the route would cost more, if what a truck loses or gains in room had its usual price."""
    tables, truck = plan.tables, plan.tables.trucks[route.truck]
    donor_kg, here = tables.trucks[donor.truck].capacity_kg, route.events[gap[0]].site
    rise, lost_kg = plan.state.change_cost if route.is_kept else 0.0, donor_kg - truck.capacity_kg
    for position in range(gift[0] + 1, gift[1] + 1):
        event, aboard_kg = donor.events[position], donor.events[position - 1].aboard_kg
        quantity = tables.quantities[event.quantity]
        if not may_serve(tables, truck, quantity):
            return math.inf
        km = event.km if position > gift[0] + 1 else tables.legs[here, event.site].km
        rise += km * (truck.per_km + truck.per_kg_km * min(aboard_kg, truck.capacity_kg))
        if event.kind != LOAD:
            rise += min(event.kg, truck.capacity_kg) * truck.per_kg
            if aboard_kg == donor_kg:
                rise += lost_kg * plan.accounts[event.quantity].price * (LOST_ROOM if lost_kg > 0 else 1.0)
        here = event.site
    per_km = truck.per_km + truck.per_kg_km * route.events[gap[1]].aboard_kg
    rise += tables.legs[here, route.events[gap[1] + 1].site].km * per_km
    for position in range(gap[0] + 1, gap[1] + 2):
        event = route.events[position]
        rise -= event.km * (truck.per_km + truck.per_kg_km * route.events[position - 1].aboard_kg)
        rise -= event.kg * truck.per_kg if event.kind != LOAD and position <= gap[1] else 0.0
    plan.step.work += 3 + gift[1] - gift[0] + (gap[1] - gap[0]) // 2
    works = route.end - (gap[1] - gap[0]) + (gift[1] - gift[0]) > 1
    return rise + wage_weight(plan) * truck.wage * (int(works) - int(not is_idle(route)))


@routine
def _splice(plan: Plan, route: Record, gap: Stretch, donor: Record, gift: Stretch) -> None:
    old = plan.saved[plan.step.touched - 1]
    release(plan, route)
    route.end = gap[0] + 1
    append_events(route, donor, gift[0], gift[1])
    append_events(route, old, gap[1], old.end - 1)
    close_route(plan.tables, route)


@routine
def _pair_loads(plan: Plan, one: Record, other: Record) -> None:
    """Where a loading now goes to another unloading, settle on one weight for both."""
    for route in (one, other):
        for load in range(1, route.end - 1):
            event, unloading = route.events[load], route.events[load + 1]
            if event.mate == 1 and event.kg != unloading.kg:
                plan.accounts[event.quantity].left_kg += event.kg - unloading.kg
                event.kg = unloading.kg
    for route in (one, other):
        for load in range(1, route.end - 1):
            event = route.events[load]
            if event.mate == 1 and plan.accounts[event.quantity].left_kg < 0:
                kg = event.kg + plan.accounts[event.quantity].left_kg
                least_kg = plan.tables.quantities[need_of(route, load)].least_kg
                set_kg(plan, route, load, kg if kg >= least_kg else 0)
