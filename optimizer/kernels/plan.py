"""A plan under search: its routes, its loads, and the best it has been."""

import math
from typing import NamedTuple

import numpy as np

from optimizer.kernels.jit import inlined, kernel, routine
from optimizer.kernels.network import Network, commit, edit, reflow, roll_back
from optimizer.kernels.routes import can_keep, clear, extend, fixed_cost, load_range
from optimizer.kernels.tables import Record, Start, Tables, record

MAX_CHANGED = 5  # trucks in one change
UNLIMITED = 1e300

NEED = record(
    arc=int,
    discount=float,  # how much of the loss per unserved kg the search is let off for now
    floor=float,  # the least it must be charged
)
SCORE = record(
    cost=float,  # after the discounts
    best=float,  # a true objective
    changed=int,  # how much of `Plan.changed` is filled
)


class Plan(NamedTuple):
    tables: Tables
    start: Start
    routes: np.ndarray  # by truck
    best_routes: np.ndarray
    changed: np.ndarray  # the trucks that had left their starting route when last counted
    change: np.ndarray  # new routes on trial, for different trucks
    network: Network
    needs: np.ndarray  # the first quantities of `tables`
    score: Record


@inlined
def attempt(plan: Plan, count: int, budget: float) -> bool:
    """Adopt the first `count` routes of `plan.change` if that raises the cost by no more than `budget`."""
    rise = 0.0
    for slot in range(count):
        route = plan.change[slot]
        route.cost = fixed_cost(plan.tables, plan.start, route)
        if route.cost == math.inf:
            return False
        rise += route.cost - plan.routes[route.truck].cost
    for slot in range(count):
        _book(plan, plan.routes[plan.change[slot].truck], -1)
        _book(plan, plan.change[slot], 1)
    rise += reflow(plan.network, budget - rise)
    if rise == math.inf:
        roll_back(plan.network)
        return False
    commit(plan.network)
    for slot in range(count):
        plan.routes[plan.change[slot].truck] = plan.change[slot]
    plan.score.cost += rise
    return True


@routine
def adopt(plan: Plan, count: int, budget: float) -> bool:
    """`attempt`, compiled once for all callers that are not in a hurry."""
    return attempt(plan, count, budget)


@inlined
def _book(plan: Plan, route: Record, sign: int) -> None:
    per_kg_km = plan.tables.trucks[route.truck].per_kg_km
    for position in range(route.count):
        least, most = load_range(plan.tables, plan.start, route, position)
        arc = edit(plan.network, route.lanes[position])
        arc.low += sign * least
        arc.room += sign * (most - least)
        arc.room_cost += sign * (most - least) * per_kg_km * plan.tables.lanes[route.lanes[position]].km


@inlined
def unserved_kg(plan: Plan, need: int) -> int:
    return plan.tables.quantities[need].kg - plan.network.arcs[plan.needs[need].arc].flow


@inlined
def remember_if_best(plan: Plan) -> None:
    objective, to_beat = plan.score.cost, plan.score.best * (1 - 1e-10)
    for need in range(len(plan.needs)):
        if objective >= to_beat:
            return
        objective += plan.needs[need].discount * unserved_kg(plan, need)
    if objective < to_beat:
        plan.score.best = objective
        for truck in range(len(plan.routes)):
            plan.best_routes[truck] = plan.routes[truck]


@kernel
def set_losses(plan: Plan, losses: np.ndarray) -> None:
    """Search as if an unserved kg of each need cost this much, which may be less than it does."""
    for need in range(len(plan.needs)):
        charge(plan, need, losses[need])
    reload(plan)


@inlined
def charge(plan: Plan, index: int, loss: float) -> None:
    """Set what an unserved kg of a need costs. It takes effect at the next `reload`."""
    need, quantity = plan.needs[index], plan.tables.quantities[index]
    arc = edit(plan.network, need.arc)
    plan.score.cost += (loss - arc.reward) * quantity.kg
    arc.reward, need.discount = loss, quantity.loss - loss


@routine
def reload(plan: Plan) -> None:
    plan.score.cost += reflow(plan.network, UNLIMITED)
    commit(plan.network)


@kernel
def install(plan: Plan, routes: np.ndarray) -> None:
    """Give idle trucks these routes, each as far as the rules and the quantities allow."""
    for route in routes:
        plan.change[0] = route
        trial = plan.change[0]
        trial.kept |= trial.count == 0 and can_keep(plan.start, trial)
        while not adopt(plan, 1, UNLIMITED):
            if trial.kept:
                trial.kept = 0
            else:
                _drop_one_haul(plan, trial)
    remember_if_best(plan)


@routine
def _drop_one_haul(plan: Plan, route: Record) -> None:
    """Leave out the last haul whose loss makes the route drivable, or else simply the last."""
    shorter = plan.change[1]
    for dropped in range(route.count - 1, -1, -1):
        clear(shorter, route.truck)
        extend(shorter, route, 0, dropped)
        extend(shorter, route, dropped + 1, route.count)
        if fixed_cost(plan.tables, plan.start, shorter) < math.inf:
            plan.change[0] = shorter
            return
    route.count -= 1
