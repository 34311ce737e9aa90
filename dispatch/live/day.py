from collections import defaultdict
from collections.abc import Collection, Iterator
from functools import cached_property

from django.db.models import F

from dispatch import clock
from dispatch.live.ledger import Ledger
from dispatch.live.network import remembered_network
from dispatch.live.stops import Hauls, Stop
from dispatch.live.truck import LiveTruck
from dispatch.models import Day, Load, Shift


class LiveDay:
    """A day as it is now, read in a fixed number of queries.

    With `only`, it holds just those shifts, so that a driver's tap costs the same in any fleet. `sites`
    adds sites that nothing on the day mentions yet.
    """

    def __init__(self, day: Day, only: Collection[int] | None = None, sites: Collection[int] = ()) -> None:
        self.day = day
        self.now = clock.now()
        self.now_min = day.minute_of(self.now)
        self._whole = only is None
        rows = day.shifts.all() if only is None else day.shifts.filter(pk__in=only)
        related = rows.select_related("truck", "driver", "route", "briefing", "acknowledged")
        # The stamp is read with the shifts, because the caller's `day` may be old.
        shifts = list(related.annotate(stamp=F("day__network_stamp")).order_by("pk"))
        loads: defaultdict[int, list[Load]] = defaultdict(list)
        for load in Load.objects.filter(shift__in=rows if only is None else only).order_by(
            "loaded_min", "pk"
        ):
            loads[load.shift_id].append(load)
        mentioned = {site for shift in shifts for site in _sites_of(shift, loads[shift.pk])}
        stamp = shifts[0].stamp if shifts and only is not None else None
        self.network = remembered_network(day, stamp, {*mentioned, *sites})
        self.trucks = {s.pk: LiveTruck(s, loads[s.pk], self.network, self.now_min) for s in shifts}

    @cached_property
    def ledger(self) -> Ledger:
        assert self._whole, "A ledger needs every truck's loads."
        return Ledger(self.network, (load for truck in self.trucks.values() for load in truck.loads.values()))

    @property
    def routes(self) -> dict[int, Hauls]:
        return {truck.id: truck.planned for truck in self.trucks.values()}

    def refresh(self, truck: LiveTruck) -> LiveTruck:
        """Work a truck out again after its shift's fields were changed."""
        fresh = LiveTruck(truck.shift, list(truck.loads.values()), self.network, self.now_min)
        self.trucks[truck.id] = fresh
        return fresh

    def replace(self, shift: Shift, loads: list[Load]) -> LiveTruck | None:
        """Take in a shift's newer state. Returns None if that involves a site that was not read."""
        if not self.network.sites.keys() >= set(_sites_of(shift, loads)):
            return None
        self.trucks[shift.pk] = LiveTruck(shift, loads, self.network, self.now_min)
        return self.trucks[shift.pk]


def live_truck(shift: Shift) -> LiveTruck:
    return LiveDay(shift.day, only=[shift.pk]).trucks[shift.pk]


def _sites_of(shift: Shift, loads: list[Load]) -> Iterator[int]:
    yield from filter(None, (shift.truck.home_id, shift.start_site_id, shift.site_id))
    for briefing in filter(None, {shift.briefing, shift.acknowledged}):
        yield from (Stop.parse(stop_id).site for stop_id, _ in briefing.stops)
    for haul in shift.route.hauls if shift.route else []:
        yield from (haul["from"], haul["to"])
    for drive in shift.journey:
        yield from (drive["origin"], drive["destination"])
    for load in loads:
        yield from (load.origin_id, load.loaded_for_id, load.destination_id)
