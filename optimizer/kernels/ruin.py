"""Take hauls out of a plan, after Christiaens and Vanden Berghe (2020), doi 10.1287/trsc.2019.0914."""

import math

from optimizer.kernels.index import hauling, next_truck, visiting
from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.plan import set_kg, tidy, touch
from optimizer.kernels.rng import below, chance, uniform
from optimizer.kernels.routes import LOAD, find_haul, is_idle, load_of
from optimizer.kernels.state import MAX_TOUCHED, Plan
from optimizer.kernels.tables import NEAR_SITES, NONE, Record


@routine
def ruin_near(plan: Plan, site: int, minute: int, routes: int) -> None:
    """Remove a string of hauls from each of some more routes that pass near a site."""
    step, near, rank = plan.step, plan.tables.sites[site].near, 0
    wanted, spread = step.touched + routes, uniform(plan.rng) * step.settings.spread
    for _ in range(NEAR_SITES):
        if step.touched >= wanted or rank >= NEAR_SITES or step.is_broken:
            break
        truck = next_truck(plan.links, visiting(near[rank]))
        step.work += 1
        if truck == NONE or plan.rosters[truck].is_touched:
            rank += 1
        else:
            remove_string(plan, truck, _closest_event(plan, plan.routes[truck], near[rank], minute))
            rank += int(2 * spread * uniform(plan.rng) + uniform(plan.rng))


@routine
def _closest_event(plan: Plan, route: Record, site: int, minute: int) -> int:
    chosen, least = 1, math.inf
    for position in range(1, route.end):
        event = route.events[position]
        leg = plan.tables.legs[site, event.site]
        distance = leg.km + (4 * leg.minutes + abs(event.start_min - minute) + 1) * uniform(plan.rng)
        if distance < least:
            chosen, least = position, distance
    plan.step.work += route.end
    return chosen


@routine
def remove_string(plan: Plan, truck: int, around: int) -> None:
    """Remove neighbouring hauls, now and then leaving some in the middle."""
    route, rng = touch(plan, truck), plan.rng
    length = 1 + int(uniform(rng) * min(plan.step.settings.string, route.end // 2))
    spared = 1 + below(rng, 4) if length > 1 and chance(rng, 0.3) else 0
    if not _marks_a_place(route, around):
        around += route.events[around].mate
    first = last = around
    for _ in range(length + spared - 1):
        earlier, later = _neighbour(route, first, -1, first, last), _neighbour(route, last, 1, first, last)
        if earlier != NONE and (later == NONE or chance(rng, 0.5)):
            first = earlier
        elif later != NONE:
            last = later
    gap = first + 1 + below(rng, last - first)
    for position in range(first, last + 1):
        is_spared = gap <= position < gap + spared and position < last
        if _marks_a_place(route, position) and not is_spared:
            set_kg(plan, route, load_of(route, position), 0)
    tidy(plan, route)


@inlined
def _marks_a_place(route: Record, position: int) -> bool:
    """A loading that many hauls share says nothing of where in the route each one is."""
    event = route.events[position]
    return event.kind != LOAD or not (event.joins or route.events[position + 1].joins)


@routine
def _neighbour(route: Record, position: int, direction: int, first: int, last: int) -> int:
    """The next event in a direction that would add a haul to the string, or NONE."""
    position += direction
    while 0 < position < route.end:
        mate = position + route.events[position].mate
        if _marks_a_place(route, position) and not (first <= mate <= last and _marks_a_place(route, mate)):
            return position
        position += direction
    return NONE


@routine
def empty_truck(plan: Plan, truck: int) -> None:
    route = touch(plan, truck)
    if not is_idle(route):
        for position in range(1, route.end):
            if route.events[position].kind == LOAD:
                set_kg(plan, route, position, 0)
        tidy(plan, route)


@routine
def remove_siblings(plan: Plan) -> None:
    """Remove other trucks' hauls for the waiting needs, so that these can be split anew."""
    step = plan.step
    for _ in range(1 + below(plan.rng, 4)):
        if step.waiting == 0:
            break
        need = step.waiting_needs[below(plan.rng, step.waiting)]
        truck = next_truck(plan.links, hauling(plan.tables, need))
        if truck != NONE and plan.rosters[truck].is_touched:
            truck = next_truck(plan.links, hauling(plan.tables, need))
        if truck == NONE or step.touched >= MAX_TOUCHED // 2 or step.is_broken:
            continue
        load = find_haul(plan.routes[truck], need, 0)
        if load != NONE:
            set_kg(plan, touch(plan, truck), load, 0)
            tidy(plan, plan.routes[truck])
