"""How a step changes a plan: route by route, until it is committed or rolled back."""

from optimizer.kernels.index import link_route
from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.routes import (
    copy_route,
    drop_empty_hauls,
    is_one_trip,
    need_of,
    same_hauls,
    weigh,
)
from optimizer.kernels.state import MAX_FREED, MAX_TOUCHED, MAX_WAITING, Plan
from optimizer.kernels.tables import Record
from optimizer.kernels.timing import RELEASE, TAKE, book, schedule


@inlined
def spare_route(plan: Plan) -> Record:
    return plan.saved[MAX_TOUCHED]


@inlined
def can_touch(plan: Plan, truck: int) -> bool:
    return plan.rosters[truck].is_touched or plan.step.touched < MAX_TOUCHED


@routine
def touch(plan: Plan, truck: int) -> Record:
    """Return a route for editing. Its times stand until `retime`."""
    step, route = plan.step, plan.routes[truck]
    if not plan.rosters[truck].is_touched:
        plan.rosters[truck].is_touched = True
        copy_route(route, plan.saved[step.touched])
        step.touched_trucks[step.touched] = truck
        step.touched += 1
    return route


@inlined
def draw(plan: Plan, need: int, stock: int, kg: int) -> None:
    """Enter in the accounts that so much more is hauled."""
    plan.accounts[need].left_kg -= kg
    plan.accounts[stock].left_kg -= kg
    plan.step.rise -= kg * plan.accounts[need].charge
    plan.step.true_rise -= kg * plan.tables.quantities[need].loss


@routine
def set_kg(plan: Plan, route: Record, load: int, kg: int) -> None:
    """Change a haul's weight. Afterwards the route needs `reprice`, or `tidy` if the weight is 0."""
    event, need = route.events[load], need_of(route, load)
    draw(plan, need, event.quantity, kg - event.kg)
    if kg < event.kg:
        enqueue(plan, need)
        _note_freed(plan.step, event.quantity)
    event.kg = route.events[load + event.mate].kg = kg


@inlined
def enqueue(plan: Plan, need: int) -> None:
    step = plan.step
    if not plan.accounts[need].is_waiting and step.waiting < MAX_WAITING:
        plan.accounts[need].is_waiting = True
        step.waiting_needs[step.waiting] = need
        step.waiting += 1


@inlined
def _note_freed(step: Record, stock: int) -> None:
    for slot in range(step.freed):
        if step.freed_stocks[slot] == stock:
            return
    if step.freed < MAX_FREED:
        step.freed_stocks[step.freed] = stock
        step.freed += 1


@routine
def reprice(plan: Plan, route: Record) -> None:
    old_wage = route.wage
    cost, change_cost = weigh(plan.tables, route), plan.state.change_cost
    route.is_kept = plan.start[route.truck].is_kept and same_hauls(route, plan.start[route.truck])
    cost += 0.0 if route.is_kept else change_cost
    plan.step.rise += cost - route.cost - _thrift_charge(plan)
    plan.step.wage_rise += route.wage - old_wage
    plan.step.rise += _thrift_charge(plan)
    plan.step.true_rise += cost - route.cost
    plan.step.work += route.end
    route.cost = cost


@inlined
def _thrift_charge(plan: Plan) -> float:
    return (wage_weight(plan) - 1) * plan.step.wage_rise


@inlined
def wage_weight(plan: Plan) -> float:
    """Thrift always weighs on adding a truck, but rewards emptying one only while hardly a need is short."""
    is_behind = plan.state.short > plan.tables.needs // 100
    return 1.0 if plan.step.wage_rise < 0 and is_behind else 1 + plan.state.thrift


@inlined
def release(plan: Plan, route: Record) -> None:
    """Give up a route's bays, before its events are changed."""
    book(plan.tables, plan.bays, route, RELEASE)


@routine
def retime(plan: Plan, route: Record, keeps_times: bool) -> bool:
    """Schedule, book and price a released route. If it does not fit, it holds no bays."""
    tables = plan.tables
    plan.step.work += (6 if len(plan.bays) else 2) * route.end + 4
    if (tables.one_trip and not is_one_trip(tables, route)) or not schedule(
        tables, plan.bays, route, keeps_times
    ):
        for position in range(1, route.end):
            route.events[position].joins = True  # so that `release` passes over it
        return False
    book(tables, plan.bays, route, TAKE)
    reprice(plan, route)
    return True


@routine
def tidy(plan: Plan, route: Record) -> None:
    """Drop the hauls that weigh nothing. Without them the route may, oddly, no longer fit."""
    release(plan, route)
    drop_empty_hauls(route)
    if not retime(plan, route, False):
        plan.step.is_broken = True


@routine
def commit(plan: Plan) -> None:
    step, state = plan.step, plan.state
    for slot in range(step.touched):
        truck = step.touched_trucks[slot]
        link_route(plan.tables, plan.links, plan.routes[truck])
        step.work += 3 * plan.routes[truck].end
        if not plan.rosters[truck].is_unsaved:
            plan.rosters[truck].is_unsaved = True
            plan.rosters[state.unsaved].unsaved = truck
            state.unsaved += 1
    state.objective += step.true_rise
    end_step(plan)


@routine
def roll_back(plan: Plan) -> None:
    for slot in range(plan.step.touched):
        route = plan.routes[plan.step.touched_trucks[slot]]
        enter(plan, route, RELEASE)
        copy_route(plan.saved[slot], route)
        enter(plan, route, TAKE)
        plan.step.work += route.end
    end_step(plan)


@routine
def enter(plan: Plan, route: Record, change: int) -> None:
    """TAKE or RELEASE a route's quantities and bays."""
    for position in range(1, route.end):
        plan.accounts[route.events[position].quantity].left_kg += change * route.events[position].kg
    book(plan.tables, plan.bays, route, change)


@routine
def end_step(plan: Plan) -> None:
    step = plan.step
    for slot in range(step.touched):
        plan.rosters[step.touched_trucks[slot]].is_touched = False
    for slot in range(step.waiting):
        plan.accounts[step.waiting_needs[slot]].is_waiting = False
    step.touched, step.waiting, step.freed, step.is_broken = 0, 0, 0, False
    step.rise, step.true_rise, step.wage_rise = 0.0, 0.0, 0.0


@routine
def remember_if_best(plan: Plan) -> None:
    state = plan.state
    if state.objective < state.best * (1 - 1e-10):
        for slot in range(state.unsaved):
            truck = plan.rosters[slot].unsaved
            copy_route(plan.routes[truck], plan.best[truck])
            plan.rosters[truck].is_unsaved = False
        state.best, state.unsaved = state.objective, 0


@routine
def reweigh(plan: Plan, route: Record, load: int, kg: int) -> None:
    """Add kg to a haul, or take some off it."""
    set_kg(plan, touch(plan, route.truck), load, route.events[load].kg + kg)
    reprice(plan, route)
