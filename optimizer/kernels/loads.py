"""Serve a need from the room in hauls that exist, which changes no stop.

Where a haul's stock or truck is full, another need's kg are shifted out of the way: a short augmenting path.
"""

from optimizer.kernels.index import hauling, next_truck, with_room_for
from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.plan import reweigh
from optimizer.kernels.routes import LOAD, find_haul, need_of, room_kg
from optimizer.kernels.state import MAX_TOUCHED, Plan
from optimizer.kernels.tables import NONE, Record

SAMPLE = 8  # trucks looked at under one key


@inlined
def _sampled(plan: Plan, key: int, turn: int, first: int) -> int:
    """The next truck under a key, or NONE once the ring has come round to the first."""
    plan.step.work += 2
    truck = next_truck(plan.links, key)
    return NONE if turn and truck == first else truck


@routine
def top_up(plan: Plan, need: int) -> None:
    """Put what a need lacks on its hauls that have room."""
    step, touched = plan.step, plan.step.touched
    for slot in range(touched):
        _top_up_route(plan, plan.routes[step.touched_trucks[slot]], need)
    first = NONE
    key = hauling(plan.tables, need) if plan.state.shares_trucks else with_room_for(plan.tables, need)
    for turn in range(SAMPLE):
        truck = _sampled(plan, key, turn, first)
        if truck == NONE or plan.accounts[need].left_kg == 0:
            return
        first = first if turn else truck
        if not plan.rosters[truck].is_touched:
            _top_up_route(plan, plan.routes[truck], need)


@routine
def _top_up_route(plan: Plan, route: Record, need: int) -> None:
    load = find_haul(route, need, 0)
    while load != NONE and plan.step.touched + 4 <= MAX_TOUCHED:  # two shifts touch two trucks each
        stock = route.events[load].quantity
        on_offer_kg = min(plan.accounts[need].left_kg, plan.accounts[stock].left_kg)
        lacking_kg = on_offer_kg - room_kg(plan.tables, route, load)
        if lacking_kg > 0 and plan.state.shares_trucks:
            _lighten(plan, route, load, lacking_kg)
        kg = min(room_kg(plan.tables, route, load), plan.accounts[need].left_kg)
        if kg > plan.accounts[stock].left_kg and not plan.tables.quantities[stock].is_private:
            _divert(plan, stock, need, kg - plan.accounts[stock].left_kg)
        kg = min(kg, plan.accounts[stock].left_kg, room_kg(plan.tables, route, load))
        if kg * _margin(plan, route, load) > (plan.state.change_cost if route.is_kept else 0.0) and kg > 0:
            reweigh(plan, route, load, kg)
        load = find_haul(route, need, load)


@inlined
def _margin(plan: Plan, route: Record, load: int) -> float:
    """What each further kg on a haul saves."""
    truck, km = plan.tables.trucks[route.truck], 0.0
    for position in range(load + 1, load + route.events[load].mate + 1):
        km += route.events[position].km
    return plan.accounts[need_of(route, load)].charge - km * truck.per_kg_km - truck.per_kg


@routine
def _divert(plan: Plan, stock: int, need: int, wanted_kg: int) -> None:
    """Free some of a stock, by letting another need take more from elsewhere."""
    first = NONE
    for turn in range(SAMPLE):
        truck = _sampled(plan, hauling(plan.tables, stock), turn, first)
        if truck == NONE:
            return
        first, route = first if turn else truck, plan.routes[truck]
        load = find_haul(route, stock, 0)
        if (
            load != NONE
            and need_of(route, load) != need
            and _shift(plan, route, load, wanted_kg, stock, NONE)
        ):
            return


@routine
def _lighten(plan: Plan, route: Record, load: int, wanted_kg: int) -> None:
    """Make room for a haul, by letting another truck take more of a need that shares the trip."""
    first = load
    while route.events[first - 1].loads:
        first -= 1
    for other in range(first, load + route.events[load].mate):
        is_rival = route.events[other].kind == LOAD and need_of(route, other) != need_of(route, load)
        if is_rival and _shift(plan, route, other, wanted_kg, NONE, route.truck):
            return


@routine
def _shift(plan: Plan, route: Record, load: int, wanted_kg: int, busy_stock: int, busy_truck: int) -> bool:
    """Move kg from a haul to another for the same need, that uses neither this stock nor this truck."""
    need = need_of(route, load)
    kg = min(wanted_kg, route.events[load].kg - plan.tables.quantities[need].least_kg)
    if kg <= 0 or route.events[load].kg + plan.accounts[need].left_kg == plan.tables.quantities[need].kg:
        return False
    truck, other_load, spare_kg = _spare_haul(plan, need, busy_stock, busy_truck)
    if truck == NONE:
        return False
    reweigh(plan, route, load, -min(kg, spare_kg))
    reweigh(plan, plan.routes[truck], other_load, min(kg, spare_kg))
    return True


@routine
def _spare_haul(plan: Plan, need: int, busy_stock: int, busy_truck: int) -> tuple[int, int, int]:
    """A haul for the need that could take more: its truck, position and spare kg."""
    first = NONE
    for turn in range(SAMPLE // 2):
        truck = _sampled(plan, with_room_for(plan.tables, need), turn, first)
        if truck == NONE:
            break
        first, route = first if turn else truck, plan.routes[truck]
        load = find_haul(route, need, 0)
        while load != NONE:
            stock = route.events[load].quantity
            kg = min(room_kg(plan.tables, route, load), plan.accounts[stock].left_kg)
            if stock != busy_stock and truck != busy_truck and kg > 0:
                return truck, load, kg
            load = find_haul(route, need, load)
    return NONE, NONE, 0
