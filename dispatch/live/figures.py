"""What a whole day comes to: what has happened, plus what is planned."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from dispatch.live.day import LiveDay
from dispatch.live.itinerary import leg_cost
from dispatch.live.ledger import Key, key_of, need_key
from dispatch.live.stops import Hauls, Routes, kg_by_lane
from dispatch.live.truck import LiveTruck


@dataclass
class Figures:
    revenue: float = 0.0
    cost: float = 0.0
    # Costs, plus the value of each tonne that will not arrive and the penalty for it. Lower is better.
    objective: float = 0.0
    # Wanted = delivered + on board + stranded + planned + unserved. Excess is on top.
    wanted_kg: int = 0
    delivered_kg: int = 0
    on_board_kg: int = 0
    stranded_kg: int = 0
    planned_kg: int = 0
    unserved_kg: int = 0
    excess_kg: int = 0
    km: float = 0.0
    empty_km: float = 0.0
    trucks_in_use: int = 0

    @property
    def profit(self) -> float:
        return self.revenue - self.cost


@dataclass(frozen=True)
class Coverage:
    """How one demand or order is met."""

    delivered_kg: int
    on_board_kg: int
    stranded_kg: int
    planned_kg: int
    unserved_kg: int


def figures(live: LiveDay, routes: Routes | None = None) -> Figures:
    """Price the current plan, or `routes` in its place."""
    routes = live.routes if routes is None else routes
    total = Figures(excess_kg=sum(live.ledger.excess_kg().values()))
    for truck in live.trucks.values():
        hauls = routes[truck.id]
        share = truck_figures(truck) if hauls == truck.planned else truck.once(_share, hauls)
        total.cost += share.cost
        total.km += share.km
        total.empty_km += share.empty_km
        total.trucks_in_use += share.trucks_in_use
    total.objective = total.cost
    covered = coverage(live, routes)
    for need in live.ledger.needs():
        parts = covered[key_of(need)]
        lost_kg = parts.unserved_kg + parts.stranded_kg
        total.revenue += need.value_per_tonne * (need.total_kg - lost_kg) / 1000
        total.objective += (need.value_per_tonne + live.day.shortfall_per_tonne) * lost_kg / 1000
        total.wanted_kg += need.total_kg
        for name, kg in vars(parts).items():
            setattr(total, name, getattr(total, name) + kg)
    return total


def truck_figures(truck: LiveTruck) -> Figures:
    """One truck's share of the cost and the km."""
    return truck.once_for_all_times(_share)


def coverage(live: LiveDay, routes: Routes | None = None) -> dict[Key, Coverage]:
    planned: Counter[Key] = Counter()
    hauls = chain.from_iterable((live.routes if routes is None else routes).values())
    for lane, kg in kg_by_lane(hauls).items():
        planned[need_key(live.network, *lane)] += kg
    stranded: Counter[Key] = Counter()
    for truck in live.trucks.values():
        for load in truck.stranded:
            stranded[need_key(live.network, load.origin_id, load.destination_id)] += load.loaded_kg
    ledger, covered = live.ledger, {}
    for need in ledger.needs():
        key = key_of(need)
        parts = ledger.delivered[key], ledger.on_board[key] - stranded[key], stranded[key], planned[key]
        covered[key] = Coverage(*_fill(need.total_kg, parts))
    return covered


def _fill(wanted_kg: int, parts: tuple[int, ...]) -> Iterator[int]:
    """Each part as far as it is still wanted, and then what remains."""
    for kg in parts:
        counted = min(kg, wanted_kg)
        wanted_kg -= counted
        yield counted
    yield wanted_kg


def _share(truck: LiveTruck, hauls: Hauls | None = None) -> Figures:
    hauls = truck.planned if hauls is None else hauls
    total = Figures()
    legs = [(drive["origin"], drive["destination"], drive["kg"]) for drive in truck.shift.journey]
    if truck.on_duty:
        legs += [
            (visit.origin, visit.stop.site, visit.on_board_kg) for visit in truck.itinerary(hauls).visits
        ]
    for origin, destination, kg in legs:
        road = truck.network.roads.between(origin, destination)
        total.cost += leg_cost(truck.shift.truck, road, kg)
        total.km += road.km
        total.empty_km += 0 if kg else road.km
    if truck.has_worked or hauls:
        total.cost += truck.shift.truck.wage
        total.trucks_in_use += 1
    return total
