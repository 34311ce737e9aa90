"""Choose two routes, and where to cut them for a trade: where both are empty, or have like loads."""

import math

from optimizer.kernels.candidates import any_truck, idle_truck_near
from optimizer.kernels.index import next_truck, visiting
from optimizer.kernels.jit import inlined, pasted, routine
from optimizer.kernels.rng import below, chance, uniform
from optimizer.kernels.state import Plan
from optimizer.kernels.tables import NEAR_SITES, NONE, Record
from optimizer.kernels.trading import Stretch, trade

NEARBY = 0.8  # the chance that the other truck is one that passes near the cut
TAKES_BETTER = 0.85  # the chance of moving to a better cut, which leaves room for the others
DIVERTS = 0.7  # the chance of cutting a route where it has a load that could go elsewhere


@pasted
def swap_routes(plan: Plan, one: Record) -> bool:
    other = plan.routes[_partner(plan, one, 0 if chance(plan.rng, 0.5) else one.end - 1, 0.2)]
    return trade(plan, one, (0, one.end - 1), other, (0, other.end - 1))


@pasted
def swap_tails(plan: Plan, one: Record) -> bool:
    cut = _next_cut(plan, one, below(plan.rng, one.end))
    other = plan.routes[_partner(plan, one, cut, NEARBY)]
    chosen, least = NONE, math.inf
    for position in range(other.end):
        is_whole = cut == position == 0 or (cut == one.end - 1 and position == other.end - 1)
        if _cuts_match(plan, one, cut, other, position) and not is_whole:
            km = _tail_km(plan, one, cut, other, position) + _tail_km(plan, other, position, one, cut)
            km -= one.events[cut + 1].km + other.events[position + 1].km
            if km < least and chance(plan.rng, TAKES_BETTER):
                chosen, least = position, km
    plan.step.work += 2 * other.end
    return chosen != NONE and trade(plan, one, (cut, one.end - 1), other, (chosen, other.end - 1))


@pasted
def swap_trips(plan: Plan, one: Record) -> bool:
    """Trade a short stretch for one of another truck's, or for nothing."""
    after = _next_cut(plan, one, below(plan.rng, one.end - 1))
    if after == one.end - 1:
        after = 0
    last = _next_cut(plan, one, min(after + 1 + below(plan.rng, 3), one.end - 1))
    other = plan.routes[_partner(plan, one, after if chance(plan.rng, 0.5) else last, NEARBY)]
    given, chosen, least = (after, last), (NONE, NONE), math.inf
    for position in range(other.end):
        if not _cuts_match(plan, one, after, other, position):
            continue
        tried = 0
        for end in range(position + (one.events[after].loads > 0), other.end):
            if _cuts_match(plan, one, last, other, end):
                taken, tried = (position, end), tried + 1
                km = _splice_km(plan, one, given, other, taken)
                if km < math.inf:
                    km += _splice_km(plan, other, taken, one, given)
                if km < least and chance(plan.rng, TAKES_BETTER):
                    chosen, least = taken, km
                if tried == 3 - (one.events[after].loads > 0 or one.events[last].loads > 0):
                    break
        plan.step.work += 3 * tried
    return chosen[0] != NONE and trade(plan, one, given, other, chosen)


@routine
def _next_cut(plan: Plan, route: Record, position: int) -> int:
    """The first place from here where the truck is empty or, by chance, has a divertible load."""
    while route.events[position].loads:
        if _is_divertible(plan, route.events[position]) and chance(plan.rng, DIVERTS):
            break
        position += 1
    return position


@inlined
def _is_divertible(plan: Plan, event: Record) -> bool:
    return event.loads == 1 and event.mate == 1 and not plan.tables.quantities[event.quantity].is_private


@inlined
def _cuts_match(plan: Plan, one: Record, cut: int, other: Record, other_cut: int) -> bool:
    """Whether both trucks are empty, or could deliver each other's load."""
    event, rival, quantities = one.events[cut], other.events[other_cut], plan.tables.quantities
    if event.loads == 0 or rival.loads == 0:
        return event.loads == rival.loads
    return (
        _is_divertible(plan, rival)
        and quantities[event.quantity].product == quantities[rival.quantity].product
        and event.site != other.events[other_cut + 1].site
        and rival.site != one.events[cut + 1].site
    )


@routine
def _partner(plan: Plan, route: Record, position: int, nearby: float) -> int:
    """A truck that passes near the leg after a position, an idle one, a similar one, or any."""
    rng, site, truck = plan.rng, int(route.events[position + below(plan.rng, 2)].site), NONE
    if chance(rng, nearby):
        rank = int(min(NEAR_SITES, len(plan.tables.sites)) / 2 * uniform(rng) ** 3)
        truck = next_truck(plan.links, visiting(plan.tables.sites[site].near[rank]))
    elif chance(rng, 0.2):
        truck = idle_truck_near(plan, site)
    elif chance(rng, 0.6):
        fleet = len(plan.tables.trucks)
        reach = 2 + int(fleet / 4 * uniform(rng) ** 2)
        truck = min(max(route.truck + below(rng, 2 * reach + 1) - reach, 0), fleet - 1)
    return truck if truck != NONE and plan.rosters[truck].is_owned else any_truck(plan)


@inlined
def _tail_km(plan: Plan, route: Record, cut: int, donor: Record, donor_cut: int) -> float:
    """The km from the cut to the donor's tail and for the change of home, or infinity if it is too late."""
    legs, before, home = plan.tables.legs, route.events[cut], route.events[route.end]
    if donor_cut == donor.end - 1:
        return legs[before.site, home.site].km
    first, last = donor.events[donor_cut + 1], donor.events[donor.end - 1]
    donor_home = donor.events[donor.end]
    leg, leg_home = legs[before.site, first.site], legs[last.site, home.site]
    # The tail's latest times are for the donor's shift and home, which may be tighter than this truck's.
    eased_min = (
        home.last_min - leg_home.minutes - donor_home.last_min + legs[last.site, donor_home.site].minutes
    )
    if before.start_min + before.service_min + leg.minutes > first.latest_min + max(eased_min, 0):
        return math.inf
    return leg.km + leg_home.km - donor_home.km


@routine
def _splice_km(plan: Plan, route: Record, gap: Stretch, donor: Record, gift: Stretch) -> float:
    """The change in empty km at the ends of the gap, or infinity if the gift is surely too long for it."""
    legs, before, after = plan.tables.legs, route.events[gap[0]], route.events[gap[1] + 1]
    old_km = after.km + (route.events[gap[0] + 1].km if gap[1] > gap[0] else 0.0)
    if gift[0] == gift[1]:
        return legs[before.site, after.site].km - old_km
    clock, here = before.start_min + before.service_min, before.site
    for position in range(gift[0] + 1, gift[1] + 1):
        event = donor.events[position]
        if not event.joins:
            clock = max(clock + legs[here, event.site].minutes, event.first_min)
            if clock > event.last_min:
                return math.inf
            clock, here = clock + event.service_min, event.site
    if clock + legs[here, after.site].minutes > after.latest_min:
        return math.inf
    return legs[before.site, donor.events[gift[0] + 1].site].km + legs[here, after.site].km - old_km
