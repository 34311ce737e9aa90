"""Make a first plan: take as much of some given routes as fits, then serve what they leave."""

import math

import numpy as np

from optimizer.kernels.fitting import adopt
from optimizer.kernels.jit import kernel, pasted
from optimizer.kernels.loads import top_up
from optimizer.kernels.plan import commit, release, retime, roll_back, set_kg, spare_route, touch
from optimizer.kernels.recreate import MANY_TRUCKS, NEAR_TRUCKS, add_haul
from optimizer.kernels.reference import by_reference
from optimizer.kernels.routes import LOAD, copy_route, drop_empty_hauls
from optimizer.kernels.state import Plan
from optimizer.kernels.tables import Record, record

TURNS = 500  # between looks at the stop signal
# Once looking at many trucks has failed this much oftener than it has succeeded, the fleet is full.
MAX_FAILURES = 200

QUEUE = record(head=int, tail=int, failures=int)  # the needs from `head` to `tail` wait, in a ring


@kernel
def install(given_plan: Plan, routes: np.ndarray) -> None:
    """Give idle trucks these routes in turn, each as far as the rules and the quantities allow."""
    plan: Plan = by_reference(given_plan)
    for truck in range(len(plan.tables.trucks)):
        route = adopt(plan, truck, routes[truck], False)
        # The given times come first: under them, a valid plan's trucks are sure to find their bays.
        if not retime(plan, route, True):
            while not retime(plan, route, False):
                _drop_one_haul(plan, route)
        commit(plan)
    # Offers take a route's times to be its earliest.
    for truck in range(len(plan.tables.trucks)):
        route = touch(plan, truck)
        release(plan, route)
        if retime(plan, route, False):
            commit(plan)
        else:
            roll_back(plan)


@pasted
def _drop_one_haul(plan: Plan, route: Record) -> None:
    """Leave out the last haul whose loss makes the route fit, or else simply the last."""
    trial, dropped = spare_route(plan), 0
    for load in range(route.end - 1, 0, -1):
        if route.events[load].kind == LOAD:
            dropped = dropped or load
            copy_route(route, trial)
            trial.events[load].kg = trial.events[load + trial.events[load].mate].kg = 0
            drop_empty_hauls(trial)
            if retime(plan, trial, False):
                release(plan, trial)
                dropped = load
                break
    set_kg(plan, route, dropped, 0)
    drop_empty_hauls(route)


@kernel
def serve(given_plan: Plan, needs: np.ndarray, queue: Record) -> None:
    """Add a haul for each need in turn, round and round, until none is added or `TURNS` have been taken."""
    plan: Plan = by_reference(given_plan)
    plan.step.tolerance, plan.step.boldness = math.inf, 0.0
    for _ in range(TURNS):
        if queue.head == queue.tail:
            return
        need = needs[queue.head % len(needs)]
        account, left_kg = plan.accounts[need], plan.accounts[need].left_kg
        queue.head += 1
        top_up(plan, need)
        if not add_haul(plan, need, NEAR_TRUCKS) and account.left_kg and queue.failures < MAX_FAILURES:
            queue.failures += -1 if add_haul(plan, need, MANY_TRUCKS) else plan.step.sources > 0
        commit(plan)
        if 0 < account.left_kg < left_kg:
            needs[queue.tail % len(needs)] = need
            queue.tail += 1
