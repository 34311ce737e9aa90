"""A truck's day as a row of spans: what has been reported, then what is expected."""

from collections.abc import Iterator
from typing import NamedTuple

from dispatch.live.network import Network
from dispatch.live.stops import Action, lane_of
from dispatch.live.truck import LiveTruck


class Span(NamedTuple):
    start_min: int
    end_min: int
    # "drive", "load", "unload" or "wait"
    activity: str
    # Where it happens, or where the drive ends.
    site: int
    # "goods", "material" or "empty"
    cargo: str = "empty"
    kg: int = 0


def cargo_kind(network: Network, origin: int) -> str:
    return "material" if network.is_supplier(origin) else "goods"


def spans(truck: LiveTruck) -> list[Span]:
    """In order and without overlap. The time between two activities is waiting."""
    reported = sorted([*_drives(truck), *_jobs(truck)], key=lambda span: (span.end_min, span.start_min))
    row: list[Span] = []
    for span in [*reported, *(_expected(truck) if truck.on_duty else ())]:
        if row:
            span = span._replace(start_min=max(span.start_min, row[-1].end_min))
        if span.end_min <= span.start_min:
            continue
        if row and span.start_min > row[-1].end_min:
            row.append(Span(row[-1].end_min, span.start_min, "wait", row[-1].site))
        row.append(span)
    return row


def _drives(truck: LiveTruck) -> Iterator[Span]:
    for drive in truck.shift.journey:
        end = drive["arrived_min"]
        if end is None:
            end = truck.outset.arrived_min if truck.on_duty else min(truck.now_min, truck.due_arrival_min)
        carried = [load for load in truck.loads.values() if load.loaded_min <= drive["left_min"]]
        cargo = cargo_kind(truck.network, carried[-1].origin_id) if drive["kg"] and carried else "empty"
        yield Span(drive["left_min"], end, "drive", drive["destination"], cargo, drive["kg"])


def _jobs(truck: LiveTruck) -> Iterator[Span]:
    """Drivers report only the end of a job. It is taken to have started as soon as it could."""
    for load in truck.loads.values():
        cargo = cargo_kind(truck.network, load.origin_id)
        ready_min = truck.network.ready_min(*lane_of(load.haul))
        jobs = [
            (Action.LOAD, load.origin_id, ready_min, load.loaded_min, load.loaded_kg),
            (Action.UNLOAD, load.destination_id, 0, load.unloaded_min, load.unloaded_kg),
        ]
        for action, site, earliest_min, end_min, kg in jobs:
            if end_min is not None:
                start_min = max(earliest_min, _job_start(truck, site, end_min))
                yield Span(start_min, end_min, action.value, site, cargo, kg)


def _job_start(truck: LiveTruck, site: int, end_min: int) -> int:
    arrivals = [
        drive["arrived_min"]
        for drive in truck.shift.journey
        if drive["destination"] == site
        and drive["arrived_min"] is not None
        and drive["arrived_min"] <= end_min
    ]
    arrived = arrivals[-1] if arrivals else end_min - truck.network.sites[site].service_min
    return int(max(arrived, truck.network.hours[site].opens_min))


def _expected(truck: LiveTruck) -> Iterator[Span]:
    for visit in truck.itinerary().visits:
        stop = visit.stop
        cargo = "empty" if stop.action == Action.GO else cargo_kind(truck.network, lane_of(stop.haul)[0])
        carried = cargo if stop.action == Action.UNLOAD else "empty"
        yield Span(visit.leave_min, visit.arrive_min, "drive", stop.site, carried, visit.on_board_kg)
        yield Span(visit.start_min, visit.end_min, stop.action.value, stop.site, cargo, stop.kg)
