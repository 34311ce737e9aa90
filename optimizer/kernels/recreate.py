"""Serve the needs that a step has left waiting, a haul at a time, choosing the source and the weight too."""

import math

from optimizer.kernels.candidates import list_many_trucks, list_trucks
from optimizer.kernels.fitting import make_room
from optimizer.kernels.jit import inlined, pasted, routine
from optimizer.kernels.loads import top_up
from optimizer.kernels.offers import scan_route
from optimizer.kernels.plan import can_touch, draw, release, retime, spare_route, touch
from optimizer.kernels.rng import below, chance, uniform
from optimizer.kernels.routes import copy_route, insert_haul
from optimizer.kernels.sources import list_sources
from optimizer.kernels.state import MAX_REFUSED, Plan
from optimizer.kernels.tables import NONE, Record, may_serve
from optimizer.kernels.timing import TAKE, book

# The orders in which needs choose, and the trucks that they choose among.
AT_RANDOM, HEAVIEST_FIRST, DEAREST_FIRST, TIGHTEST_FIRST, AS_LISTED = range(5)
ORDERS = (AT_RANDOM,) * 4 + (HEAVIEST_FIRST,) * 3 + (DEAREST_FIRST,) * 2 + (TIGHTEST_FIRST,)
NEAR_TRUCKS, WORKING_TRUCKS, MANY_TRUCKS, NO_TRUCKS = range(4)
SPARE_HAULS = 4  # that a step may add, beyond two for each waiting need
BOLDNESS = 0.2  # the chance of adding a haul that does not pay, as a truck's first may only with its next
THOROUGH = 0.05  # the chance of trying offers that are seldom the best


@routine
def recreate(plan: Plan, order: int, trucks: int) -> bool:
    """Return whether the step has kept within its tolerance. It is given up as soon as it cannot."""
    step, rng = plan.step, plan.rng
    step.boldness = BOLDNESS
    for _ in range(2 * step.waiting + SPARE_HAULS):
        if step.is_broken or step.waiting == 0 or step.rise - _hoped_for(plan) > step.tolerance:
            break
        slot = _next_slot(plan, order)
        need = step.waiting_needs[slot]
        account, tops_up_first = plan.accounts[need], chance(rng, step.settings.top_up)
        if account.left_kg > 0 and tops_up_first:
            top_up(plan, need)
        least_kg = plan.tables.quantities[need].least_kg
        if 0 < account.left_kg < least_kg and trucks != NO_TRUCKS:
            make_room(plan, need, least_kg, NONE)  # too little for a haul, unless another gives some up
        if (
            account.left_kg > 0
            and not step.is_broken
            and add_haul(plan, need, trucks)
            and account.left_kg > 0
        ):
            continue
        if account.left_kg > 0 and not tops_up_first and not step.is_broken:
            top_up(plan, need)
        account.is_waiting, step.waiting = False, step.waiting - 1
        step.waiting_needs[slot] = step.waiting_needs[step.waiting]
    return not step.is_broken and step.rise <= step.tolerance


@inlined
def any_order(plan: Plan) -> int:
    return ORDERS[below(plan.rng, len(ORDERS))]


@inlined
def _hoped_for(plan: Plan) -> float:
    """The most that serving the waiting needs could save."""
    saving = 0.0
    for slot in range(plan.step.waiting):
        account = plan.accounts[plan.step.waiting_needs[slot]]
        saving += account.left_kg * account.charge
    return saving


@routine
def _next_slot(plan: Plan, order: int) -> int:
    step = plan.step
    if order in (AT_RANDOM, AS_LISTED):
        return below(plan.rng, step.waiting) if order == AT_RANDOM else 0
    chosen, highest = 0, -math.inf
    for slot in range(step.waiting):
        need = plan.tables.quantities[step.waiting_needs[slot]]
        account, key = plan.accounts[step.waiting_needs[slot]], float(need.first_min - need.last_min)
        if order != TIGHTEST_FIRST:
            key = account.left_kg if order == HEAVIEST_FIRST else account.charge
        if key > highest:
            chosen, highest = slot, key
    return chosen


@routine
def add_haul(plan: Plan, need: int, trucks: int) -> bool:
    """Add the best haul that is found for a need, if it fits and is worth making."""
    step, account, target = plan.step, plan.accounts[need], plan.tables.quantities[need]
    if account.left_kg < target.least_kg or trucks == NO_TRUCKS:
        return False
    step.offer.need, step.is_thorough = need, trucks == MANY_TRUCKS or chance(plan.rng, THOROUGH)
    step.budget = step.tolerance - step.rise + _hoped_for(plan)
    list_sources(plan, need)
    step.work += 10
    if step.sources == 0:
        return False
    if trucks == MANY_TRUCKS:
        list_many_trucks(plan)
    else:
        list_trucks(plan, target, trucks == NEAR_TRUCKS)
    price = account.urge if chance(plan.rng, 0.5) else account.price
    step.worth = price * step.settings.worth * (0.5 + uniform(plan.rng))
    step.follow_up = plan.state.haul_cost * step.settings.follow_up * uniform(plan.rng)
    offer, step.refused = step.offer, 0
    while step.refused < MAX_REFUSED:
        _find_offer(plan, target)
        if offer.truck == NONE:
            return False
        if offer.cost >= offer.kg * account.charge and not chance(plan.rng, step.boldness):
            return False
        if _accept_offer(plan):
            return True
        step.refused_offers[step.refused] = offer
        step.refused += 1
    return False


@pasted
def _find_offer(plan: Plan, target: Record) -> None:
    tables, step = plan.tables, plan.step
    step.offer.score, step.offer.truck = math.inf, NONE
    for slot in range(step.candidates):
        route = plan.routes[step.candidate_trucks[slot]]
        truck = tables.trucks[route.truck]
        step.work += 1
        has_time = truck.max_loads > 1 or route.spare_min >= step.quickest_min + target.service_min
        if has_time and may_serve(tables, truck, target) and can_touch(plan, route.truck):
            scan_route(plan, route, target)


@pasted
def _accept_offer(plan: Plan) -> bool:
    offer = plan.step.offer
    route, as_it_was = touch(plan, offer.truck), spare_route(plan)
    copy_route(route, as_it_was)
    release(plan, route)
    insert_haul(plan.tables, route, offer)
    if retime(plan, route, False):
        draw(plan, offer.need, offer.stock, offer.kg)
        return True
    copy_route(as_it_was, route)
    book(plan.tables, plan.bays, route, TAKE)
    return False
