"""Seeded problems of format 2. A seed always draws the same day, and `rules` says which features stay on."""

import random
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from optimizer import Breaks, Demand, Order, Problem, Site, Stock, Truck

# For each feature, the values that switch it off, by the part of the problem that holds them.
_OFF = {
    "products": {"stocks": {"product": ""}, "needs": {"product": ""}, "trucks": {"products": None}},
    "lots": {},  # several stocks, demands or orders in one place
    "loads": {"trucks": {"max_loads": 1}},
    "whole": {"needs": {"whole": False}},
    "windows": {"needs": {"from_min": 0, "due_min": None}},
    "priorities": {"needs": {"shortfall_per_tonne": None}},
    "site_sizes": {"sites": {"max_capacity_kg": None}},
    "pauses": {"sites": {"pauses": ()}},
    "bays": {"sites": {"bays": None, "booked": ()}},
    "breaks": {"problem": {"breaks": None}, "trucks": {"driven_min": 0}},
    "hired": {"trucks": {"cost_per_tonne": 0.0}},
    "min_haul": {"problem": {"min_haul_kg": 1}},
}
ALL_RULES = tuple(_OFF)


def only(problem: Problem, rules: Collection[str]) -> Problem:
    """The problem with every other feature switched off."""
    assert set(rules) <= set(ALL_RULES), f"unknown rules in {rules!r}"
    off = [parts for rule, parts in _OFF.items() if rule not in rules]

    def changes(part: str) -> dict:
        return {field: value for parts in off for field, value in parts.get(part, {}).items()}

    parts = {"sites": "sites", "trucks": "trucks", "stocks": "stocks", "demands": "needs", "orders": "needs"}
    tables = {
        name: tuple(replace(record, **changes(part)) for record in getattr(problem, name))
        for name, part in parts.items()
    }
    problem = replace(problem, **tables, **changes("problem"))
    return problem if "lots" in rules else _with_one_lot_a_place(problem)


def _with_one_lot_a_place(problem: Problem) -> Problem:
    return replace(
        problem,
        stocks=tuple({stock.producer: stock for stock in problem.stocks}.values()),
        demands=tuple({demand.depot: demand for demand in problem.demands}.values()),
        orders=tuple({(order.supplier, order.producer): order for order in problem.orders}.values()),
    )


def awkward_wide(seed: int, rules: Collection[str] = ALL_RULES) -> Problem:
    """Valid, but with zeros, empty lists, impossible terms, loops that cost and no triangle inequality."""
    draw = _Awkward(seed)
    pick, names = draw.pick, draw.names
    problem = Problem(
        sites=tuple(map(draw.site, names)),
        km=draw.matrix([0.0, 0.5, 20.0, 45.0, 300.0]),
        minutes=draw.matrix([0, 10, 35, 35, 120]),
        trucks=tuple(draw.truck(f"T{n}") for n in range(pick([0, 1, 2, 3, 5, 5, 9, 9]))),
        shortfall_per_tonne=pick([0.0, 30.0, 1_000.0, 1_000.0, 1e6]),
        stocks=tuple(draw.stock(f"s{n}") for n in range(pick([0, 1, 3, 6, 6]))),
        demands=tuple(Demand(pick(names), **draw.terms(f"d{n}")) for n in range(pick([0, 1, 3, 7, 7]))),
        orders=tuple(draw.order(f"o{n}") for n in range(pick([0, 1, 4, 6]) * (len(names) > 1))),
        road_factor=pick([None, draw.matrix([0.0, 1.0, 1.0, 1.2])]),
        min_haul_kg=pick([0, 2, 1_000, 1_000, 6_000]),
        breaks=Breaks(pick([1, 30, 60, 60, 240]), pick([1, 15, 45])),
        least_format=2,
    )
    return only(problem, rules)


