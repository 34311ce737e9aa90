"""A route as a list of events, and the ways to edit it.

Each haul is a loading event and an unloading event. Neighbours of the same kind at the same site make one
stop. The first event is the truck's start and the last is its homecoming.
"""

import numpy as np

from optimizer.kernels.jit import inlined, kernel, routine
from optimizer.kernels.tables import NONE, Record, Tables, record

MOST_HAULS = 1000
LOAD, TERMINUS, UNLOAD = 1, 0, -1

EVENT = record(
    kg=int,
    aboard_kg=int,  # afterwards
    km=float,  # from the event before
    quantity=np.int32,  # the stock if it loads, the need if it unloads
    first_min=np.int32,  # these four are the quantity's
    last_min=np.int32,
    service_min=np.int32,
    site=np.int16,
    mate=np.int16,  # from here to the haul's other event
    start_min=np.int32,
    latest_min=np.int32,  # for the rest of the route to be in time, bays and pauses aside
    rest_min=np.int32,  # of the breaks that are due on the way here
    loads=np.int16,  # on board afterwards
    moves_to=np.int16,
    kind=np.int8,
    has_slots=bool,
    joins=bool,  # whether it is part of the stop before
)
ROUTE = record(
    truck=int,
    end=int,  # the homecoming's position; 1 if the truck is idle
    cost=float,  # the change cost included
    wage=float,  # the part of it that is the wage
    spare_min=int,  # the most time between leaving a stop empty and having to start the next
    is_kept=bool,  # whether it is the truck's route in the starting plan, and a change would cost
    events=(EVENT, 2 * MOST_HAULS + 2),
)


def new_routes(count: int, max_hauls: int) -> np.ndarray:
    """Routes with room for `max_hauls` each.

    A record has one size for all problems, so the records overlap: each begins where the events that the
    one before may use end. Copy them with `copy_route`, never by assignment.
    """
    stride = ROUTE.itemsize - 2 * (MOST_HAULS - max_hauls) * EVENT.itemsize
    # The spare record and the odd stride keep numba from ever typing the array as contiguous.
    memory = np.zeros((stride + 8) * (count + 1) + ROUTE.itemsize, np.uint8)
    return np.ndarray(count + 1, ROUTE, memory, strides=(stride + 8,))


@inlined
def is_idle(route: Record) -> bool:
    return route.end == 1


@routine
def copy_route(source: Record, target: Record) -> None:
    target.truck, target.end, target.cost, target.is_kept = (
        source.truck,
        source.end,
        source.cost,
        source.is_kept,
    )
    target.wage, target.spare_min = source.wage, source.spare_min
    for position in range(source.end + 1):
        target.events[position] = source.events[position]


@kernel
def copy_routes(source: np.ndarray, target: np.ndarray, trucks: np.ndarray) -> None:
    for truck in trucks:
        copy_route(source[truck], target[truck])


@routine
def same_hauls(one: Record, other: Record) -> bool:
    if one.end != other.end:
        return False
    for position in range(1, one.end):
        event, twin = one.events[position], other.events[position]
        if event.quantity != twin.quantity or event.kg != twin.kg or event.mate != twin.mate:
            return False
    return True


@inlined
def make_idle(tables: Tables, route: Record, index: int) -> None:
    truck, start = tables.trucks[index], route.events[0]
    _write_terminus(start, truck.start, truck.available_min, truck.available_min)
    route.truck, route.end = index, 1
    close_route(tables, route)


@inlined
def close_route(tables: Tables, route: Record) -> None:
    truck = tables.trucks[route.truck]
    _write_terminus(route.events[route.end], truck.home, 0, truck.shift_end_min)


@inlined
def _write_terminus(event: Record, site: int, first_min: int, last_min: int) -> None:
    event.kind, event.quantity, event.site, event.has_slots, event.joins = TERMINUS, NONE, site, False, False
    event.first_min, event.start_min, event.last_min, event.service_min = first_min, first_min, last_min, 0
    event.kg, event.aboard_kg, event.loads, event.mate = 0, 0, 0, 0


