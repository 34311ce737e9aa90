"""Time and cost along one route."""

import math

from optimizer.kernels.jit import inlined
from optimizer.kernels.tables import MAX_HAULS, NONE, Record, Start, Tables


@inlined
def finish_min(lane: Record, arrive_min: int) -> int:
    """When a truck that reaches the lane's origin in time is empty again."""
    return max(max(arrive_min, lane.first_min) + lane.busy_min, lane.done_min)


@inlined
def is_one_trip(tables: Tables, route: Record) -> bool:
    last = tables.lanes[route.lanes[route.count - 1]]
    ends_at_home = last.destination == tables.trucks[route.truck].home
    if route.count == 1:
        return ends_at_home or last.stock == NONE
    return route.count == 2 and ends_at_home and tables.lanes[route.lanes[0]].destination == last.origin


@inlined
def driving_cost(tables: Tables, route: Record) -> float:
    """The wage and the cost of driving the route empty; infinite if it breaks a rule."""
    truck = tables.trucks[route.truck]
    if route.count == 0:
        return tables.legs[truck.start, truck.home].km * truck.per_km
    if truck.capacity_kg == 0 or (tables.one_trip and not is_one_trip(tables, route)):
        return math.inf
    here, clock, km = truck.start, truck.available_min, 0.0
    for position in range(route.count):
        lane = tables.lanes[route.lanes[position]]
        leg = tables.legs[here, lane.origin]
        if clock + leg.minutes > lane.last_min:
            return math.inf
        here, clock = lane.destination, finish_min(lane, clock + leg.minutes)
        km += leg.km + lane.km
    leg = tables.legs[here, truck.home]
    if clock + leg.minutes > truck.shift_end_min:
        return math.inf
    return truck.wage + (km + leg.km) * truck.per_km


@inlined
def load_range(tables: Tables, start: Start, route: Record, position: int) -> tuple[int, int]:
    """The least and most that a haul may carry. A kept route's loads are as the driver was told."""
    if route.kept:
        return start.kg[route.truck, position], start.kg[route.truck, position]
    return 1, tables.trucks[route.truck].capacity_kg


@inlined
def fixed_cost(tables: Tables, start: Start, route: Record) -> float:
    """What the route costs with its least loads, the change cost included."""
    cost = driving_cost(tables, route)
    if cost == math.inf:
        return cost
    kg_km = 0.0
    for position in range(route.count):
        kg_km += load_range(tables, start, route, position)[0] * tables.lanes[route.lanes[position]].km
    return cost + kg_km * tables.trucks[route.truck].per_kg_km + (0.0 if route.kept else start.change_cost)


@inlined
def can_keep(start: Start, route: Record) -> bool:
    """Whether the route has the lanes of its truck's starting route, and that one still fits."""
    known = start.routes[route.truck]
    if not known.kept or known.count != route.count:
        return False
    position = 0
    while position < route.count and known.lanes[position] == route.lanes[position]:
        position += 1
    return position == route.count


@inlined
def clear(route: Record, truck: int) -> None:
    route.truck, route.count, route.kept = truck, 0, 0


@inlined
def append(route: Record, lane: int) -> None:
    if lane != NONE and route.count < MAX_HAULS:
        route.lanes[route.count] = lane
        route.count += 1


@inlined
def extend(route: Record, source: Record, begin: int, end: int) -> None:
    for position in range(begin, end):
        append(route, source.lanes[position])
