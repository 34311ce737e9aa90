"""Try one load as a trip of its own, on every kind of truck at once."""

from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from optimizer.evaluation import evaluate
from optimizer.evaluation.bays import stays_at_bays
from optimizer.model import Demand, Need, Problem, Routes, Span
from optimizer.unserved.gates import NO_LIMIT, Gate, limit
from optimizer.unserved.reasons import Reason


class _Trip(NamedTuple):
    need: Need
    origin: int
    destination: int
    ready_min: int


class _Progress(NamedTuple):
    """Trucks after a stop, a column each. With breaks each stop adds an axis: to rest there or not."""

    clock: np.ndarray  # past every limit for a truck that came too late
    driven_min: np.ndarray


class Fleet:
    """The trucks as columns, with like trucks counted once."""

    def __init__(self, problem: Problem, routes: Routes) -> None:
        self.problem, self.routes = problem, routes
        self.trucks = trucks = [
            *dict.fromkeys(replace(t, id="") for t in problem.trucks if t.capacity_kg > 0)
        ]
        self.start = np.array([problem.site_index[t.start or t.home] for t in trucks], dtype=int)
        self.home = np.array([problem.site_index[t.home] for t in trucks], dtype=int)
        self.available_min = np.array([t.available_min for t in trucks], dtype=int)
        self.driven_min = np.array([t.driven_min for t in trucks], dtype=int)
        self.shift_end_min = np.array([limit(t.shift_end_min) for t in trucks], dtype=int)
        self.capacity_kg = np.array([t.capacity_kg for t in trucks], dtype=int)
        self.per_km = np.array([t.efficiency * t.cost_per_km for t in trucks])
        self.per_kg_km = np.array([t.efficiency * t.cost_per_tonne_km / 1000 for t in trucks])
        self.per_kg = np.array([t.cost_per_tonne / 1000 for t in trucks])
        self.wage = np.array([t.wage for t in trucks])
        self.idle_km = problem.charged_km[self.start, self.home]
        self._carriers: dict[str, np.ndarray] = {}
        self._gates: dict[tuple[int, bool], Gate] = {}

    def judge(self, need: Need, origin: str, ready_min: int, kg: int) -> Reason:
        index = self.problem.site_index
        trip = _Trip(need, index[origin], index[need.destination], ready_min)
        if kg < self.problem.least_haul_kg(need):
            return Reason.BELOW_MIN_HAUL
        suited = self._suited(trip)
        if not suited.any():
            return Reason.NO_TRUCK if self.trucks else Reason.OUT_OF_REACH
        pays = suited & self._pays(trip, kg)
        if self._any_in_time(trip, pays, queues=True):
            return Reason.FLEET_FULL
        if self._counts_bays(trip) and self._any_in_time(trip, pays, queues=False):
            return Reason.NO_BAY
        is_in_reach = self._any_in_time(trip, suited & ~pays, queues=False)
        return Reason.NOT_WORTH_IT if is_in_reach else Reason.OUT_OF_REACH

    def _suited(self, trip: _Trip) -> np.ndarray:
        problem, product, capacity_kg = self.problem, trip.need.product, self.capacity_kg
        if product not in self._carriers:
            may_carry = [t.products is None or product in t.products for t in self.trucks]
            self._carriers[product] = np.array(may_carry, dtype=bool)
        most_kg = min(limit(problem.sites[site].max_capacity_kg) for site in (trip.origin, trip.destination))
        fits = (problem.least_haul_kg(trip.need) <= capacity_kg) & (capacity_kg <= most_kg)
        return self._carriers[product] & fits

    def _pays(self, trip: _Trip, kg: int) -> np.ndarray:
        km, load_kg = self.problem.charged_km, np.minimum(self.capacity_kg, kg)
        loaded_km = km.item(trip.origin, trip.destination)
        detour = km[:, trip.origin][self.start] + loaded_km + km[trip.destination][self.home] - self.idle_km
        cost = self.wage + detour * self.per_km + loaded_km * load_kg * self.per_kg_km + load_kg * self.per_kg
        return cost < load_kg * self.problem.loss_per_kg(trip.need)

    def _counts_bays(self, trip: _Trip) -> bool:
        return any(self.problem.sites[site].bays is not None for site in (trip.origin, trip.destination))

    def _any_in_time(self, trip: _Trip, chosen: np.ndarray, *, queues: bool) -> bool:
        """Could one of the chosen trucks keep every time? With `queues`, it also waits for bays."""
        minutes, need = self.problem.minutes, trip.need
        if self.problem.one_trip and isinstance(need, Demand):
            chosen = chosen & (self.home == trip.destination)
        [trucks] = chosen.nonzero()
        if not len(trucks):
            return False
        progress = _Progress(self.available_min[trucks], self.driven_min[trucks])
        for site, leg_min, earliest_min, due_min in (
            (trip.origin, minutes[:, trip.origin][self.start[trucks]], trip.ready_min, None),
            (trip.destination, minutes[trip.origin, trip.destination], need.from_min, need.due_min),
        ):
            progress = self._serve(progress, leg_min, self._gate(site, queues), earliest_min, due_min)
        home_min = self._arrival(progress, minutes[trip.destination][self.home[trucks]])
        return bool((home_min <= self.shift_end_min[trucks]).any())

    def _arrival(self, progress: _Progress, leg_min: np.ndarray) -> np.ndarray:
        if (rule := self.problem.breaks) is None:
            return progress.clock + leg_min
        breaks = np.maximum((progress.driven_min + (leg_min - 1)) // rule.after_driving_min, 0)
        return progress.clock + leg_min + breaks * rule.minutes

    def _serve(
        self, progress: _Progress, leg_min: np.ndarray, gate: Gate, earliest_min: int, due_min: int | None
    ) -> _Progress:
        begin = gate.next_begin(self._arrival(progress, leg_min), earliest_min)
        driven_min = progress.driven_min
        if rule := self.problem.breaks:
            # Stretching a wait into one more break can save a whole one later.
            nonstop = progress.clock + leg_min
            rested = gate.next_begin(begin + rule.minutes - (begin - nonstop) % rule.minutes, earliest_min)
            begin = np.array([begin, rested])
            driven_min = driven_min + leg_min - (begin - nonstop) // rule.minutes * rule.after_driving_min
            driven_min = np.maximum(driven_min, 0)
        is_late = begin > min(gate.closes_min, limit(due_min))
        return _Progress(np.where(is_late, 2 * NO_LIMIT, begin + gate.service_min), driven_min)

    def _gate(self, position: int, queues: bool) -> Gate:
        if (position, queues) not in self._gates:
            site = self.problem.sites[position]
            stays = self._stays[site.id] if queues and site.bays is not None else None
            self._gates[position, queues] = Gate(site, stays)
        return self._gates[position, queues]

    @cached_property
    def _stays(self) -> dict[str, list[Span]]:
        return stays_at_bays(self.problem, evaluate(self.problem, self.routes).schedules)
