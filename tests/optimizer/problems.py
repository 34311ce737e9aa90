"""Problems for the tests: one small enough to price by hand, and seeded awkward ones."""

import random
from dataclasses import replace
from typing import Any

import numpy as np

from optimizer import Demand, Haul, Order, Problem, Site, Stock, Truck

MATERIAL, GOODS = Haul("S", "P", 8_000), Haul("P", "D", 10_000)
TRUCK = Truck("T1", "D", 10_000, cost_per_km=2.0, cost_per_tonne_km=0.1, wage=50.0, shift_end_min=600)


def triangle(**changes: Any) -> Problem:
    """D to S is 30 km, S to P 40 and P to D 50, at a km a minute. One round trip serves everything."""
    km = np.array([[0, 30, 50], [30, 0, 40], [50, 40, 0]])
    problem = Problem(
        sites=(
            Site("D", "depot"),
            Site("S", "supplier", service_min=10),
            Site("P", "producer", service_min=20),
        ),
        km=km.astype(float),
        minutes=km,
        trucks=(TRUCK,),
        shortfall_per_tonne=1_000.0,
        stocks=(Stock("P", 12_000),),
        demands=(Demand("D", 10_000, value_per_tonne=100.0),),
        orders=(Order("S", "P", 8_000, value_per_tonne=50.0),),
    )
    return replace(problem, **changes)


def feed_round(**changes: Any) -> Problem:
    """A mill M and farms A and B, 30 and 50 km along one road at a km a minute. Every stop takes 10."""
    km = np.array([[0, 30, 50], [30, 0, 20], [50, 20, 0]])
    problem = Problem(
        sites=tuple(Site(name, service_min=10) for name in "MAB"),
        km=km.astype(float),
        minutes=km,
        trucks=(replace(TRUCK, home="M", max_loads=2),),
        shortfall_per_tonne=1_000.0,
        stocks=(Stock("M", 12_000, id="s", product="feed"),),
        demands=(Demand("A", 6_000, id="a", product="feed"), Demand("B", 4_000, id="b", product="feed")),
        orders=(Order("B", "M", 5_000, id="o", product="maize"),),
    )
    return replace(problem, **changes)


def two_drops(load_min: int | None = 0, a_min: int | None = 40, b_min: int | None = 70) -> list[Haul]:
    """Both demands of `feed_round` on one trip, by default with not a minute to spare."""
    return [
        Haul("M", "A", 6_000, "a", "s", 0, 1, load_min, a_min),
        Haul("M", "B", 4_000, "b", "s", 0, 2, load_min, b_min),
    ]


def with_record(problem: Problem, name: str, **changes: Any) -> Problem:
    """Change the site, truck, stock or need with that id."""
    tables = {
        table: tuple(replace(r, **changes) if r.id == name else r for r in getattr(problem, table))
        for table in ("sites", "trucks", "stocks", "demands", "orders")
    }
    return replace(problem, **tables)


def with_site(problem: Problem, site_id: str, **changes: Any) -> Problem:
    return replace(
        problem, sites=tuple(replace(s, **changes) if s.id == site_id else s for s in problem.sites)
    )


def awkward(seed: int) -> Problem:
    """Valid, but with zeros, empty lists, impossible hours and no triangle inequality."""
    rng = random.Random(seed)
    pick = rng.choice
    depots, suppliers, producers = (
        [f"{letter}{n}" for n in range(pick(counts))]
        for letter, counts in (("D", [1, 2, 3]), ("S", [0, 1, 2]), ("P", [0, 1, 2, 3, 3]))
    )
    sites = [
        Site(
            name, kind, "", None, None, pick([0, 0, 15]), pick([0, 0, 90]), pick([None, None, None, 60, 400])
        )
        for kind, names in (("depot", depots), ("supplier", suppliers), ("producer", producers))
        for name in names
    ]

    def matrix(values: list[float]) -> np.ndarray:
        return np.array([[pick(values) for _ in sites] for _ in sites])

    def kg() -> int:
        return pick([0, 1, 2, 999, 7_000, 25_000, 60_000])

    trucks = [
        Truck(
            f"T{n}",
            pick(depots),
            pick([0, 1, 5_000, 12_000, 12_000, 10**6]),
            cost_per_km=pick([0.0, 1.0, 9.0]),
            cost_per_tonne_km=pick([0.0, 0.3, 20.0]),
            efficiency=pick([1.0, 1.0, 1.3, 0.0]),
            wage=pick([0.0, 600.0]),
            start=pick([None, pick(sites).id]),
            available_min=pick([0, 0, 100, 700]),
            shift_end_min=pick([None, 300, 600]),
        )
        for n in range(pick([0, 1, 2, 5, 9]))
    ]
    return Problem(
        sites=tuple(sites),
        km=matrix([0.0, 0.5, 20.0, 45.0, 300.0]),
        minutes=matrix([0, 10, 35, 120]),
        trucks=tuple(trucks),
        shortfall_per_tonne=pick([0.0, 30.0, 1_000.0, 1e6]),
        stocks=tuple(Stock(p, kg(), pick([0, 0, 200])) for p in producers if rng.random() < 0.9),
        demands=tuple(Demand(d, kg(), pick([0.0, 1_500.0])) for d in depots if rng.random() < 0.9),
        orders=tuple(
            Order(s, p, kg(), pick([0.0, 600.0]), pick([0, 150])) for s in suppliers for p in producers
        ),
        road_factor=pick([None, matrix([1.0, 1.2])]),
        one_trip=rng.random() < 0.3,
    )


def tiny(seed: int) -> Problem:
    """Two trucks, three lanes, a few kg, and time for two hauls each: few enough plans to try them all."""
    rng = np.random.default_rng(seed)

    def between(low: int, high: int) -> int:
        return int(rng.integers(low, high + 1))

    kinds = {"D": "depot", "S": "supplier", "P": "producer", "Q": "producer"}
    per_tonne_km = between(0, 100)
    return Problem(
        sites=tuple(
            Site(name, kind, service_min=50, opens_min=between(0, 30)) for name, kind in kinds.items()
        ),
        km=rng.integers(0, 40, (4, 4)).astype(float),
        minutes=rng.integers(0, 25, (4, 4)),
        trucks=tuple(
            Truck(
                name, "D", between(1, 3), between(1, 2), per_tonne_km, wage=between(0, 30), shift_end_min=290
            )
            for name in ("T1", "T2")
        ),
        shortfall_per_tonne=1000.0 * between(20, 200),
        stocks=(Stock("P", between(0, 4)), Stock("Q", between(1, 4), ready_min=between(0, 150))),
        demands=(Demand("D", between(1, 7)),),
        orders=(Order("S", "P", between(0, 5)),),
        one_trip=seed % 3 == 0,
    )
