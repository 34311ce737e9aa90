"""Price any plan and name each rule it breaks. Shares no code with the search, so it can check it."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from optimizer.model import Demand, Haul, Order, Problem, Routes, Stock, Truck


class Rule(StrEnum):
    UNKNOWN_TRUCK = "unknown_truck"
    UNKNOWN_LANE = "unknown_lane"
    CAPACITY = "capacity"
    CLOSED = "closed"
    SHIFT = "shift"
    ONE_TRIP = "one_trip"
    STOCK = "stock"
    DEMAND = "demand"
    ORDER = "order"


@dataclass(frozen=True, slots=True)
class Violation:
    truck: str | None  # None when the fleet as a whole moves too much
    rule: Rule
    message: str


class Visit(NamedTuple):
    """One loading or unloading, at the earliest times the rules allow."""

    site: str
    arrive_min: int
    begin_min: int
    leave_min: int


@dataclass(frozen=True, slots=True)
class Schedule:
    """One truck's day. Haul `n` is loaded at `visits[2 * n]` and unloaded at `visits[2 * n + 1]`."""

    visits: tuple[Visit, ...]
    home_min: int
    km: float
    cost: float


@dataclass(frozen=True, slots=True)
class Evaluation:
    objective: float
    cost: float
    revenue: float
    unserved_kg: int
    violations: tuple[Violation, ...]
    schedules: Mapping[str, Schedule]  # by truck id, idle trucks included

    @property
    def profit(self) -> float:
        return self.revenue - self.cost


def evaluate(problem: Problem, routes: Routes) -> Evaluation:
    """A broken rule is reported, never raised. What is delivered beyond a need earns nothing."""
    drives = {truck.id: _Drive(problem, truck) for truck in problem.trucks}
    schedules = {truck_id: drive.follow(routes.get(truck_id, ())) for truck_id, drive in drives.items()}
    moved = moved_kg(problem, routes)
    violations = [
        *(Violation(t, Rule.UNKNOWN_TRUCK, f"there is no truck {t}") for t in routes if t not in drives),
        *(violation for drive in drives.values() for violation in drive.violations),
        *_excesses(problem, moved),
    ]
    unserved = {need: max(need.kg - moved[need], 0) for need in problem.needs}
    cost = sum((schedule.cost for schedule in schedules.values()), 0.0)
    return Evaluation(
        objective=cost + sum(problem.loss_per_kg(need) * kg for need, kg in unserved.items()),
        cost=cost,
        revenue=sum(need.value_per_tonne * (need.kg - kg) for need, kg in unserved.items()) / 1000,
        unserved_kg=sum(unserved.values()),
        violations=tuple(violations),
        schedules=schedules,
    )


def moved_kg(problem: Problem, routes: Routes) -> Counter[Stock | Demand | Order]:
    """How much the fleet takes from each stock and brings to each need."""
    by_lane: Counter[tuple[str, str]] = Counter()
    for truck in problem.trucks:
        for haul in routes.get(truck.id, ()):
            by_lane[haul.origin, haul.destination] += haul.kg
    moved: Counter[Stock | Demand | Order] = Counter()
    for ends, kg in by_lane.items():
        if lane := problem.lanes.get(ends):
            moved[lane.need] += kg
            if lane.stock:
                moved[lane.stock] += kg
    return moved


def _excesses(problem: Problem, moved: Counter[Stock | Demand | Order]) -> Iterator[Violation]:
    limits: list[tuple[Stock | Demand | Order, Rule, str]] = [
        *((stock, Rule.STOCK, f"at {stock.producer}") for stock in problem.stocks),
        *((demand, Rule.DEMAND, f"at {demand.depot}") for demand in problem.demands),
        *((order, Rule.ORDER, f"from {order.supplier} to {order.producer}") for order in problem.orders),
    ]
    for quantity, rule, where in limits:
        if moved[quantity] > quantity.kg:
            message = f"{moved[quantity]} kg is hauled against the {rule} of {quantity.kg} kg {where}"
            yield Violation(None, rule, message)


class _Drive:
    """Follows one truck through its day, adding up the cost and noting what it does wrong."""

    def __init__(self, problem: Problem, truck: Truck) -> None:
        self.problem, self.truck = problem, truck
        self.here = problem.site_index[truck.start or truck.home]
        self.clock = truck.available_min
        self.km = self.cost = 0.0
        self.visits: list[Visit] = []
        self.violations: list[Violation] = []

    def follow(self, hauls: Sequence[Haul]) -> Schedule:
        truck = self.truck
        for haul in hauls:
            self._carry(haul)
        self._drive(truck.home, kg=0)
        if hauls:
            self.cost += truck.wage
            if truck.shift_end_min is not None and self.clock > truck.shift_end_min:
                self._broke(Rule.SHIFT, f"is home {self.clock - truck.shift_end_min} min after its shift")
            if self.problem.one_trip and not self._is_one_trip(hauls):
                self._broke(Rule.ONE_TRIP, "makes more than one trip from home to a producer and back")
        return Schedule(tuple(self.visits), self.clock, self.km, self.cost)

    def _carry(self, haul: Haul) -> None:
        lane = self.problem.lanes.get((haul.origin, haul.destination))
        if lane is None:
            self._broke(Rule.UNKNOWN_LANE, f"has nothing to haul from {haul.origin} to {haul.destination}")
            if not {haul.origin, haul.destination} <= self.problem.site_index.keys():
                return
        if not 1 <= haul.kg <= self.truck.capacity_kg or haul.kg % 1:
            self._broke(Rule.CAPACITY, f"carries {haul.kg} kg, not 1 to {self.truck.capacity_kg} whole kg")
        self._drive(haul.origin, kg=0)
        self._serve(ready_min=lane.ready_min if lane else 0)
        self._drive(haul.destination, haul.kg)
        self._serve(ready_min=0)

    def _drive(self, site_id: str, kg: int) -> None:
        problem, truck = self.problem, self.truck
        leg = self.here, problem.site_index[site_id]
        rate = truck.cost_per_km + truck.cost_per_tonne_km * kg / 1000
        self.cost += problem.charged_km.item(leg) * truck.efficiency * rate
        self.km += problem.km.item(leg)
        self.clock += int(problem.minutes.item(leg))
        self.here = leg[1]

    def _serve(self, ready_min: int) -> None:
        site = self.problem.sites[self.here]
        begin = max(self.clock, site.opens_min, ready_min)
        if site.closes_min is not None and begin > site.closes_min:
            self._broke(Rule.CLOSED, f"is served at {site.id} {begin - site.closes_min} min after it closes")
        self.visits.append(Visit(site.id, self.clock, begin, begin + site.service_min))
        self.clock = begin + site.service_min

    def _is_one_trip(self, hauls: Sequence[Haul]) -> bool:
        if len(hauls) == 1:
            lane = self.problem.lanes.get((hauls[0].origin, hauls[0].destination))
            return lane is None or lane.stock is None or lane.destination == self.truck.home
        first, last = hauls[0], hauls[-1]
        return len(hauls) == 2 and first.destination == last.origin and last.destination == self.truck.home

    def _broke(self, rule: Rule, what: str) -> None:
        self.violations.append(Violation(self.truck.id, rule, f"{self.truck.id} {what}"))
