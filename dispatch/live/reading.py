"""Read a day's trucks. In a large fleet few change between two readings, so only those are read again."""

import math
import time
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from copy import copy
from operator import attrgetter
from typing import Any, NamedTuple
from uuid import UUID

from django.db.models import F, OuterRef, QuerySet, Subquery

from dispatch.live.memory import Memory
from dispatch.live.network import Network, remembered_network
from dispatch.live.stops import Stop
from dispatch.live.truck import LiveTruck
from dispatch.models import Day, Load, Report, Shift
from dispatch.prepared import Prepared, Slot

Trucks = dict[int, LiveTruck]

# Whatever changes a truck changes one of these. Routes and briefings are replaced and never edited, and
# the journey and the loads follow from the reports.
_MARKS = [
    *(field.name for field in Shift._meta.concrete_fields if field.name != "journey"),
    *("truck__revision", "driver__revision", "last_report"),
]


class _Rows(NamedTuple):
    shift: Shift
    loads: list[Load]
    sites: frozenset[int]


class _Reading(NamedTuple):
    day_revision: int
    stamp: UUID | None
    network: Network
    # The one that the trucks are on. It differs from `network` in quantities at most.
    terrain: Network
    marks: dict[int, tuple[Any, ...]]
    rows: dict[int, _Rows]
    trucks: Trucks
    made_at: float


_readings: Memory[_Reading] = Memory()


def read_some(
    day: Day, only: Collection[int], sites: Collection[int], now_min: int
) -> tuple[Network, Trucks]:
    rows = _read_rows(day, only)
    stamp = next((row.shift.stamp for row in rows.values()), None)  # type: ignore[attr-defined]
    network = remembered_network(day, stamp, _mentioned(rows, sites))
    return network, {pk: LiveTruck(row.shift, row.loads, network, now_min) for pk, row in rows.items()}


def read_all(day: Day, sites: Collection[int], now_min: int) -> tuple[Network, Trucks]:
    """The trucks and their shifts may be shared with other readings, so they must not be changed."""
    day = copy(day)
    earlier = _readings.of(day)
    if earlier and earlier.day_revision != day.revision:
        earlier = None
    stamp = Day.objects.filter(pk=day.pk).values_list("network_stamp", flat=True).first()
    marks = _read_marks(day)
    same = {pk: earlier.rows[pk] for pk in marks if earlier.marks.get(pk) == marks[pk]} if earlier else {}
    found = same | _read_rows(day, marks.keys() - same.keys() if same else None)
    rows = {pk: found[pk] for pk in marks if pk in found}
    marks = {pk: marks[pk] for pk in rows}

    mentioned = _mentioned(rows, sites)
    if earlier and stamp and earlier.stamp == stamp and earlier.network.is_for(mentioned):
        network = earlier.network
    else:
        network = Network(day, mentioned)
    terrain = earlier.terrain if earlier and earlier.terrain.is_like(network) else network
    known = earlier.trucks if earlier and terrain is earlier.terrain else {}
    trucks = {
        pk: known[pk].at(now_min)
        if known and pk in same
        else LiveTruck(row.shift, row.loads, terrain, now_min)
        for pk, row in rows.items()
    }
    _readings.keep(
        day, _Reading(day.revision, stamp, network, terrain, marks, rows, trucks, time.monotonic())
    )
    return network, dict(trucks)


def seconds_since_read(day: Day) -> float:
    reading = _readings.of(day)
    return time.monotonic() - reading.made_at if reading else math.inf


def _read_marks(day: Day) -> dict[int, tuple[Any, ...]]:
    last_report = Report.objects.filter(shift=OuterRef("pk")).order_by("-pk").values("pk")[:1]
    shifts = day.shifts.annotate(last_report=Subquery(last_report)).order_by("pk")
    return {marks[0]: marks for marks in shifts.values_list(*_MARKS)}


def _with_details(shifts: QuerySet[Shift]) -> QuerySet[Shift]:
    # The stamp is read with the shifts, because the caller's `day` may be old.
    related = shifts.select_related("truck", "driver", "route", "briefing", "acknowledged")
    return related.annotate(stamp=F("day__network_stamp"))


_one_shift = Prepared(lambda: _with_details(Shift.objects.filter(day=Slot("day"), pk=Slot("shift"))))
_its_loads = Prepared(lambda: Load.objects.filter(shift=Slot("shift")))


def _read_rows(day: Day, only: Collection[int] | None) -> dict[int, _Rows]:
    if only is not None and len(only) == 1:
        (shift_id,) = only
        return _grouped(day, _one_shift(day=day.pk, shift=shift_id), _its_loads(shift=shift_id))
    chosen = day.shifts.all() if only is None else day.shifts.filter(pk__in=only)
    return _grouped(
        day, _with_details(chosen), Load.objects.filter(shift__in=chosen if only is None else only)
    )


def _grouped(day: Day, unsorted: Iterable[Shift], carried: Iterable[Load]) -> dict[int, _Rows]:
    # Sorted here, because an ORDER BY makes Django hash every column, which takes longer than the query.
    shifts = sorted(unsorted, key=attrgetter("pk"))
    for shift in shifts:
        shift.day = day
    loads: defaultdict[int, list[Load]] = defaultdict(list)
    for load in sorted(carried, key=attrgetter("loaded_min", "pk")):
        loads[load.shift_id].append(load)
    return {s.pk: _Rows(s, loads[s.pk], frozenset(sites_of(s, loads[s.pk]))) for s in shifts}


def _mentioned(rows: dict[int, _Rows], sites: Collection[int]) -> set[int]:
    return set(sites).union(*(row.sites for row in rows.values()))


def sites_of(shift: Shift, loads: list[Load]) -> Iterator[int]:
    yield from filter(None, (shift.truck.home_id, shift.start_site_id, shift.site_id))
    for briefing in filter(None, {shift.briefing, shift.acknowledged}):
        yield from (Stop.parse(stop_id).site for stop_id, _ in briefing.stops)
    for haul in shift.route.hauls if shift.route else []:
        yield from (haul["from"], haul["to"])
    for drive in shift.journey:
        yield from (drive["origin"], drive["destination"])
    for load in loads:
        yield from (load.origin_id, load.loaded_for_id, load.destination_id)
