"""Say why a plan leaves each quantity unserved."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from optimizer.evaluation import moved_kg
from optimizer.model import Demand, Lane, Order, Problem, Routes, Stock


class Reason(StrEnum):
    NO_STOCK = "no_stock"  # no producer has the goods left
    OUT_OF_REACH = "out_of_reach"  # closed, or too far for any shift, even for a truck with no other work
    FLEET_FULL = "fleet_full"  # the trip would pay, but the trucks it would pay for have other work
    NOT_WORTH_IT = "not_worth_it"  # the trip costs more than leaving the load


@dataclass(frozen=True, slots=True)
class Unserved:
    site: str  # the depot, or the producer that ordered
    supplier: str | None  # None for a demand
    kg: int
    reason: Reason


def explain_unserved(problem: Problem, routes: Routes) -> list[Unserved]:
    """Split what a valid plan leaves unserved by reason, judging each load as a trip of its own."""
    moved = moved_kg(problem, routes)
    short = {need: need.kg - moved[need] for need in problem.needs if need.kg > moved[need]}
    if not short:
        return []
    fleet = _Fleet(problem)
    spare = {stock: stock.kg - moved[stock] for stock in problem.stocks}
    reasons: Counter[tuple[Demand | Order, Reason]] = Counter()
    for need, kg in short.items():
        lanes = [lane for lane in problem.lanes.values() if lane.need is need]
        for reason, part_kg in _split(fleet, lanes, kg, spare):
            reasons[need, reason] += part_kg
    return [
        Unserved(need.depot, None, kg, reason)
        if isinstance(need, Demand)
        else Unserved(need.producer, need.supplier, kg, reason)
        for (need, reason), kg in reasons.items()
        if kg
    ]


def _split(
    fleet: "_Fleet", lanes: list[Lane], kg: int, spare: dict[Stock, int]
) -> Iterator[tuple[Reason, int]]:
    """Set a need's shortfall against spare stock, the most usable first. Each kg of stock counts once."""

    def on_offer(lane: Lane) -> int:
        return min(kg, spare[lane.stock]) if lane.stock else kg

    usable_first = [Reason.FLEET_FULL, Reason.NOT_WORTH_IT, Reason.OUT_OF_REACH]
    verdicts = [(fleet.judge(lane, on_offer(lane)), lane) for lane in lanes if on_offer(lane) > 0]
    for reason, lane in sorted(verdicts, key=lambda verdict: usable_first.index(verdict[0])):
        part_kg = on_offer(lane)
        yield reason, part_kg
        kg -= part_kg
        if lane.stock:
            spare[lane.stock] -= part_kg
    yield Reason.NO_STOCK, kg


class _Fleet:
    """The trucks as columns, so that a trip can be tried on all of them at once."""

    def __init__(self, problem: Problem) -> None:
        trucks = [truck for truck in problem.trucks if truck.capacity_kg > 0]
        self.problem = problem
        self.start = np.array([problem.site_index[t.start or t.home] for t in trucks], dtype=int)
        self.home = np.array([problem.site_index[t.home] for t in trucks], dtype=int)
        self.available_min = np.array([t.available_min for t in trucks])
        self.shift_end_min = np.array([_limit(t.shift_end_min) for t in trucks])
        self.capacity_kg = np.array([t.capacity_kg for t in trucks])
        self.per_km = np.array([t.efficiency * t.cost_per_km for t in trucks])
        self.per_kg_km = np.array([t.efficiency * t.cost_per_tonne_km / 1000 for t in trucks])
        self.wage = np.array([t.wage for t in trucks])

    def judge(self, lane: Lane, kg: int) -> Reason:
        able = self._can_haul(lane)
        if not able.any():
            return Reason.OUT_OF_REACH
        load_kg = np.minimum(self.capacity_kg, kg)
        pays = self._trip_cost(lane, load_kg) < load_kg * self.problem.loss_per_kg(lane.need)
        return Reason.FLEET_FULL if (able & pays).any() else Reason.NOT_WORTH_IT

    def _can_haul(self, lane: Lane) -> np.ndarray:
        problem = self.problem
        able = np.ones(len(self.home), dtype=bool)
        here, clock = self.start, self.available_min
        for site_id, ready_min in (lane.origin, lane.ready_min), (lane.destination, 0):
            site, there = problem.site(site_id), np.full_like(here, problem.site_index[site_id])
            begin = np.maximum(clock + problem.minutes[here, there], max(site.opens_min, ready_min))
            able &= begin <= _limit(site.closes_min)
            here, clock = there, begin + site.service_min
        if problem.one_trip and lane.stock:
            able &= here == self.home
        return able & (clock + problem.minutes[here, self.home] <= self.shift_end_min)

    def _trip_cost(self, lane: Lane, load_kg: np.ndarray) -> np.ndarray:
        km, index = self.problem.charged_km, self.problem.site_index
        origin, destination = index[lane.origin], index[lane.destination]
        loaded_km = km[origin, destination]
        detour = km[self.start, origin] + loaded_km + km[destination, self.home] - km[self.start, self.home]
        return self.wage + detour * self.per_km + loaded_km * load_kg * self.per_kg_km


def _limit(minute: int | None) -> float:
    return math.inf if minute is None else minute
