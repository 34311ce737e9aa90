"""One truck at one moment: its state, what it is committed to, and what its driver sees."""

from collections.abc import Callable, Hashable, Sequence
from enum import StrEnum
from functools import cached_property
from typing import Any, TypeVar

from dispatch.live.itinerary import Itinerary, Outset, schedule
from dispatch.live.network import END_OF_TIME, Network
from dispatch.live.progress import is_done
from dispatch.live.stops import Action, Haul, Hauls, Stop, stops_of
from dispatch.models import Briefing, Load, Shift

Result = TypeVar("Result")


class State(StrEnum):
    STANDING = "standing"
    WORKING = "working"
    DRIVING_EMPTY = "driving_empty"
    DRIVING_LOADED = "driving_loaded"
    SIGNED_OFF = "signed_off"
    OUT_OF_SERVICE = "out_of_service"


class Delivery(StrEnum):
    """How far the planned route has come on its way to the driver."""

    HELD = "held"
    SENT = "sent"
    ACKNOWLEDGED = "acknowledged"


class LiveTruck:
    """It outlives edits to quantities, so take those from `LiveDay.network` and never from its own."""

    def __init__(self, shift: Shift, loads: Sequence[Load], network: Network, now_min: int) -> None:
        self.shift, self.network, self.now_min = shift, network, now_min
        self.id: int = shift.pk
        self.home: int = shift.truck.home_id
        self.capacity_kg: int = shift.truck.capacity_kg
        self.site: int = shift.site_id or shift.start_site_id or self.home
        self.driving = shift.phase == Shift.Phase.DRIVING
        self.in_service = shift.in_service and shift.truck.active and shift.driver.active
        self.on_duty = self.in_service and shift.phase != Shift.Phase.SIGNED_OFF
        self.starts_min = max(shift.day.elapsed(shift.starts_min), shift.not_before_min)
        self.ends_min = END_OF_TIME if shift.ends_min is None else shift.day.elapsed(shift.ends_min)
        self.loads = {load.haul: load for load in loads}
        self.cargo = [load for load in loads if load.status == Load.Status.ON_BOARD]
        stored = shift.route.hauls if shift.route else []
        self.planned: Hauls = tuple(
            Haul(h["from"], h["to"], h["kg"]) for h in stored if h["id"] not in self.loads
        )
        self._itineraries: dict[Hauls, Itinerary] = {}
        self._worked_out: dict[tuple[Any, ...], Any] = {}
        self._timeless: dict[object, Any] = {}

    def __str__(self) -> str:
        return self.shift.truck.code

    def at(self, now_min: int) -> "LiveTruck":
        """The same truck at that minute, with what still holds of its workings."""
        if now_min == self.now_min:
            return self
        later = LiveTruck(self.shift, list(self.loads.values()), self.network, now_min)
        later._timeless = self._timeless
        return later

    def once_for_all_times(self, work: Callable[["LiveTruck"], Result]) -> Result:
        """Like `once`, for work that does not depend on the time either."""
        if work not in self._timeless:
            self._timeless[work] = work(self)
        return self._timeless[work]

    def once(self, work: Callable[..., Result], *arguments: Hashable) -> Result:
        """`work(self, *arguments)`, remembered. It must not depend on the day's quantities."""
        key = work, arguments
        if key not in self._worked_out:
            self._worked_out[key] = work(self, *arguments)
        return self._worked_out[key]

    # The rest of its day

    def stops(self, hauls: Hauls) -> list[Stop]:
        unloadings = [
            Stop(load.haul, Action.UNLOAD, load.destination_id, load.loaded_kg) for load in self.cargo
        ]
        return [*unloadings, *stops_of(hauls, self.loads)]

    def itinerary(self, hauls: Hauls | None = None) -> Itinerary:
        """Times for the planned route, or for other hauls in its place."""
        hauls = self.planned if hauls is None else hauls
        if hauls not in self._itineraries:
            self._itineraries[hauls] = schedule(self.network, self.outset, self.stops(hauls), self.home)
        return self._itineraries[hauls]

    @cached_property
    def outset(self) -> Outset:
        shift = self.shift
        on_board = sum(load.loaded_kg for load in self.cargo)
        free = max(self.now_min, shift.expected_min or 0, self.starts_min if shift.since_min is None else 0)
        if self.driving:
            arrival = max(free, self.due_arrival_min)
            return Outset(self.site, arrival, arrival, on_board, "")
        given = self.briefed_stops
        return Outset(self.site, self._ready_since_min, free, on_board, given[0].id if given else "")

    @property
    def due_arrival_min(self) -> int:
        """When the latest drive should end, or should have ended, at the usual pace."""
        drive = self.shift.journey[-1]
        return (
            int(drive["left_min"]) + self.network.roads.between(drive["origin"], drive["destination"]).minutes
        )

    @property
    def _ready_since_min(self) -> int:
        since = self.starts_min if self.shift.since_min is None else self.shift.since_min
        return max(since, self.shift.next_stop_since_min or 0)

    # Its state

    @cached_property
    def state(self) -> State:
        if not self.in_service:
            return State.OUT_OF_SERVICE
        if not self.on_duty:
            return State.SIGNED_OFF
        if self.driving:
            return State.DRIVING_LOADED if self.cargo else State.DRIVING_EMPTY
        first = self.itinerary().visits[0]
        at_job = first.stop.action != Action.GO and first.stop.site == self.site
        can_start = first.start_min <= self.now_min and (not first.closed or self._may_unload(first.stop))
        return State.WORKING if at_job and can_start else State.STANDING

    @property
    def committed(self) -> Hauls:
        """The planned hauls that a replan may not touch: the one being loaded, or all of a pinned route."""
        if self.shift.pinned:
            return self.planned
        return self.planned[:1] if self.state == State.WORKING and not self.cargo else ()

    @property
    def plannable(self) -> bool:
        return self.on_duty and not self.shift.pinned and not self.stranded

    @property
    def has_worked(self) -> bool:
        return bool(self.shift.journey or self.loads)

    @cached_property
    def stranded(self) -> list[Load]:
        """Cargo that will not be delivered unless the dispatcher settles it."""
        if not (self.on_duty and self.cargo):
            return self.cargo
        visits = zip(self.cargo, self.itinerary().visits, strict=False)
        return [load for load, visit in visits if visit.closed and not load.deliver_anyway]

    @cached_property
    def due_min(self) -> int | None:
        """When its next report should come, at the usual pace. None if it has nothing to do."""
        first = self.itinerary().visits[0]
        if not self.on_duty:
            return None
        if self.driving:
            return self.due_arrival_min
        if first.stop.action == Action.GO or self.stranded:
            return None
        if first.stop.site == self.site:
            return first.start_min + self.network.sites[self.site].service_min
        # A truck that would only wait at its next stop loses nothing by leaving later.
        return max(self._ready_since_min, first.opens_min - first.travel_min)

    @property
    def late_min(self) -> int:
        """How far behind its next report is, counting a delay that the driver has announced."""
        return (
            0
            if self.due_min is None
            else max(0, max(self.now_min, self.shift.expected_min or 0) - self.due_min)
        )

    @property
    def basis(self) -> str:
        """Changes whenever a route that was planned for this truck may no longer make sense."""
        return repr((self.site, sorted(self.loads), len(self.cargo), self.committed, self.plannable))

    def _may_unload(self, stop: Stop) -> bool:
        return stop.action == Action.UNLOAD and self.loads[stop.haul].deliver_anyway

    # Its driver

    @property
    def due_stops(self) -> list[Stop]:
        """What the driver should have, by the current plan."""
        return self.stops(self.planned)

    @property
    def briefed_stops(self) -> list[Stop]:
        return self._remaining(self.shift.briefing)

    @property
    def acknowledged_stops(self) -> list[Stop]:
        return self._remaining(self.shift.acknowledged)

    @property
    def delivery(self) -> Delivery:
        if self.on_duty and self.briefed_stops != self.due_stops:
            return Delivery.HELD
        acknowledged = self.shift.acknowledged_id == self.shift.briefing_id or not self.on_duty
        return Delivery.ACKNOWLEDGED if acknowledged else Delivery.SENT

    @property
    def shown_stops(self) -> list[Stop]:
        """The phone's list: the briefing, led by wherever the truck is heading and ending at home."""
        if not self.on_duty:
            return []
        stops = self.briefed_stops
        if self.driving and not (stops and stops[0].site == self.site):
            unloading = [stop for stop in self.stops(()) if stop.site == self.site]
            heading = unloading[0] if unloading else Stop.going_to(self.site)
            stops = [heading, *(stop for stop in stops if stop != heading)]
        last_site = stops[-1].site if stops else self.site
        return stops if last_site == self.home else [*stops, Stop.going_to(self.home)]

    def _remaining(self, briefing: Briefing | None) -> list[Stop]:
        """The stops not yet done, with the real weight in place of the planned one for cargo on board."""
        remaining = []
        for stop_id, kg in briefing.stops if briefing else []:
            stop = Stop.parse(stop_id, kg)
            load = self.loads.get(stop.haul)
            if not is_done(stop, load):
                remaining.append(stop._replace(kg=load.loaded_kg) if load else stop)
        return remaining
