"""The search's one statement of the timing rules: hours, windows, pauses, bays, breaks and shifts.

A route takes the first free slot at each stop while other trucks keep theirs, so bays never tie two routes
together within a step.
"""

import numpy as np

from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.routes import is_idle
from optimizer.kernels.tables import NEVER, Record, Tables

TAKE, RELEASE = -1, 1


@routine
def schedule(tables: Tables, bays: np.ndarray, route: Record, keeps_times: bool) -> bool:
    """Group the events into stops and time them, or return False. The route must hold no bays.

    Stops are as early as they can be, or with `keeps_times` no earlier than their events' `start_min`.
    """
    # A wait that is nearly a break may be worth stretching into one, which spares a longer halt later.
    for stretches_waits in range(2 if tables.break_min else 1):
        if _drive(tables, bays, route, keeps_times, stretches_waits == 1):
            _note_latest_times(tables, route)
            return True
    return False


@inlined
def _drive(tables: Tables, bays: np.ndarray, route: Record, keeps_times: bool, stretches_waits: bool) -> bool:
    events, position = route.events, 1
    clock, driven_min = events[0].start_min, tables.trucks[route.truck].driven_min
    while position <= route.end:
        event = events[position]
        leg = tables.legs[events[position - 1].site, event.site]
        end, first_min, last_min = _gather_stop(route, position, keeps_times)
        driven_min += leg.minutes
        arrive_min, rest_min = clock + leg.minutes, 0
        if driven_min > tables.break_after_min:
            rest_min = (driven_min - 1) // tables.break_after_min * tables.break_min
        start_min = max(arrive_min + rest_min, first_min)
        if stretches_waits and arrive_min < start_min < arrive_min + tables.break_min <= last_min:
            start_min = arrive_min + tables.break_min
        if event.has_slots:
            start_min = first_slot(tables, bays, event, start_min, last_min)
        if start_min > last_min and not is_idle(route):
            return False
        if start_min - arrive_min >= tables.break_min > 0:
            breaks = (start_min - arrive_min) // tables.break_min
            driven_min = max(driven_min - breaks * tables.break_after_min, 0)
        for member in range(position, end):
            events[member].start_min, events[member].joins = start_min, True
            events[member].km, events[member].rest_min = 0.0, 0
        event.joins, event.km, event.rest_min = False, leg.km, rest_min
        clock, position = start_min + event.service_min, end
    return True


@inlined
def _gather_stop(route: Record, position: int, keeps_times: bool) -> tuple[int, int, int]:
    """Where the stop that begins at this position ends, and the window that its events share."""
    event, end = route.events[position], position + 1
    first_min, last_min = event.first_min, event.last_min
    if position == route.end:
        return end, first_min, last_min
    if keeps_times:
        first_min = max(first_min, event.start_min)
    while route.events[end].site == event.site and route.events[end].kind == event.kind:
        other = route.events[end]
        if max(first_min, other.first_min) > min(last_min, other.last_min):
            break
        first_min, last_min, end = max(first_min, other.first_min), min(last_min, other.last_min), end + 1
    return end, first_min, last_min


@inlined
def _note_latest_times(tables: Tables, route: Record) -> None:
    events = route.events
    latest_min = events[route.end].latest_min = events[route.end].last_min
    for position in range(route.end - 1, 0, -1):
        event, following = events[position], events[position + 1]
        if not following.joins:
            leg = tables.legs[event.site, following.site]
            latest_min -= event.service_min + leg.minutes + following.rest_min
        latest_min = event.latest_min = min(latest_min, event.last_min)


@routine
def first_slot(tables: Tables, bays: np.ndarray, stop: Record, start_min: int, last_min: int) -> int:
    """The first minute from `start_min` that is in no pause and has a bay free for the whole stop.

    `stop` is an event or a quantity. Any minute after `last_min` means that there is none.
    """
    site = tables.sites[stop.site]
    while start_min <= last_min:
        for index in range(site.first_pause, site.end_pause):
            if tables.pauses[index].begin_min <= start_min < tables.pauses[index].end_min:
                start_min = tables.pauses[index].end_min
        if not site.has_bays or start_min > last_min:
            return start_min
        minute = start_min + stop.service_min - 1
        while minute >= start_min and bays[np.uint64(site.bays_at + minute)] > 0:
            minute -= 1
        if minute < start_min:
            return start_min
        start_min = minute + 1
    return NEVER + 1


@inlined
def book(tables: Tables, bays: np.ndarray, route: Record, change: int) -> None:
    """TAKE or RELEASE the bays of a scheduled route."""
    if len(bays):
        _book(tables.sites, bays, route, change)


@routine
def _book(sites: np.ndarray, bays: np.ndarray, route: Record, change: int) -> None:
    for position in range(1, route.end):
        event = route.events[position]
        if event.has_slots and not event.joins and sites[event.site].has_bays:
            first = sites[event.site].bays_at + event.start_min
            for minute in range(event.service_min):
                bays[np.uint64(first + minute)] += change
