"""Seeded problems of any size: the paper's single trips, whole days, days half gone, and overloaded days."""

from dataclasses import dataclass, replace

import numpy as np

from optimizer import Demand, Order, Problem, Site, Stock, Truck

# Capacity in kg, cost per km and cost per tonne-km.
TRUCK_TYPES = ((10_000, 9.0, 0.36), (12_000, 10.0, 0.33), (15_000, 11.5, 0.30))
# Depots, suppliers and producers for fleets up to each size. The first three are the paper's Table 4.
NETWORKS = {28: (2, 3, 4), 140: (3, 4, 6), 320: (4, 5, 10), 10_000: (12, 20, 60)}
LOT_KG = 500


@dataclass(frozen=True)
class Kind:
    width_km: float  # of the square that holds the sites
    goods: float  # demanded, as a multiple of the fleet's capacity
    material: float  # ordered, likewise
    shortfall_per_tonne: float


KINDS = {
    "trip": Kind(300, 0.72, 0.4, 20_000),
    "day": Kind(140, 1.45, 0.95, 1_000),
    "midday": Kind(140, 0.9, 0.6, 1_000),
    "overload": Kind(140, 3.9, 2.6, 1_000),
}


def generate(kind: str, trucks: int, seed: int) -> Problem:
    rng, shape = np.random.default_rng([seed, trucks, list(KINDS).index(kind)]), KINDS[kind]
    sites = _sites(rng, kind, next(counts for most, counts in NETWORKS.items() if trucks <= most))
    depots, suppliers, producers = (
        [site.id for site in sites if site.kind == role] for role in ("depot", "supplier", "producer")
    )
    fleet = [_truck(rng, kind, number, depots[number % len(depots)], sites) for number in range(trucks)]
    capacity_kg = sum(truck.capacity_kg for truck in fleet)
    pairs = [(str(s), p) for p in producers for s in rng.choice(suppliers, rng.integers(1, 4), replace=False)]
    # On single trips a depot is served by its own trucks only, so demands stay near their share.
    demands = _split(rng, shape.goods * capacity_kg, len(depots), spread=0.15 if kind == "trip" else 0.4)
    stocks = _split(rng, 1.2 * sum(demands), len(producers), spread=0.6)
    orders = _split(rng, shape.material * capacity_kg, len(pairs), spread=0.6)
    ready = [0] if kind == "trip" else [0, 0, 540, 660]
    km = _roads(rng, len(sites), shape.width_km)
    return Problem(
        sites=tuple(sites),
        km=km,
        minutes=np.rint(km * rng.uniform(0.95, 1.12, km.shape)).astype(int),
        trucks=tuple(fleet),
        shortfall_per_tonne=shape.shortfall_per_tonne,
        stocks=tuple(Stock(p, kg, int(rng.choice(ready))) for p, kg in zip(producers, stocks, strict=True)),
        demands=tuple(Demand(d, kg, 1500.0) for d, kg in zip(depots, demands, strict=True)),
        orders=tuple(Order(*pair, kg, 600.0) for pair, kg in zip(pairs, orders, strict=True)),
        road_factor=rng.uniform(1.0, 1.25, km.shape).round(2),
        one_trip=kind == "trip",
        name=f"{kind}-{trucks}",
    )


def disturb(problem: Problem, seed: int) -> Problem:
    """Raise or cut one order or demand by 3 to 25 tonnes, as a member of staff might."""
    rng = np.random.default_rng(seed)
    field = "orders" if rng.random() < 0.6 else "demands"
    needs = list(getattr(problem, field))
    index, change_kg = rng.integers(len(needs)), int(rng.choice([-1, 1]) * rng.integers(6, 51)) * LOT_KG
    needs[index] = replace(needs[index], kg=max(needs[index].kg + change_kg, 0))
    return replace(problem, **{field: tuple(needs)})  # type: ignore[arg-type]


def _sites(rng: np.random.Generator, kind: str, counts: tuple[int, int, int]) -> list[Site]:
    sites = []
    for role, count in zip(("depot", "supplier", "producer"), counts, strict=True):
        for number in range(1, count + 1):
            site = Site(f"{role[0].upper()}{number}", role)
            if kind != "trip":
                site = replace(site, service_min=int(rng.choice([20, 30, 40])))
            if kind != "trip" and role != "depot":
                opens_min, closes_min = int(rng.choice([360, 420, 480])), int(rng.choice([900, 960, 1020]))
                site = replace(site, opens_min=opens_min, closes_min=closes_min)
            sites.append(site)
    return sites


def _truck(rng: np.random.Generator, kind: str, number: int, home: str, sites: list[Site]) -> Truck:
    efficiency = round(1 + 0.02 * int(rng.integers(16)), 2)
    truck = Truck(f"T{number + 1}", home, *TRUCK_TYPES[rng.integers(3)], efficiency, wage=600.0)
    if kind == "trip":
        return truck
    begins_min = int(rng.choice([360, 420]))
    truck = replace(truck, available_min=begins_min, shift_end_min=begins_min + 720)
    if kind != "midday":
        return truck
    if rng.random() < 0.2:
        return replace(truck, available_min=600)
    start = sites[rng.integers(len(sites))].id
    return replace(truck, start=start, available_min=int(rng.integers(600, 660)), wage=0.0)


def _roads(rng: np.random.Generator, sites: int, width_km: float) -> np.ndarray:
    points = rng.uniform(0, width_km, (sites, 2))
    straight_km = np.linalg.norm(points[:, None] - points, axis=2)
    return (straight_km * rng.uniform(1.2, 1.4, straight_km.shape)).round(1)


def _split(rng: np.random.Generator, total_kg: float, parts: int, spread: float) -> list[int]:
    weights = rng.uniform(1 - spread, 1 + spread, parts)
    return [round(total_kg * weight / weights.sum() / LOT_KG) * LOT_KG for weight in weights]