class _Awkward:
    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)
        self.pick = self.rng.choice
        self.names = [f"X{n}" for n in range(self.pick([1, 2, 3, 3, 4, 5, 7, 7]))]

    def matrix(self, values: list[float]) -> np.ndarray:
        return np.array([[self.pick(values) for _ in self.names] for _ in self.names])

    def kg(self) -> int:
        return self.pick([0, 1, 2, 999, 3_000, 3_000, 7_000, 7_000, 25_000, 60_000])

    def product(self) -> str:
        return self.pick(["", "", "feed", "feed", "logs"])

    def spans(self) -> tuple[tuple[int, int], ...]:
        """Unsorted. They may be empty, touch, overlap or last all day."""
        firsts = [self.pick([0, 30, 45, 60, 100, 200]) for _ in range(self.pick([0, 0, 1, 2, 4]))]
        return tuple((first, first + self.pick([0, 1, 15, 30, 30, 100, 2_000])) for first in firsts)

    def site(self, name: str) -> Site:
        pick = self.pick
        return Site(
            name,
            kind=pick(["", "depot", "supplier", "producer", "customer"]),
            service_min=pick([0, 1, 15, 40]),
            opens_min=pick([0, 0, 90]),
            closes_min=pick([None, None, None, None, 60, 400]),
            bays=pick([None, 1, 1, 2]),
            booked=self.spans(),
            pauses=self.spans(),
            max_capacity_kg=pick([None, None, None, None, None, 0, 5_000, 12_000]),
        )

    def truck(self, name: str) -> Truck:
        pick = self.pick
        return Truck(
            name,
            home=pick(self.names),
            capacity_kg=pick([0, 1, 5_000, 5_000, 12_000, 12_000, 10**6]),
            cost_per_km=pick([0.0, 1.0, 9.0]),
            cost_per_tonne_km=pick([0.0, 0.3, 20.0]),
            efficiency=pick([1.0, 1.0, 1.3, 0.0]),
            wage=pick([0.0, 600.0]),
            start=pick([None, pick(self.names)]),
            available_min=pick([0, 0, 0, 100, 700]),
            shift_end_min=pick([None, 300, 600]),
            products=pick([None, None, None, (), ("",), ("feed", "logs"), ("", "feed", "feed", "ice")]),
            max_loads=pick([1, 2, 3, 1_000]),
            cost_per_tonne=pick([0.0, 0.0, 25.0, 5_000.0]),
            driven_min=pick([0, 0, 30, 60, 500]),
        )

    def stock(self, name: str) -> Stock:
        return Stock(self.pick(self.names), self.kg(), self.pick([0, 0, 200]), name, self.product())

    def order(self, name: str) -> Order:
        return Order(*self.rng.sample(self.names, 2), ready_min=self.pick([0, 0, 150]), **self.terms(name))

    def terms(self, name: str) -> dict:
        pick = self.pick
        return {
            "id": name,
            "kg": self.kg(),
            "product": self.product(),
            "value_per_tonne": pick([0.0, 1_500.0]),
            "shortfall_per_tonne": pick([None, None, 0.0, 50.0, 1e5]),
            "from_min": pick([0, 0, 0, 120, 250]),
            "due_min": pick([None, None, None, 0, 120, 350]),
            "whole": pick([False, False, True]),
        }


def tiny_wide(seed: int, rules: Collection[str] = ALL_RULES) -> Problem:
    """Two trucks, four sites, a few kg and short shifts in steps of ten minutes, for `optimum` to exhaust."""
    draw = _Tiny(seed)
    pick, between = draw.pick, draw.rng.randint
    km = np.array([[between(5, 40) * (a != b) for b in range(4)] for a in range(4)], dtype=float)
    problem = Problem(
        sites=tuple(map(draw.site, "ABCD")),
        km=km,
        minutes=np.array([[pick([10, 10, 20]) * (a != b) for b in range(4)] for a in range(4)]),
        trucks=(draw.truck("T1"), draw.truck("T2")),
        shortfall_per_tonne=1000.0 * between(60, 200),
        stocks=(draw.stock("s1", "A"), draw.stock("s2", pick("AB"))),
        demands=(Demand("C", **draw.terms("d1")), Demand(pick("CDD"), **draw.terms("d2"))),
        orders=(Order(*pick(["AC", "AD", "BD", "CA", "DB"]), **draw.terms("o1")),),
        min_haul_kg=pick([2, 3]),
        breaks=Breaks(pick([20, 30, 30]), pick([10, 20])),
        least_format=2,
    )
    return only(problem, rules)


class _Tiny:
    def __init__(self, seed: int) -> None:
        self.rng = random.Random(seed)
        self.pick = self.rng.choice

    def minute(self, first: int, last: int) -> int:
        return self.rng.randrange(first, last + 1, 10)

    def spans(self, chance: float) -> tuple[tuple[int, int], ...]:
        first = self.minute(0, 60)
        return ((first, first + self.minute(20, 50)),) * (self.rng.random() < chance)

    def site(self, name: str) -> Site:
        return Site(
            name,
            service_min=20,
            opens_min=self.pick([0, 0, 0, 20]),
            bays=self.pick([1, 1, 1, 2]),
            booked=self.spans(0.2),
            pauses=self.spans(0.4),
            max_capacity_kg=self.pick([None] * 8 + [2, 3]),
        )

    def truck(self, name: str) -> Truck:
        pick, between = self.pick, self.rng.randint
        return Truck(
            name,
            home=pick("AAB"),
            capacity_kg=pick([2, 3, 3, 4]),
            cost_per_km=between(1, 2),
            cost_per_tonne_km=between(0, 100),
            wage=between(0, 30),
            start=pick([None, None, None, "C"]),
            shift_end_min=self.minute(90, 120),
            products=pick([None] * 5 + [("a",), ("a",), ("b",)]),
            max_loads=2,
            cost_per_tonne=pick([0.0, 1000.0 * between(5, 80)]),
            driven_min=pick([0, 0, 10, 20]),
        )

    def stock(self, name: str, site: str) -> Stock:
        return Stock(site, self.rng.randint(2, 3), self.pick([0, 0, 0, 40]), name, self.pick("aaaaab"))

    def terms(self, name: str) -> dict:
        pick, from_min = self.pick, self.pick([0, 0, self.minute(40, 80)])
        return {
            "id": name,
            "kg": pick([1, 2, 2, 3, 3, 4]),
            "product": pick("aaaaab"),
            "shortfall_per_tonne": pick([None, 1000.0 * self.rng.randint(0, 400)]),
            "from_min": from_min,
            "due_min": pick([None, max(from_min, 40) + self.minute(0, 40)]),
            "whole": pick([False, True, True]),
        }
