"""Find the route on which one truck earns most, when every quantity has a price.

A full day is a longest path over (site, minute). A label is one way to be somewhere. Labels are taken
up in order of time, so one is worth following only if it has gained more than any before it there.
"""

import math

from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.market import MAX_LABELS, MAX_MINUTES, Market, earnings, offered_kg
from optimizer.kernels.routes import append, clear, driving_cost, finish_min
from optimizer.kernels.tables import MAX_HAULS, NONE, Record, Tables


@routine
def best_route(tables: Tables, market: Market, route: Record) -> float:
    """Make `route` the best one for its truck, perhaps empty, and return its earnings less its cost."""
    clear(route, route.truck)
    idle_gain = -driving_cost(tables, route)
    if tables.one_trip:
        return _best_trip(tables, market, route, idle_gain)
    return _best_day(tables, market, route, idle_gain)


@inlined
def _best_trip(tables: Tables, market: Market, route: Record, best_gain: float) -> float:
    truck, best_first, best_second = tables.trucks[route.truck], NONE, NONE
    for first, lane in enumerate(tables.lanes):
        if offered_kg(market, truck, lane) == 0 or (lane.stock != NONE and lane.destination != truck.home):
            continue
        clear(route, route.truck)
        earned = 0.0
        for position in range(2):  # this haul alone, then with goods for home after it
            last = tables.legs[lane.destination, truck.home].lane if position else first
            kg = 0 if last == NONE else offered_kg(market, truck, tables.lanes[last])
            if kg:
                append(route, last)
                earned += earnings(market, truck, tables.lanes[last], kg)
                gain = earned - driving_cost(tables, route)
                if gain > best_gain:
                    best_gain, best_first, best_second = gain, first, last if position else NONE
    clear(route, route.truck)
    append(route, best_first)
    append(route, best_second)
    return best_gain


@inlined
def _best_day(tables: Tables, market: Market, route: Record, best_gain: float) -> float:
    truck, labels = tables.trucks[route.truck], market.labels
    _begin(tables, market, truck)
    best, minute = 0, 0
    while market.tally.pending:
        while market.agenda[minute] == 0:
            minute += 1
        current = market.agenda[minute]
        label = labels[current]
        market.agenda[minute] = label.next_due
        market.tally.pending -= 1
        place = market.places[label.place]
        if label.gain <= place.gain:
            continue
        place.gain = label.gain
        if label.place % 2:
            _haul_on(tables, market, truck, label)
            continue
        leg = tables.legs[label.place // 2, truck.home]
        gain = label.gain - leg.km * truck.per_km
        if gain > best_gain and label.clock + leg.minutes <= truck.shift_end_min:
            best, best_gain = current, gain
        _drive_on(tables, market, truck, current)
    route.count = labels[best].hauls
    for position in range(route.count - 1, -1, -1):
        route.lanes[position] = labels[best].lane
        best = labels[best].before
    return best_gain


@inlined
def _begin(tables: Tables, market: Market, truck: Record) -> None:
    tally, first = market.tally, market.labels[0]
    tally.labels, tally.origins = 1, 0
    for place in market.places:
        place.gain = place.top_gain = -math.inf
    for index, site in enumerate(tables.sites):
        for lane in range(site.first_lane, site.end_lane):
            if offered_kg(market, truck, tables.lanes[lane]):
                market.origins[tally.origins] = index
                tally.origins += 1
                break
    first.place, first.clock, first.gain, first.hauls = 2 * truck.start, truck.available_min, -truck.wage, 0
    _drive_on(tables, market, truck, 0)


@inlined
def _drive_on(tables: Tables, market: Market, truck: Record, current: int) -> None:
    label = market.labels[current]
    for slot in range(market.tally.origins):
        origin = market.origins[slot]
        site, leg = tables.sites[origin], tables.legs[label.place // 2, origin]
        clock, gain = max(label.clock + leg.minutes, site.first_min), label.gain - leg.km * truck.per_km
        if clock <= min(site.last_min, truck.shift_end_min):
            _add_label(market, 2 * origin + 1, clock, gain, label.hauls, NONE, current, 0)


@inlined
def _haul_on(tables: Tables, market: Market, truck: Record, label: Record) -> None:
    site = tables.sites[label.place // 2]
    for index in range(site.first_lane, site.end_lane):
        lane = tables.lanes[index]
        kg, clock = offered_kg(market, truck, lane), finish_min(lane, label.clock)
        if kg == 0 or label.clock > lane.last_min or clock > truck.shift_end_min:
            continue
        if market.depletes:
            kg = min(kg, _left_after(tables, market, lane, label.before))
        gain = label.gain + earnings(market, truck, lane, kg) - lane.km * truck.per_km
        if kg > 0:
            _add_label(market, 2 * lane.destination, clock, gain, label.hauls + 1, index, label.before, kg)


@inlined
def _left_after(tables: Tables, market: Market, lane: Record, earlier: int) -> int:
    """What the route's earlier hauls have left for this lane."""
    need_kg = market.left_kg[lane.need]
    stock_kg = need_kg if lane.stock == NONE else market.left_kg[lane.stock]
    while earlier:
        label = market.labels[earlier]
        other = tables.lanes[label.lane]
        need_kg -= label.kg * (other.need == lane.need)
        stock_kg -= label.kg * (other.stock == lane.stock != NONE)
        earlier = label.before
    return min(need_kg, stock_kg)


@inlined
def _add_label(
    market: Market, at: int, clock: int, gain: float, hauls: int, lane: int, before: int, kg: int
) -> None:
    place, tally, minute = market.places[at], market.tally, clock - market.labels[0].clock
    if gain <= place.gain or (gain <= place.top_gain and clock >= place.top_clock):
        return
    if tally.labels == MAX_LABELS or hauls > MAX_HAULS or minute >= MAX_MINUTES:
        tally.cut_short = True
        return
    if gain > place.top_gain:
        place.top_gain, place.top_clock = gain, clock
    label = market.labels[tally.labels]
    label.place, label.clock, label.gain, label.hauls = at, clock, gain, hauls
    label.lane, label.before, label.kg = lane, before, kg
    label.next_due, market.agenda[minute] = market.agenda[minute], tally.labels
    tally.labels += 1
    tally.pending += 1
