"""Translate between the problem's ids and the kernels' arrays."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from optimizer.kernels.tables import (
    LANE,
    LEG,
    MAX_HAULS,
    NEVER,
    NONE,
    QUANTITY,
    ROUTE,
    SITE,
    TRUCK,
    Start,
    Tables,
)
from optimizer.model import Haul, Lane, Problem, Routes, Site, Truck


class Encoding:
    """Trucks are reordered so that like ones are neighbours, and lanes that can carry nothing are dropped."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.trucks = sorted(problem.trucks, key=self._likeness)
        self.lanes = sorted(filter(self._is_usable, problem.lanes.values()), key=self._ends)
        self.lane_index = {(lane.origin, lane.destination): index for index, lane in enumerate(self.lanes)}
        self.tables = self._tables()
        deadlines = {truck.shift_end_min for truck in self.trucks} | {s.closes_min for s in problem.sites}
        if deadlines == {None}:
            _count_hauls_for_minutes(self.tables)

    def start(self, routes: Routes, change_cost: float) -> Start:
        """Encode a starting plan, less any hauls that are no longer wanted."""
        encoded, kg = idle_routes(len(self.trucks)), np.zeros((len(self.trucks), MAX_HAULS), int)
        for index, truck in enumerate(self.trucks):
            hauls = routes.get(truck.id, ())
            usable = [h for h in hauls if (h.origin, h.destination) in self.lane_index][:MAX_HAULS]
            lanes = [self.lane_index[haul.origin, haul.destination] for haul in usable]
            loads = [int(min(max(haul.kg, 1), truck.capacity_kg)) for haul in usable]
            encoded["count"][index], encoded["lanes"][index, : len(lanes)] = len(lanes), lanes
            encoded["kept"][index] = change_cost > 0 and loads == [haul.kg for haul in hauls]
            kg[index, : len(usable)] = loads
        return Start(encoded, kg, float(change_cost))

    def decode(self, routes: np.ndarray, kg: np.ndarray) -> dict[str, tuple[Haul, ...]]:
        """Name the hauls of each working truck, in the problem's order of trucks."""
        hauls = {}
        for index in np.flatnonzero(routes["count"]):
            lanes = (self.lanes[lane] for lane in routes["lanes"][index, : routes["count"][index]].tolist())
            hauls[self.trucks[index].id] = tuple(
                Haul(lane.origin, lane.destination, load)
                for lane, load in zip(lanes, kg[index].tolist(), strict=False)
            )
        return {truck.id: hauls[truck.id] for truck in self.problem.trucks if truck.id in hauls}

    def _tables(self) -> Tables:
        problem = self.problem
        quantities = [(need.kg, problem.loss_per_kg(need)) for need in problem.needs]
        quantities += [(stock.kg, 0.0) for stock in problem.stocks]
        numbers = {quantity: index for index, quantity in enumerate((*problem.needs, *problem.stocks))}
        lanes = np.array([self._lane_row(lane, numbers) for lane in self.lanes], LANE)
        return Tables(
            legs=_legs(problem, lanes),
            sites=_sites(problem, lanes),
            lanes=lanes,
            quantities=np.array(quantities, QUANTITY),
            trucks=np.array([self._truck_row(truck) for truck in self.trucks], TRUCK),
            needs=len(problem.needs),
            one_trip=bool(problem.one_trip),
        )

    def _lane_row(self, lane: Lane, numbers: Mapping[Any, int]) -> tuple[float, ...]:
        ends, stock = self._ends(lane), numbers[lane.stock] if lane.stock else NONE
        return *ends, numbers[lane.need], stock, self.problem.charged_km[ends], *self._times(lane)

    def _truck_row(self, truck: Truck) -> tuple[float, ...]:
        index = self.problem.site_index
        return (
            index[truck.start or truck.home],
            index[truck.home],
            truck.capacity_kg,
            truck.efficiency * truck.cost_per_km,
            truck.efficiency * truck.cost_per_tonne_km / 1000,
            truck.wage,
            truck.available_min,
            NEVER if truck.shift_end_min is None else truck.shift_end_min,
        )

    def _likeness(self, truck: Truck) -> tuple[float, ...]:
        start, home, capacity_kg, per_km, per_kg_km, wage, available_min, end_min = self._truck_row(truck)
        return home, start, end_min, capacity_kg, available_min, per_km, per_kg_km, wage

    def _ends(self, lane: Lane) -> tuple[int, int]:
        return self.problem.site_index[lane.origin], self.problem.site_index[lane.destination]

    def _times(self, lane: Lane) -> tuple[int, int, int, int]:
        """The four times of a LANE record."""
        origin, destination = self.problem.site(lane.origin), self.problem.site(lane.destination)
        to_gate_min = origin.service_min + int(self.problem.minutes[self._ends(lane)])
        return (
            max(origin.opens_min, lane.ready_min),
            min(_closes_min(origin), _closes_min(destination) - to_gate_min),
            to_gate_min + destination.service_min,
            destination.opens_min + destination.service_min,
        )

    def _is_usable(self, lane: Lane) -> bool:
        first_min, last_min, _, _ = self._times(lane)
        destination = self.problem.site(lane.destination)
        return (
            lane.most_kg > 0 and first_min <= last_min and destination.opens_min <= _closes_min(destination)
        )


def _legs(problem: Problem, lanes: np.ndarray) -> np.ndarray:
    legs = np.zeros((len(problem.sites),) * 2, LEG)
    legs["km"], legs["minutes"], legs["lane"] = problem.charged_km, problem.minutes, NONE
    legs["lane"][lanes["origin"], lanes["destination"]] = np.arange(len(lanes))
    return legs


def _sites(problem: Problem, lanes: np.ndarray) -> np.ndarray:
    sites = np.zeros(len(problem.sites), SITE)
    bounds = np.searchsorted(lanes["origin"], np.arange(len(sites) + 1))
    sites["first_lane"], sites["end_lane"], sites["first_min"] = bounds[:-1], bounds[1:], NEVER
    np.minimum.at(sites["first_min"], lanes["origin"], lanes["first_min"])
    np.maximum.at(sites["last_min"], lanes["origin"], lanes["last_min"])
    return sites


def _count_hauls_for_minutes(tables: Tables) -> None:
    """With no deadline anywhere, times would only multiply the labels that pricing has to follow."""
    tables.legs["minutes"] = tables.trucks["available_min"] = tables.sites["first_min"] = 0
    tables.lanes["first_min"] = tables.lanes["done_min"] = 0
    tables.lanes["busy_min"] = 1


def _closes_min(site: Site) -> int:
    return NEVER if site.closes_min is None else site.closes_min


def idle_routes(trucks: int) -> np.ndarray:
    routes = np.zeros(trucks, ROUTE)
    routes["truck"] = np.arange(trucks)
    return routes


def hauls_of(routes: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For every haul: the index of its route, its position there, and its lane."""
    route, position = np.nonzero(np.arange(routes["count"].max(initial=0)) < routes["count"][:, None])
    return route, position, routes["lanes"][route, position]
