"""Fit hauls to a truck and to the quantities, cutting other trucks' hauls if need be."""

from optimizer.kernels.index import hauling, next_truck, with_room_for
from optimizer.kernels.jit import routine
from optimizer.kernels.plan import can_touch, draw, reweigh, set_kg, tidy, touch
from optimizer.kernels.rng import chance, uniform
from optimizer.kernels.routes import (
    LOAD,
    append_events,
    close_route,
    drop_empty_hauls,
    find_haul,
    need_of,
    room_kg,
)
from optimizer.kernels.state import Plan
from optimizer.kernels.tables import NONE, Record, may_serve

TAKES_STOCK = 0.3  # the chance that filling a haul takes stock from other needs too
KEPT_WEIGHT = 10  # how much heavier a haul seems if cutting it would change a truck that is not yet changed


@routine
def adopt(plan: Plan, index: int, model: Record, displaces: bool) -> Record:
    """Give an idle truck as much of a route as it can carry and the quantities allow. It needs `retime`.

    With `displaces`, other trucks' hauls are cut to make room.
    """
    tables, route, truck = plan.tables, touch(plan, index), plan.tables.trucks[index]
    append_events(route, model, 0, model.end - 1)
    close_route(tables, route)
    for load in range(1, route.end):
        event = route.events[load]
        if event.kind == LOAD:
            need, stock, kg = need_of(route, load), event.quantity, min(event.kg, truck.capacity_kg)
            if displaces:
                make_room(plan, need, kg, index)
                make_room(plan, stock, kg, index)
            kg = min(kg, plan.accounts[need].left_kg, plan.accounts[stock].left_kg)
            target, source = tables.quantities[need], tables.quantities[stock]
            suits = may_serve(tables, truck, target) and may_serve(tables, truck, source)
            event.kg = route.events[load + event.mate].kg = kg if suits and kg >= target.least_kg else 0
            draw(plan, need, stock, event.kg)
    cut_to_fit(plan, route)
    return route


@routine
def cut_to_fit(plan: Plan, route: Record) -> None:
    """Lighten or drop the hauls of a released route that its truck has no room for."""
    truck, aboard_kg, loads, drops = plan.tables.trucks[route.truck], 0, 0, False
    for position in range(1, route.end):
        event = route.events[position]
        if event.kind == LOAD and (aboard_kg + event.kg > truck.capacity_kg or loads == truck.max_loads):
            kg = truck.capacity_kg - aboard_kg
            fits = loads < truck.max_loads and kg >= plan.tables.quantities[need_of(route, position)].least_kg
            set_kg(plan, route, position, kg if fits else 0)
        aboard_kg += event.kind * event.kg
        loads += event.kind * (event.kg > 0)
        drops |= event.kg == 0
    if drops:
        drop_empty_hauls(route)


@routine
def fill(plan: Plan, route: Record) -> None:
    """Fill a touched truck's hauls, at the expense of other trucks' hauls for the same needs."""
    for load in range(1, route.end):
        event = route.events[load]
        if event.kind != LOAD or plan.step.is_broken:
            continue
        need, stock = need_of(route, load), event.quantity
        kg = min(room_kg(plan.tables, route, load), plan.tables.quantities[need].kg - event.kg)
        if kg > 0:
            make_room(plan, need, kg, route.truck)
            kg = min(kg, plan.accounts[need].left_kg)
            if chance(plan.rng, TAKES_STOCK):
                make_room(plan, stock, kg, route.truck)
            kg = min(kg, plan.accounts[stock].left_kg)
            if kg > 0:
                reweigh(plan, route, load, kg)


@routine
def make_room(plan: Plan, quantity: int, kg: int, spared_truck: int) -> None:
    """Cut other trucks' hauls until so much of a quantity is left, if that is easily done."""
    for _ in range(3):
        missing_kg = kg - plan.accounts[quantity].left_kg
        if missing_kg <= 0 or plan.step.is_broken:
            return
        truck, load = _lightest_haul(plan, quantity, spared_truck)
        if truck == NONE:
            return
        route = touch(plan, truck)
        kept_kg = route.events[load].kg - missing_kg
        if kept_kg >= plan.tables.quantities[need_of(route, load)].least_kg:
            reweigh(plan, route, load, -missing_kg)
        else:
            set_kg(plan, route, load, 0)
            tidy(plan, route)


@routine
def _lightest_haul(plan: Plan, quantity: int, spared_truck: int) -> tuple[int, int]:
    """Slack that gathers in one haul lets that haul go. A truck that is changed already goes first."""
    best_truck, best_load, least = NONE, NONE, 1e300
    for turn in range(5):
        key = with_room_for(plan.tables, quantity) if turn < 3 else hauling(plan.tables, quantity)
        truck = next_truck(plan.links, key)
        if truck in (NONE, spared_truck) or not can_touch(plan, truck):
            continue
        route = plan.routes[truck]
        plan.step.work += 3
        load = find_haul(route, quantity, 0)
        while load != NONE:
            weight = (
                route.events[load].kg * (1 + 0.5 * uniform(plan.rng)) * (KEPT_WEIGHT if route.is_kept else 1)
            )
            if weight < least:
                best_truck, best_load, least = truck, load, weight
            load = find_haul(route, quantity, load)
    return best_truck, best_load
