"""Routes in a flat form that numpy can handle."""

import numpy as np

from optimizer.kernels.jit import kernel
from optimizer.kernels.reference import by_reference
from optimizer.kernels.routes import close_route, make_idle, weigh, write_event
from optimizer.kernels.tables import Tables, record

# An event. Those of one route are together and in order.
ENTRY = record(truck=int, quantity=int, kg=int, mate=int, start_min=int, joins=bool)


@kernel
def read_entries(given_tables: Tables, entries: np.ndarray, routes: np.ndarray) -> None:
    """Make idle routes, then add the entries to them. What is added is neither checked nor timed."""
    tables: Tables = by_reference(given_tables)
    for index in range(len(routes) - 1):
        route = routes[index]
        make_idle(tables, route, index % len(tables.trucks))
        home = route.events[1]
        home.km, home.latest_min = tables.legs[route.events[0].site, home.site].km, home.last_min
        route.cost = weigh(tables, route)
    for entry in entries:
        route = routes[entry.truck]
        write_event(tables, route.events[route.end], entry.quantity, entry.kg, entry.mate)
        route.events[route.end].start_min = entry.start_min
        route.end += 1
        close_route(tables, route)


@kernel
def write_entries(routes: np.ndarray, entries: np.ndarray) -> None:
    count = 0
    for truck in range(len(routes) - 1):
        for position in range(1, routes[truck].end):
            entry, event = entries[count], routes[truck].events[position]
            entry.truck, entry.quantity, entry.kg, entry.mate = truck, event.quantity, event.kg, event.mate
            entry.start_min, entry.joins = event.start_min, event.joins
            count += 1
