"""Time and cost along one chain of lanes."""

import math

from optimizer.kernels.jit import inlined
from optimizer.kernels.lanes.tables import MAX_HAULS, Lanes
from optimizer.kernels.tables import NONE, Record


@inlined
def finish_min(lane: Record, arrive_min: int) -> int:
    """When a truck that reaches the lane's origin in time is empty again."""
    return max(max(arrive_min, lane.first_min) + lane.busy_min, lane.done_min)


@inlined
def is_one_trip(tables: Lanes, route: Record) -> bool:
    last = tables.lanes[route.lanes[route.count - 1]]
    ends_at_home = last.destination == tables.trucks[route.truck].home
    if route.count == 1:
        return ends_at_home or last.stock == NONE
    return route.count == 2 and ends_at_home and tables.lanes[route.lanes[0]].destination == last.origin


@inlined
def driving_cost(tables: Lanes, route: Record) -> float:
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
def clear(route: Record, truck: int) -> None:
    route.truck, route.count = truck, 0


@inlined
def append(route: Record, lane: int) -> None:
    if lane != NONE and route.count < MAX_HAULS:
        route.lanes[route.count] = lane
        route.count += 1
