"""A plan under search, and how a step changes it: route by route, until it is committed or rolled back."""

from typing import NamedTuple

import numpy as np

from optimizer.kernels.index import Index, link_route
from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.rng import Rng
from optimizer.kernels.routes import (
    copy_route,
    drop_empty_hauls,
    is_one_trip,
    need_of,
    same_hauls,
    weigh,
)
from optimizer.kernels.settings import SETTINGS
from optimizer.kernels.tables import Record, Tables, record
from optimizer.kernels.timing import RELEASE, TAKE, book, schedule

MAX_TOUCHED = 24  # routes in one step
MAX_WAITING = 128  # needs
MAX_FREED = 16  # stocks
MAX_CANDIDATES = 256  # trucks tried for one haul
MAX_SOURCES = 12
MAX_REFUSED = 3

ACCOUNT = record(  # one for each quantity
    left_kg=int,  # unserved, or still in stock
    price=float,  # per kg: a guess at what serving a need costs, or at what a scarce stock is worth
    urge=float,  # what the search would pay for a kg of a need: its price, or more while it stays short
    charge=float,  # per unserved kg, for now. It is at most the need's loss
    is_waiting=bool,
)
OFFER = record(  # a haul that could be added
    score=float, cost=float, truck=int, need=int, stock=int, kg=int, load_after=int, unload_after=int
)
SOURCE = record(  # a stock, as seen from the need in hand
    stock=int,
    kg=int,  # the most that a haul can take
    km=float,
    scarcity=float,  # per kg
    rank=float,
    site=int,
    first_min=int,
    last_min=int,
    service_min=int,
    max_capacity_kg=int,
)
STEP = record(
    rise=float,  # in cost and charges
    true_rise=float,  # in the objective
    tolerance=float,  # the most that `rise` may be
    work=int,  # a count of effort that, unlike the clock, is the same in every run
    is_broken=bool,  # whether a route has failed to fit
    touched=int,  # how much of each list below is filled
    waiting=int,
    freed=int,
    candidates=int,
    sources=int,
    refused=int,
    touched_trucks=(int, MAX_TOUCHED),
    waiting_needs=(int, MAX_WAITING),
    freed_stocks=(int, MAX_FREED),
    candidate_trucks=(int, MAX_CANDIDATES),
    source_list=(SOURCE, MAX_SOURCES + 1),  # and one that is near the truck
    has_more_sources=bool,
    enough_kg=int,  # in a stock, for it to be listed
    quickest_min=int,  # from the start of loading to the need, among the sources
    budget=float,  # the most that the haul may cost, if the step is to be accepted
    is_thorough=bool,  # whether to try offers that are seldom the best
    refused_offers=(OFFER, MAX_REFUSED),
    offer=OFFER,
    worth=float,  # per kg and
    follow_up=float,  # per haul: the guess at what an offer's remainder will cost
    boldness=float,  # the chance of adding a haul that does not pay by itself
    settings=SETTINGS,
)
STATE = record(
    objective=float,  # change costs included
    charged=float,  # the same with the charges in place of the losses, when last counted
    best=float,
    change_cost=float,
    thrift=float,  # for now, wages count this many times more, which pushes the work onto fewer trucks
    haul_cost=float,  # the mean
    shares_trucks=bool,  # whether any truck takes several hauls at once
    load_kg=int,  # what the largest truck holds
    owned=int,  # how much of each column of `Plan.rosters` is filled
    changed=int,
    unsaved=int,
    short=int,
)
ROSTER = record(
    owned=int,  # the trucks that this thread may change
    changed=int,  # those that had left their starting route when last counted
    unsaved=int,  # those whose route may differ from `Plan.best`
    first_model=int,  # these are by truck. So many of `Plan.models` suit it from there, the best first
    models=int,
    is_owned=bool,
    is_touched=bool,
    is_unsaved=bool,
)


class Plan(NamedTuple):
    tables: Tables
    routes: np.ndarray  # by truck, like the next two
    best: np.ndarray
    start: np.ndarray
    models: np.ndarray  # routes that the relaxation thinks well of
    saved: np.ndarray  # the touched routes as they were before the step, then a spare one
    accounts: np.ndarray
    bays: np.ndarray
    links: Index
    rosters: np.ndarray
    short: np.ndarray  # the needs that were short when last counted
    step: Record
    state: Record
    rng: Rng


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
    plan.step.rise += cost - route.cost + plan.state.thrift * (route.wage - old_wage)
    plan.step.true_rise += cost - route.cost
    plan.step.work += route.end
    route.cost = cost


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
    step.rise, step.true_rise = 0.0, 0.0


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