@inlined
def write_event(tables: Tables, event: Record, index: int, kg: int, mate: int) -> None:
    quantity = tables.quantities[index]
    event.quantity, event.kg, event.mate, event.kind = index, kg, mate, LOAD if mate > 0 else UNLOAD
    event.site, event.service_min, event.has_slots = quantity.site, quantity.service_min, quantity.has_slots
    event.first_min, event.last_min = quantity.first_min, quantity.last_min


@routine
def insert_haul(tables: Tables, route: Record, haul: Record) -> None:
    """Load after the event now at `haul.load_after`, and unload after the one now at `haul.unload_after`."""
    events, first, last = route.events, haul.load_after, haul.unload_after
    for position in range(route.end, 0, -1):
        mate = position + events[position].mate
        target = position + (position > first) + (position > last)
        events[position].mate = mate + (mate > first) + (mate > last) - target
        if target != position:
            events[target] = events[position]
    write_event(tables, events[first + 1], haul.stock, haul.kg, last - first + 1)
    write_event(tables, events[last + 2], haul.need, haul.kg, first - last - 1)
    route.end += 2


@routine
def drop_empty_hauls(route: Record) -> None:
    events, target = route.events, 1
    for position in range(1, route.end):
        events[position].moves_to = target
        target += events[position].kg > 0
    for position in range(1, route.end):
        events[position].mate = events[position + events[position].mate].moves_to - events[position].moves_to
    for position in range(1, route.end):
        if events[position].kg > 0:
            events[events[position].moves_to] = events[position]
    events[target] = events[route.end]
    route.end = target


@routine
def append_events(route: Record, source: Record, after: int, last: int) -> None:
    """The source must be empty at both ends of the stretch. Afterwards the route needs closing."""
    for position in range(after + 1, last + 1):
        route.events[route.end] = source.events[position]
        route.end += 1


@inlined
def room_kg(tables: Tables, route: Record, load: int) -> int:
    """How much more the haul that is loaded at this position could carry."""
    heaviest_kg = 0
    for position in range(load, load + route.events[load].mate):
        heaviest_kg = max(heaviest_kg, route.events[position].aboard_kg)
    return tables.trucks[route.truck].capacity_kg - heaviest_kg


@inlined
def load_of(route: Record, position: int) -> int:
    """Where the haul of the event at this position is loaded."""
    return position + min(route.events[position].mate, 0)


@inlined
def need_of(route: Record, load: int) -> int:
    return route.events[load + route.events[load].mate].quantity


@inlined
def weigh(tables: Tables, route: Record) -> float:
    """Work out what is on board along a scheduled route, and return its cost."""
    truck, aboard_kg, loads = tables.trucks[route.truck], 0, 0
    km, kg_km, hauled_kg, route.spare_min = 0.0, 0.0, 0, 0
    for position in range(1, route.end + 1):
        before, event = route.events[position - 1], route.events[position]
        if loads == 0:
            route.spare_min = max(route.spare_min, event.latest_min - before.start_min - before.service_min)
        km += event.km
        kg_km += event.km * aboard_kg
        aboard_kg += event.kind * event.kg
        loads += event.kind
        hauled_kg += event.kg
        event.aboard_kg, event.loads = aboard_kg, loads
    route.wage = 0.0 if is_idle(route) else truck.wage
    return route.wage + km * truck.per_km + kg_km * truck.per_kg_km + hauled_kg // 2 * truck.per_kg


@inlined
def is_one_trip(tables: Tables, route: Record) -> bool:
    """At most an order, and then goods from where that went to the truck's home."""
    if is_idle(route):
        return True
    events = route.events
    begins_with_order = tables.quantities[events[1].quantity].is_private
    last = events[route.end - 1]
    brings_goods = last.site == events[route.end].site and not tables.quantities[last.quantity].is_private
    if route.end == 3:
        return begins_with_order or brings_goods
    return (
        route.end == 5
        and begins_with_order
        and brings_goods
        and events[1].mate == 1
        and events[2].site == events[3].site
    )


@inlined
def find_haul(route: Record, quantity: int, after: int) -> int:
    """Where the next haul on a quantity is loaded, after this position; or NONE."""
    for position in range(after + 1, route.end):
        event = route.events[position]
        if event.kind == LOAD and (event.quantity == quantity or need_of(route, position) == quantity):
            return position
    return NONE
