"""Give a truck a whole route that is known already: its starting one, or one of the relaxation's."""

import math

from optimizer.kernels.candidates import any_truck
from optimizer.kernels.fitting import adopt
from optimizer.kernels.index import hauling, next_truck
from optimizer.kernels.jit import inlined, pasted, routine
from optimizer.kernels.plan import retime, spare_route
from optimizer.kernels.rng import below, chance, uniform
from optimizer.kernels.routes import (
    copy_route,
    is_idle,
)
from optimizer.kernels.ruin import empty_truck
from optimizer.kernels.state import Plan
from optimizer.kernels.tables import NONE, Record

HANDS_OVER = 0.5  # the chance that the truck whose work is taken gets the old route in return
RIVALS = 6  # trucks looked at, to find that one


@pasted
def restore(plan: Plan) -> bool:
    """Give a changed truck its starting route back, taking the loads from whoever has them now."""
    if plan.state.changed == 0:
        return False
    truck = int(plan.rosters[below(plan.rng, plan.state.changed)].changed)
    known = plan.start[truck]
    if not known.is_kept or plan.routes[truck].is_kept:
        return False
    empty_truck(plan, truck)
    return retime(plan, adopt(plan, truck, known, True), False)


@pasted
def redraw(plan: Plan) -> bool:
    """Give a truck one of the routes that the relaxation favours for it, with a bias to the best."""
    truck = any_truck(plan)
    first, count = plan.rosters[truck].first_model, plan.rosters[truck].models
    if count == 0:
        return False
    model = plan.models[first + int(count * uniform(plan.rng) ** 2)]
    if _unlikeness(plan.routes[truck], model) == 0:
        return False
    empty_truck(plan, truck)
    rival = _rival(plan, truck, model) if not is_idle(model) and chance(plan.rng, HANDS_OVER) else NONE
    if rival != NONE:
        empty_truck(plan, rival)
    if not retime(plan, adopt(plan, truck, model, True), False):
        return False
    if rival == NONE:
        return True
    old = spare_route(plan)
    copy_route(plan.saved[0], old)
    for position in range(1, old.end):
        old.events[position].kg = plan.tables.trucks[rival].capacity_kg
    return retime(plan, adopt(plan, rival, old, False), False)


@inlined
def _rival(plan: Plan, truck: int, model: Record) -> int:
    """Another truck whose route is much like the model, or NONE."""
    key = hauling(plan.tables, model.events[1 + below(plan.rng, model.end - 1)].quantity)
    chosen, least = NONE, math.inf
    for _ in range(RIVALS):
        rival = next_truck(plan.links, key)
        if rival != NONE and rival != truck and _unlikeness(plan.routes[rival], model) < least:
            chosen, least = rival, _unlikeness(plan.routes[rival], model)
    plan.step.work += 2 * RIVALS
    return chosen


@routine
def _unlikeness(route: Record, model: Record) -> int:
    count = abs(route.end - model.end)
    for position in range(1, min(route.end, model.end)):
        count += route.events[position].quantity != model.events[position].quantity
    return count
