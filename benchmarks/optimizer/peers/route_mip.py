"""Single trips as an exact MIP over every route, for HiGHS and CP-SAT.

An integer for each group of like trucks and each route says how many drive it, and a load for each group
and lane is limited by those hauls.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from benchmarks.optimizer.peers.linear import Linear
from benchmarks.optimizer.peers.loads import all_lanes, cost_per_kg, like_trucks, limit_quantities
from benchmarks.optimizer.peers.tours import Step, to_routes
from optimizer import Problem, Routes, Truck, evaluate

Trip = tuple[int, ...]  # positions in the list of lanes


class RouteMip:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.model = problem, Linear()
        self.lanes, self.groups = list(all_lanes(problem)), like_trucks(problem)
        quantities = [record.kg for record in problem.needs] + [stock.kg for stock in problem.stocks]
        self.unit_kg = math.gcd(*quantities, *(truck.capacity_kg for truck in problem.trucks)) or 1
        # Variables, by group and trip, and by group and lane.
        self.trips: dict[tuple[int, Trip], int] = {}
        self.loads: dict[tuple[int, int], int] = {}
        for group in range(len(self.groups)):
            self._add_group(group)
        weighed = {load: self.lanes[lane] for (_, lane), load in self.loads.items()}
        limit_quantities(problem, self.model, weighed, self.unit_kg)

    def routes_of(self, values: Sequence[float]) -> Routes:
        """A haul that would carry nothing is left out."""
        left_kg = {key: round(values[load] * self.unit_kg) for key, load in self.loads.items()}
        idle, tours = [list(trucks) for trucks in self.groups], {}
        for (group, trip), variable in self.trips.items():
            for _ in range(round(values[variable])):
                truck, lanes = idle[group].pop(), [lane for lane in trip if left_kg[group, lane] > 0]
                for lane in lanes:
                    left_kg[group, lane] -= truck.capacity_kg
                tours[truck] = [Step(lane, is_loading) for lane in lanes for is_loading in (True, False)]
        return to_routes(self.problem, self.lanes, tours)

    def _add_group(self, group: int) -> None:
        problem, model, truck, size = self.problem, self.model, self.groups[group][0], len(self.groups[group])
        drivers, carriers = {}, defaultdict(list)
        for trip, cost in self._priced_trips(truck):
            self.trips[group, trip] = variable = model.variable(cost, size, is_integer=True)
            drivers[variable] = 1
            for number in trip:
                carriers[number].append(variable)
        model.limit(drivers, size)
        for number, trips in carriers.items():
            lane = self.lanes[number]
            per_kg = cost_per_kg(problem, truck, lane, problem.charged_km.item(lane.leg(problem)))
            self.loads[group, number] = load = model.variable(per_kg * self.unit_kg, lane.kg // self.unit_kg)
            room = min(truck.capacity_kg, lane.kg) // self.unit_kg
            model.limit({load: 1} | dict.fromkeys(trips, -room), 0)

    def _priced_trips(self, truck: Truck) -> Iterator[tuple[Trip, float]]:
        """Every trip that keeps the rules, with what it costs over standing idle, its loads apart."""
        alone = replace(self.problem, trucks=(replace(truck, cost_per_tonne_km=0.0),))
        lanes, idle_cost = self.lanes, evaluate(alone, {}).cost
        material = [n for n, lane in enumerate(lanes) if lane.stock_id is None]
        goods = [n for n, lane in enumerate(lanes) if lane.stock_id and lane.destination.id == truck.home]
        trips: list[Trip] = [(lane,) for lane in material + goods]
        trips += [(m, g) for m in material for g in goods if lanes[m].destination is lanes[g].origin]
        for trip in trips:
            evaluation = evaluate(alone, {truck.id: [replace(lanes[n], kg=1).haul(alone) for n in trip]})
            if not evaluation.violations:
                yield trip, evaluation.cost - idle_cost
