"""Move a finished plan's needless waiting to before each truck leaves, or else to where it is empty."""

from optimizer.kernels.jit import inlined, kernel, routine
from optimizer.kernels.plan import release, spare_route
from optimizer.kernels.reference import by_reference
from optimizer.kernels.routes import copy_route
from optimizer.kernels.state import Plan
from optimizer.kernels.tables import Record
from optimizer.kernels.timing import TAKE, book, first_slot, schedule


@kernel
def postpone(given_plan: Plan) -> None:
    """No truck comes home later for it, and no route changes in anything but its times."""
    plan: Plan = by_reference(given_plan)
    for truck in range(len(plan.tables.trucks)):
        route = plan.routes[truck]
        release(plan, route)
        for position in range(route.end - 1, 0, -1):
            if not route.events[position].joins:
                _delay_stop(plan, route, position)
        _hurry_while_loaded(plan, route)
        book(plan.tables, plan.bays, route, TAKE)


@inlined
def _delay_stop(plan: Plan, route: Record, position: int) -> None:
    event, end, last_min = route.events[position], position + 1, route.events[position].last_min
    while route.events[end].joins:
        end, last_min = end + 1, min(last_min, route.events[end].last_min)
    if end == route.end:
        return
    following, earliest_min = route.events[end], event.start_min
    leg = plan.tables.legs[event.site, following.site]
    start_min, misses = min(last_min, following.start_min - leg.minutes - event.service_min), 0
    while start_min > earliest_min:
        if first_slot(plan.tables, plan.bays, event, start_min, start_min) == start_min:
            copy_route(route, spare_route(plan))
            event.start_min = start_min
            if _keep_if_no_later(plan, route):
                return
            misses += 1  # the wait was needed as a break
        start_min -= 1 + misses // 64


@inlined
def _hurry_while_loaded(plan: Plan, route: Record) -> None:
    copy_route(route, spare_route(plan))
    for position in range(1, route.end):
        if route.events[position - 1].loads:
            route.events[position].start_min = 0
    _keep_if_no_later(plan, route)


@routine
def _keep_if_no_later(plan: Plan, route: Record) -> bool:
    """Time the route afresh. If that changes its stops or ends it later, put back the spare route."""
    before = spare_route(plan)
    is_kept = schedule(plan.tables, plan.bays, route, True)
    for position in range(1, route.end + 1):
        is_kept &= route.events[position].joins == before.events[position].joins
        if position >= route.end - 1:
            is_kept &= route.events[position].start_min <= before.events[position].start_min
    if not is_kept:
        copy_route(before, route)
    return is_kept
