"""Find the route on which one truck earns most, when every quantity has a price.

A full day is a longest path over (site, minute). A label is one way to be somewhere. Labels are taken
up in order of time, so one is worth following only if it has gained more than any before it there.
"""

import math

from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.lanes.chains import append, clear, driving_cost, finish_min
from optimizer.kernels.lanes.labels import MAX_LABELS, MAX_MINUTES, Pricing, earnings, offered_kg
from optimizer.kernels.lanes.tables import MAX_HAULS, Lanes
from optimizer.kernels.tables import NONE, Record


@routine
def best_route(tables: Lanes, pricing: Pricing, route: Record) -> float:
    """Make `route` the best one for its truck, perhaps empty, and return its earnings less its cost."""
    clear(route, route.truck)
    idle_gain = -driving_cost(tables, route)
    if tables.one_trip:
        return _best_trip(tables, pricing, route, idle_gain)
    return _best_day(tables, pricing, route, idle_gain)


@inlined
def _best_trip(tables: Lanes, pricing: Pricing, route: Record, best_gain: float) -> float:
    truck, best_first, best_second = tables.trucks[route.truck], NONE, NONE
    for first, lane in enumerate(tables.lanes):
        if offered_kg(tables, truck, lane) == 0 or (lane.stock != NONE and lane.destination != truck.home):
            continue
        clear(route, route.truck)
        earned = 0.0
        for position in range(2):  # this haul alone, then with goods for home after it
            last = tables.legs[lane.destination, truck.home].lane if position else first
            kg = 0 if last == NONE else offered_kg(tables, truck, tables.lanes[last])
            if kg:
                append(route, last)
                earned += earnings(pricing, truck, tables.lanes[last], kg)
                gain = earned - driving_cost(tables, route)
                if gain > best_gain:
                    best_gain, best_first, best_second = gain, first, last if position else NONE
    clear(route, route.truck)
    append(route, best_first)
    append(route, best_second)
    return best_gain


@inlined
def _best_day(tables: Lanes, pricing: Pricing, route: Record, best_gain: float) -> float:
    truck, labels = tables.trucks[route.truck], pricing.labels
    _begin(tables, pricing, truck)
    best, minute = 0, 0
    while pricing.tally.pending:
        while pricing.agenda[minute] == 0:
            minute += 1
        current = pricing.agenda[minute]
        label = labels[current]
        pricing.agenda[minute] = label.next_due
        pricing.tally.pending -= 1
        place = pricing.places[label.place]
        if label.gain <= place.gain:
            continue
        place.gain = label.gain
        if label.place % 2:
            _haul_on(tables, pricing, truck, label)
            continue
        leg = tables.legs[label.place // 2, truck.home]
        gain = label.gain - leg.km * truck.per_km
        if gain > best_gain and label.clock + leg.minutes <= truck.shift_end_min:
            best, best_gain = current, gain
        _drive_on(tables, pricing, truck, current)
    route.count = labels[best].hauls
    for position in range(route.count - 1, -1, -1):
        route.lanes[position] = labels[best].lane
        best = labels[best].before
    return best_gain


@inlined
def _begin(tables: Lanes, pricing: Pricing, truck: Record) -> None:
    tally, first = pricing.tally, pricing.labels[0]
    tally.labels, tally.origins = 1, 0
    for place in pricing.places:
        place.gain = place.top_gain = -math.inf
    for index, site in enumerate(tables.sites):
        for lane in range(site.first_lane, site.end_lane):
            if offered_kg(tables, truck, tables.lanes[lane]):
                pricing.origins[tally.origins] = index
                tally.origins += 1
                break
    first.place, first.clock, first.gain, first.hauls = 2 * truck.start, truck.available_min, -truck.wage, 0
    _drive_on(tables, pricing, truck, 0)


@inlined
def _drive_on(tables: Lanes, pricing: Pricing, truck: Record, current: int) -> None:
    label = pricing.labels[current]
    for slot in range(pricing.tally.origins):
        origin = pricing.origins[slot]
        site, leg = tables.sites[origin], tables.legs[label.place // 2, origin]
        clock, gain = max(label.clock + leg.minutes, site.first_min), label.gain - leg.km * truck.per_km
        if clock <= min(site.last_min, truck.shift_end_min):
            _add_label(pricing, 2 * origin + 1, clock, gain, label.hauls, NONE, current)


@inlined
def _haul_on(tables: Lanes, pricing: Pricing, truck: Record, label: Record) -> None:
    site = tables.sites[label.place // 2]
    for index in range(site.first_lane, site.end_lane):
        lane = tables.lanes[index]
        kg, clock = offered_kg(tables, truck, lane), finish_min(lane, label.clock)
        if kg == 0 or label.clock > lane.last_min or clock > truck.shift_end_min:
            continue
        gain = label.gain + earnings(pricing, truck, lane, kg) - lane.km * truck.per_km
        _add_label(pricing, 2 * lane.destination, clock, gain, label.hauls + 1, index, label.before)


@inlined
def _add_label(
    pricing: Pricing, at: int, clock: int, gain: float, hauls: int, lane: int, before: int
) -> None:
    place, tally, minute = pricing.places[at], pricing.tally, clock - pricing.labels[0].clock
    if gain <= place.gain or (gain <= place.top_gain and clock >= place.top_clock):
        return
    if tally.labels == MAX_LABELS or hauls > MAX_HAULS or minute >= MAX_MINUTES:
        tally.cut_short = True
        return
    if gain > place.top_gain:
        place.top_gain, place.top_clock = gain, clock
    label = pricing.labels[tally.labels]
    label.place, label.clock, label.gain, label.hauls = at, clock, gain, hauls
    label.lane, label.before = lane, before
    label.next_due, pricing.agenda[minute] = pricing.agenda[minute], tally.labels
    tally.labels += 1
    tally.pending += 1
