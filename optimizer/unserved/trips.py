"""Try one load as a trip of its own, on every kind of truck at once."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from optimizer.model import Demand, Need, Problem, Routes
from optimizer.unserved.gates import limit
from optimizer.unserved.reasons import Reason
from optimizer.unserved.timing import Timing, Trip


class Fleet:
    """The trucks as columns, with like trucks counted once."""

    def __init__(self, problem: Problem, routes: Routes) -> None:
        trucks = [*dict.fromkeys(replace(t, id="") for t in problem.trucks if t.capacity_kg > 0)]
        self.problem, self.trucks, self.timing = problem, trucks, Timing(problem, routes, trucks)
        self.start, self.home = self.timing.start, self.timing.home
        self.capacity_kg = np.array([t.capacity_kg for t in trucks], dtype=float)
        self.per_km = np.array([t.efficiency * t.cost_per_km for t in trucks])
        self.per_kg_km = np.array([t.efficiency * t.cost_per_tonne_km / 1000 for t in trucks])
        self.per_kg = np.array([t.cost_per_tonne / 1000 for t in trucks])
        self.wage = np.array([t.wage for t in trucks], dtype=float)
        self.idle_km = problem.charged_km[self.start, self.home]
        self._carriers = lru_cache(maxsize=None)(self._find_carriers)
        self._suited = lru_cache(maxsize=1024)(self._find_suited)

    def judge(self, need: Need, origin: str, ready_min: int, kg: int) -> Reason:
        problem, timing = self.problem, self.timing
        if kg < (least_kg := problem.least_haul_kg(need)):
            return Reason.BELOW_MIN_HAUL
        trip = Trip(need, problem.site_index[origin], problem.site_index[need.destination], ready_min)
        first, last = problem.sites[trip.origin], problem.sites[trip.destination]
        most_kg = min(limit(first.max_capacity_kg), limit(last.max_capacity_kg))
        if (suited := self._suited(need.product, least_kg, most_kg)) is None:
            return Reason.NO_TRUCK if self.trucks else Reason.OUT_OF_REACH
        if problem.one_trip and isinstance(need, Demand):
            suited = suited & (self.home == trip.destination)
        if not timing.allows(trip, suited, queues=False):
            return Reason.OUT_OF_REACH
        pays = suited & self._pays(trip, kg)
        if timing.allows(trip, pays, queues=True):
            return Reason.FLEET_FULL
        has_bays = (first.bays, last.bays) != (None, None)
        return Reason.NO_BAY if has_bays and timing.allows(trip, pays, queues=False) else Reason.NOT_WORTH_IT

    def _find_suited(self, product: str, least_kg: int, most_kg: int) -> np.ndarray | None:
        suited = self._carriers(product) & (least_kg <= self.capacity_kg) & (self.capacity_kg <= most_kg)
        return suited if suited.any() else None

    def _find_carriers(self, product: str) -> np.ndarray:
        return np.array([t.products is None or product in t.products for t in self.trucks], dtype=bool)

    def _pays(self, trip: Trip, kg: int) -> np.ndarray:
        km, load_kg = self.problem.charged_km, np.minimum(self.capacity_kg, kg)
        loaded_km = km.item(trip.origin, trip.destination)
        detour = km[:, trip.origin][self.start] + loaded_km + km[trip.destination][self.home] - self.idle_km
        cost = self.wage + detour * self.per_km + loaded_km * load_kg * self.per_kg_km + load_kg * self.per_kg
        return cost < load_kg * self.problem.loss_per_kg(trip.need)
