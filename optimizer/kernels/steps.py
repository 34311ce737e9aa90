"""The kinds of step. Each disturbs the plan in its own way, and `recreate` mends what is left."""

from optimizer.kernels.candidates import any_truck
from optimizer.kernels.exchange import swap_routes, swap_tails, swap_trips
from optimizer.kernels.fitting import fill
from optimizer.kernels.jit import inlined, pasted, routine
from optimizer.kernels.plan import enqueue, touch
from optimizer.kernels.recreate import AS_LISTED, NEAR_TRUCKS, NO_TRUCKS, WORKING_TRUCKS, any_order, recreate
from optimizer.kernels.redrawing import redraw, restore
from optimizer.kernels.rng import below, chance, uniform
from optimizer.kernels.routes import LOAD, is_idle
from optimizer.kernels.ruin import empty_truck, remove_siblings, remove_string, ruin_near
from optimizer.kernels.state import Plan
from optimizer.kernels.tables import NONE, SOURCES, Record

STRINGS = 0  # remove strings of hauls from a few routes that pass near each other
NUDGE = 1  # or from one route only
SHORTFALL = 2  # or from around a need that is short
EMPTY = 3  # remove all of a truck's hauls
RESTORE = 4
SWAP_ROUTES, SWAP_TAILS, SWAP_TRIPS = 5, 6, 7
FILL = 8
REDRAW = 9
# By kind, how much its gains count. A cheap step's are mostly rises that it has just made itself.
WEIGHTS = (3.0, 0.4, 0.35, 0.3, 1.0, 0.8, 1.2, 1.2, 0.25, 3.0)

SHORTFALLS = 1.2  # short needs that are tried in the room that a step makes, on average
STAYS_IDLE = 0.7  # the chance that no other truck may take an emptied one's place
MENDS = 0.3  # the chance that a cheap step may add hauls for what it has cut


@pasted
def take_step(plan: Plan, kind: int) -> bool:
    """Change the plan, and return whether the change is within `plan.step.tolerance`."""
    order, trucks = any_order(plan), NEAR_TRUCKS
    if kind == SHORTFALL:
        order, is_begun = AS_LISTED, _ruin_for_shortfall(plan)
    elif kind == RESTORE:
        is_begun = restore(plan)
    elif kind == REDRAW:
        is_begun = redraw(plan)
    else:
        route = _working_route(plan)
        is_begun = not is_idle(route) and _disturb(plan, route, kind)
        if kind == EMPTY and plan.tables.trucks[route.truck].wage and chance(plan.rng, STAYS_IDLE):
            trucks = WORKING_TRUCKS
    if kind >= SWAP_ROUTES and not chance(plan.rng, MENDS):
        trucks = NO_TRUCKS
    return is_begun and recreate(plan, order, trucks)


@routine
def _working_route(plan: Plan) -> Record:
    truck = any_truck(plan)
    for _ in range(8):
        if not is_idle(plan.routes[truck]):
            break
        truck = any_truck(plan)
    return plan.routes[truck]


@pasted
def _disturb(plan: Plan, route: Record, kind: int) -> bool:
    if kind == SWAP_ROUTES:
        return swap_routes(plan, route)
    if kind == SWAP_TAILS:
        return swap_tails(plan, route)
    if kind == SWAP_TRIPS:
        return swap_trips(plan, route)
    if kind == FILL:
        fill(plan, touch(plan, route.truck))
        return plan.step.rise != 0
    if kind == EMPTY:
        rival = _working_route(plan)
        empty_truck(plan, rival.truck if 1 < rival.end < route.end else route.truck)
    else:
        _ruin_strings(plan, route, kind)
    _enqueue_shortfalls(plan)
    return True


@pasted
def _ruin_strings(plan: Plan, route: Record, kind: int) -> None:
    rng, settings = plan.rng, plan.step.settings
    position = 1 + below(rng, route.end - 1)
    if route.events[position].kind == LOAD and route.events[position].joins:
        position += route.events[position].mate
    site, minute = route.events[position].site, route.events[position].start_min
    remove_string(plan, route.truck, position)
    if kind == STRINGS:
        ruin_near(plan, site, minute, 1 + int(uniform(rng) * (settings.routes - 1)))
    if chance(rng, settings.siblings):
        remove_siblings(plan)


@inlined
def _short_need(plan: Plan) -> int:
    if plan.state.short == 0:
        return NONE
    need = int(plan.short[below(plan.rng, plan.state.short)])
    return need if plan.accounts[need].left_kg else NONE


@inlined
def _enqueue_shortfalls(plan: Plan) -> None:
    for _ in range(int(SHORTFALLS + uniform(plan.rng))):
        need = _short_need(plan)
        if need != NONE:
            enqueue(plan, need)


@pasted
def _ruin_for_shortfall(plan: Plan) -> bool:
    """Clear a way for a short need, at its site or at one of its sources, and let it choose first."""
    rng, index = plan.rng, _short_need(plan)
    if index == NONE:
        return False
    enqueue(plan, index)
    need = place = plan.tables.quantities[index]
    source = need.sources[int(min(SOURCES, need.end_source - need.first_source) * uniform(rng) ** 2)]
    if source != NONE and chance(rng, 0.5):
        place = plan.tables.quantities[source]
    minute = need.first_min + below(rng, min(need.last_min - need.first_min, 1440))
    ruin_near(plan, place.site, minute, int(uniform(rng) * (plan.step.settings.routes + 1)))
    if chance(rng, plan.step.settings.siblings):
        remove_siblings(plan)
    return True
