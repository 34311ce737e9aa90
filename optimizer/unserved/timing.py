"""Whether any truck could keep the times of a trip that is its only work."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from optimizer.evaluation import evaluate
from optimizer.evaluation.bays import stays_at_bays
from optimizer.model import Need, Problem, Routes, Span, Truck
from optimizer.unserved.gates import Gate, limit


class Trip(NamedTuple):
    need: Need
    origin: int
    destination: int
    ready_min: int


class _Call(NamedTuple):
    gate: Gate
    first_min: int
    last_min: int


class Timing:
    """Rules out most trucks at once by ignoring breaks, then follows the rest until one is in time."""

    def __init__(self, problem: Problem, routes: Routes, trucks: Sequence[Truck]) -> None:
        self.problem, self.routes, self.trucks = problem, routes, trucks
        self.start = np.array([problem.site_index[t.start or t.home] for t in trucks], dtype=int)
        self.home = np.array([problem.site_index[t.home] for t in trucks], dtype=int)
        self.available_min = np.array([t.available_min for t in trucks], dtype=int)
        self.shift_end_min = np.array([limit(t.shift_end_min) for t in trucks], dtype=int)
        shifts: dict[tuple[object, ...], int] = {}
        keys = ((t.start, t.home, t.available_min, t.shift_end_min, t.driven_min) for t in trucks)
        self.twin = np.array([shifts.setdefault(key, n) for n, key in enumerate(keys)], dtype=int)
        self._gates: dict[tuple[int, bool], Gate] = {}
        self._soonest: dict[int, int] = {}

    def allows(self, trip: Trip, chosen: np.ndarray, *, queues: bool) -> bool:
        """With `queues`, a truck also waits for a bay that the plan leaves free."""
        if not chosen[first := int(chosen.argmax())]:
            return False
        load = self._call(trip.origin, queues, trip.ready_min, None)
        unload = self._call(trip.destination, queues, trip.need.from_min, trip.need.due_min)
        if (done_min := self._soonest_done(trip, load, unload)) is None:
            return False
        if self._is_in_time(first, trip, load, unload):
            return True
        hopeful = self.twin[chosen & self._might_be_in_time(trip, load, unload, done_min)]
        return any(self._is_in_time(truck, trip, load, unload) for truck in set(hopeful.tolist()))

    def _soonest_done(self, trip: Trip, load: _Call, unload: _Call) -> int | None:
        """When the first truck to reach the origin could have unloaded, or None if even it is too late."""
        if trip.origin not in self._soonest:
            self._soonest[trip.origin] = int(self._arrivals(trip.origin).min())
        loading = load.gate.next_begin(max(self._soonest[trip.origin], load.first_min))
        arrival = loading + load.gate.service_min + self.problem.minutes.item(trip.origin, trip.destination)
        unloading = unload.gate.next_begin(max(arrival, unload.first_min))
        is_late = loading > load.last_min or unloading > unload.last_min
        return None if is_late else unloading + unload.gate.service_min

    def _might_be_in_time(self, trip: Trip, load: _Call, unload: _Call, done_min: int) -> np.ndarray:
        minutes, loading = self.problem.minutes, self._arrivals(trip.origin)
        unloading = loading + (load.gate.service_min + minutes[trip.origin, trip.destination])
        home_min = (
            np.maximum(unloading + unload.gate.service_min, done_min) + minutes[trip.destination][self.home]
        )
        return (loading <= load.last_min) & (unloading <= unload.last_min) & (home_min <= self.shift_end_min)

    def _arrivals(self, site: int) -> np.ndarray:
        return self.available_min + self.problem.minutes[:, site][self.start]

    def _is_in_time(self, position: int, trip: Trip, load: _Call, unload: _Call) -> bool:
        truck, leg_min = self.trucks[position], self.problem.minutes.item
        out_min = leg_min(self.start.item(position), trip.origin)
        back_min = leg_min(trip.destination, self.home.item(position))
        for loaded in self._serve(truck.available_min, truck.driven_min, out_min, load):
            for unloaded in self._serve(*loaded, leg_min(trip.origin, trip.destination), unload):
                if self._arrival(*unloaded, back_min) <= limit(truck.shift_end_min):
                    return True
        return False

    def _serve(self, clock: int, driven_min: int, leg_min: int, call: _Call) -> Iterator[tuple[int, int]]:
        """The clock, and the driving since a break, after each way to make a stop that is worth trying."""
        gate, rule = call.gate, self.problem.breaks
        begin = gate.next_begin(max(self._arrival(clock, driven_min, leg_min), call.first_min))
        while begin <= call.last_min:
            left_min = 0
            if rule:
                breaks, odd_min = divmod(begin - clock - leg_min, rule.minutes)
                left_min = max(driven_min + leg_min - breaks * rule.after_driving_min, 0)
            yield begin + gate.service_min, left_min
            if not (rule and left_min):
                return
            # Stretching a wait into one more break can save a whole one later.
            begin = gate.next_begin(begin + rule.minutes - odd_min)

    def _arrival(self, clock: int, driven_min: int, leg_min: int) -> int:
        if (rule := self.problem.breaks) is None:
            return clock + leg_min
        return clock + leg_min + max((driven_min + leg_min - 1) // rule.after_driving_min, 0) * rule.minutes

    def _call(self, position: int, queues: bool, first_min: int, due_min: int | None) -> _Call:
        site = self.problem.sites[position]
        if (position, queues) not in self._gates:
            stays = self._stays[site.id] if queues and site.bays is not None else None
            self._gates[position, queues] = Gate(site, stays)
        last_min = min(limit(site.closes_min), limit(due_min))
        return _Call(self._gates[position, queues], max(first_min, site.opens_min), last_min)

    @cached_property
    def _stays(self) -> dict[str, list[Span]]:
        return stays_at_bays(self.problem, evaluate(self.problem, self.routes).schedules)
