"""Choose the few trucks that are worth trying."""

from optimizer.kernels.index import idle_at, next_truck, visiting
from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.rng import below, chance, uniform
from optimizer.kernels.routes import is_idle
from optimizer.kernels.state import MAX_CANDIDATES, Plan
from optimizer.kernels.tables import NEAR_SITES, NEAR_STARTS, NONE, Record

FOCUS = 0.5  # the chance of picking among the trucks already changed, which are free to change again


@routine
def any_truck(plan: Plan) -> int:
    state = plan.state
    if state.changed and chance(plan.rng, FOCUS):
        return int(plan.rosters[below(plan.rng, state.changed)].changed)
    return int(plan.rosters[below(plan.rng, state.owned)].owned)


@routine
def idle_truck_near(plan: Plan, site: int) -> int:
    """May be NONE, or a truck that this step has just put to work."""
    for rank in range(int(NEAR_STARTS * uniform(plan.rng) ** 4), NEAR_STARTS):
        truck = next_truck(plan.links, idle_at(plan.tables.sites[site].near_starts[rank]))
        if truck != NONE:
            return truck
    return NONE


@routine
def list_trucks(plan: Plan, need: Record, opens_trucks: bool) -> None:
    """Those that the step has touched, some that pass near either end of the haul, and idle ones."""
    step, rng = plan.step, plan.rng
    origin = int(step.source_list[below(rng, step.sources)].site)
    step.candidates = 0
    for slot in range(step.touched):
        if opens_trucks or not is_idle(plan.routes[step.touched_trucks[slot]]):
            _add_candidate(step, step.touched_trucks[slot])
    wanted, rank = step.candidates + int(step.settings.neighbours + uniform(rng)), 0
    while step.candidates < wanted and rank < 2 * min(NEAR_SITES, len(plan.tables.sites)):
        site = plan.tables.sites[origin if chance(rng, 0.5) else need.site].near[rank // 2]
        _add_candidate(step, _untouched(plan, next_truck(plan.links, visiting(site))))
        rank += 1 + int(rank * 0.4 * uniform(rng))  # ever longer strides, so that the search soon ends
        step.work += 2
    stranger = any_truck(plan)
    if opens_trucks or not is_idle(plan.routes[stranger]):
        _add_candidate(step, stranger)
    if opens_trucks:
        _add_candidate(step, idle_truck_near(plan, origin))
        _add_candidate(step, idle_truck_near(plan, need.site))


@routine
def list_many_trucks(plan: Plan) -> None:
    """As much of the fleet as the list holds, evenly spread."""
    step, owned = plan.step, plan.state.owned
    step.candidates, offset = min(owned, MAX_CANDIDATES), below(plan.rng, owned)
    for slot in range(step.candidates):
        step.candidate_trucks[slot] = plan.rosters[(offset + slot * owned // step.candidates) % owned].owned


@inlined
def _untouched(plan: Plan, truck: int) -> int:
    return NONE if truck == NONE or plan.rosters[truck].is_touched else truck


@inlined
def _add_candidate(step: Record, truck: int) -> None:
    if truck == NONE:
        return
    for slot in range(step.candidates):
        if step.candidate_trucks[slot] == truck:
            return
    step.candidate_trucks[step.candidates] = truck
    step.candidates += 1
