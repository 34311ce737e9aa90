"""Find the best place in one route for one more haul.

Times are judged quickly here, from each event's earliest and latest start. `timing` has the last word.
"""

import numpy as np

from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.plan import wage_weight
from optimizer.kernels.rng import chance
from optimizer.kernels.routes import LOAD, UNLOAD, is_idle
from optimizer.kernels.sources import add_backhaul_source
from optimizer.kernels.state import Plan
from optimizer.kernels.tables import NONE, Record, Tables
from optimizer.kernels.timing import first_slot

TIE = 1e-6  # of a haul's cost for each event: of equal offers, the one on the shorter route wins

Place = tuple[int, int, int, int]  # a stop's site, kind, start and minutes of service


@routine
def scan_route(plan: Plan, route: Record, target: Record) -> None:
    """Replace `plan.step.offer` if this route has a better one. The truck must suit the need."""
    step, events, truck = plan.step, route.events, plan.tables.trucks[route.truck]
    first, end = _load_positions(plan.tables, route, target)
    step.work += 2 + (end - first) // 4
    for position in range(first, end):
        before, following = events[position], events[position + 1]
        if before.start_min > target.last_min:
            break
        has_room = before.loads < truck.max_loads and truck.capacity_kg - before.aboard_kg >= target.least_kg
        if not has_room or following.joins:
            continue
        if truck.max_loads == 1 and not _has_time(plan, before, target, following):
            continue
        count = step.sources
        if before.loads == 0 and step.has_more_sources:
            count += add_backhaul_source(plan, before.site, target)
        for slot in range(count):
            source = step.source_list[slot]
            # Going back for more with cargo on board seldom pays.
            is_usual = before.loads == 0 or target.is_private or before.site == source.site
            if plan.tables.one_trip and position and before.site != source.site:
                continue
            if (is_usual or step.is_thorough) and truck.capacity_kg <= source.max_capacity_kg:
                _scan_drops(plan, route, position, source, target)


@inlined
def _has_time(plan: Plan, before: Record, target: Record, following: Record) -> bool:
    onward_min = target.service_min + plan.tables.legs[target.site, following.site].minutes
    unload_min = max(before.start_min + before.service_min + plan.step.quickest_min, target.first_min)
    return unload_min <= min(following.latest_min - onward_min, target.last_min)


@inlined
def _scan_drops(plan: Plan, route: Record, load_after: int, source: Record, target: Record) -> None:
    """Try each place to unload, for one source and one place to load."""
    tables, step, events, offer = plan.tables, plan.step, route.events, plan.step.offer
    truck, before = tables.trucks[route.truck], events[load_after]
    step.work += 2
    km, load_min = _hop(tables, _place(before, before.start_min), source.site, LOAD)
    load_min = max(load_min, source.first_min)
    if load_min > source.last_min:
        return
    kg, wanted_kg = min(source.kg, truck.capacity_kg - before.aboard_kg), plan.accounts[offer.need].left_kg
    cost = km * (truck.per_km + truck.per_kg_km * before.aboard_kg)
    cost += (wage_weight(plan) * truck.wage if is_idle(route) else 0.0) + (
        plan.state.change_cost if route.is_kept else 0.0
    )
    guess_per_kg, tie = source.scarcity - step.worth, TIE * plan.state.haul_cost * route.end
    # Unless detours are shorter than roads, no offer scores less than this and its detours.
    floor = kg * min(truck.per_kg + source.km * truck.per_kg_km + guess_per_kg, 0.0) + tie
    here, carried_km = (source.site, LOAD, load_min, source.service_min), 0.0
    for unload_after in range(load_after, route.end):
        following = events[unload_after + 1]
        per_km = truck.per_km + truck.per_kg_km * events[unload_after].aboard_kg
        past_km, past_min = _hop(tables, here, following.site, following.kind)
        past_cost = cost + (past_km - following.km) * per_km
        is_hopeless = (
            past_min > following.latest_min or past_cost + floor >= offer.score or past_cost > step.budget
        )
        if is_hopeless and not step.is_thorough:
            return
        if not following.joins:
            step.work += 2
            km, unload_min = _hop(tables, here, target.site, UNLOAD)
            unload_min = max(unload_min, target.first_min)
            there = target.site, UNLOAD, unload_min, target.service_min
            onward_km, onward_min = _hop(tables, there, following.site, following.kind)
            total = cost + (km + onward_km - following.km) * per_km
            total += kg * (truck.per_kg + (carried_km + km) * truck.per_kg_km)
            score = total + tie + kg * guess_per_kg + (step.follow_up if kg < wanted_kg else 0.0)
            is_in_time = unload_min <= target.last_min and onward_min <= following.latest_min
            if score < offer.score and is_in_time and total <= step.budget:
                spare_min = following.latest_min - onward_min
                if _may_offer(plan, route, load_after, unload_after) and (
                    _has_slot(
                        plan,
                        before,
                        tables.quantities[source.stock],
                        load_min,
                        unload_min - load_min + spare_min,
                    )
                    and _has_slot(plan, events[unload_after], target, unload_min, spare_min)
                ):
                    offer.score, offer.cost, offer.truck, offer.stock = (
                        score,
                        total,
                        route.truck,
                        source.stock,
                    )
                    offer.kg, offer.load_after, offer.unload_after = kg, load_after, unload_after
        kg = min(kg, truck.capacity_kg - following.aboard_kg)
        if following.loads >= truck.max_loads or kg < target.least_kg:
            return
        if past_min > min(following.latest_min, target.last_min):
            return
        if unload_after == load_after and following.kind == LOAD and following.site == source.site:
            return  # it would join that stop, as it does when it is loaded after it
        cost, carried_km = past_cost, carried_km + past_km
        here = _place(following, max(past_min, following.start_min))


@inlined
def _place(event: Record, start_min: int) -> Place:
    return event.site, event.kind, start_min, event.service_min


@inlined
def _hop(tables: Tables, place: Place, site: int, kind: int) -> tuple[float, int]:
    """The km to the next event and its earliest start. It may join the stop that the truck is at."""
    here, doing, start_min, service_min = place
    if site == here and kind == doing:
        return 0.0, start_min
    leg = tables.legs[np.uint64(here), np.uint64(site)]
    return leg.km, start_min + service_min + leg.minutes


@inlined
def _load_positions(tables: Tables, route: Record, target: Record) -> tuple[int, int]:
    """The range of events after which the haul might be loaded."""
    if not tables.one_trip:
        return 0, route.end if route.end < 2 * tables.max_hauls else 0
    events = route.events
    if route.end > 3 or (not target.is_private and target.site != events[route.end].site):
        return 0, 0
    if target.is_private:
        return 0, int(is_idle(route) or target.site == events[1].site)
    return route.end - 1, route.end


@routine
def _may_offer(plan: Plan, route: Record, load_after: int, unload_after: int) -> bool:
    """Not what `timing` has just refused. Others are passed over at random, for variety."""
    step = plan.step
    for slot in range(step.refused):
        refused = step.refused_offers[slot]
        if (refused.truck, refused.load_after, refused.unload_after) == (
            route.truck,
            load_after,
            unload_after,
        ):
            return False
    return not chance(plan.rng, step.settings.blink)


@inlined
def _has_slot(plan: Plan, before: Record, quantity: Record, start_min: int, spare_min: int) -> bool:
    if not quantity.has_slots or (before.site == quantity.site and before.quantity != NONE):
        return True
    last_min = min(quantity.last_min, start_min + spare_min)
    plan.step.work += 4
    return first_slot(plan.tables, plan.bays, quantity, start_min, last_min) <= last_min
