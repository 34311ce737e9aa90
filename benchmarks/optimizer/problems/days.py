"""Format-1 problems: the paper's single trips, whole days, days half gone, and overloaded days."""

from dataclasses import dataclass, replace

from numpy.random import Generator

from benchmarks.optimizer.problems import parts
from benchmarks.optimizer.problems.parts import pick, split
from optimizer import Demand, Order, Problem, Site, Stock, Truck

ROLES = ("depot", "supplier", "producer")
# The sites in each role for fleets up to each size. The first three are the paper's Table 4.
NETWORKS = {28: (2, 3, 4), 140: (3, 4, 6), 320: (4, 5, 10), 10_000: (12, 20, 60)}
TRUCKS_PER_HOME = 80  # with many sites; the other depots only take deliveries


@dataclass(frozen=True)
class Shape:
    width_km: float  # of the square that holds the sites
    goods: float  # demanded, as a multiple of the fleet's capacity
    material: float  # ordered, likewise
    shortfall_per_tonne: float = 1_000
    shares: tuple[float, float] = (0.4, 0.2)  # of many sites, for depots and suppliers


SHAPES = {
    "trip": Shape(300, 0.72, 0.4, 20_000),
    "day": Shape(140, 1.45, 0.95),
    "midday": Shape(140, 0.9, 0.6),
    "overload": Shape(140, 3.9, 2.6),
    "farms": Shape(140, 1.45, 0.8, shares=(0.01, 0.33)),
    "shops": Shape(140, 1.45, 0.8, shares=(0.94, 0.033)),
}


def few_sites(rng: Generator, kind: str, trucks: int) -> Problem:
    """The paper's network, in which every depot is a home and a producer has up to three suppliers."""
    sites = _sites(rng, kind, next(counts for most, counts in NETWORKS.items() if trucks <= most))
    depots, suppliers, producers = _by_role(sites)
    fleet = _fleet(rng, kind, trucks, depots, sites)
    pairs = [(str(s), p) for p in producers for s in rng.choice(suppliers, rng.integers(1, 4), replace=False)]
    # On single trips a depot is served by its own trucks only, so demands stay near their share.
    return _problem(rng, kind, sites, fleet, pairs, spreads=(0.15 if kind == "trip" else 0.4, 0.6))


def many_sites(rng: Generator, kind: str, trucks: int, count: int) -> Problem:
    """A few homes, uneven quantities, and one order from each supplier."""
    depot_count, supplier_count = (max(round(share * count), 1) for share in SHAPES[kind].shares)
    depot_count = min(depot_count, count - supplier_count - 1)
    sites = _sites(rng, kind, (depot_count, supplier_count, count - depot_count - supplier_count))
    depots, suppliers, producers = _by_role(sites)
    homes = depots[: max(trucks // TRUCKS_PER_HOME, 2)]
    sites = [parts.with_hours(rng, s) if s.kind == "depot" and s.id not in homes else s for s in sites]
    fleet = _fleet(rng, kind, trucks, homes, sites)
    pairs = [(supplier, pick(rng, producers)) for supplier in suppliers]
    return _problem(rng, kind, sites, fleet, pairs, spreads=(0.85, 0.85))


def _problem(
    rng: Generator,
    kind: str,
    sites: list[Site],
    fleet: list[Truck],
    pairs: list[tuple[str, str]],
    spreads: tuple[float, float],  # of the demands, and of the other quantities
) -> Problem:
    shape, (depots, _, producers) = SHAPES[kind], _by_role(sites)
    capacity_kg = sum(truck.capacity_kg for truck in fleet)
    demands = split(rng, shape.goods * capacity_kg, len(depots), spreads[0])
    stocks = split(rng, 1.2 * sum(demands), len(producers), spreads[1])
    orders = split(rng, shape.material * capacity_kg, len(pairs), spreads[1])
    ready = [0] if kind == "trip" else [0, 0, 540, 660]
    km = parts.road_km(rng, parts.scatter(rng, len(sites), shape.width_km))
    return Problem(
        sites=tuple(sites),
        km=km,
        minutes=parts.driving_minutes(rng, km),
        trucks=tuple(fleet),
        shortfall_per_tonne=shape.shortfall_per_tonne,
        stocks=tuple(Stock(p, kg, pick(rng, ready)) for p, kg in zip(producers, stocks, strict=True)),
        demands=tuple(Demand(d, kg, 1500.0) for d, kg in zip(depots, demands, strict=True)),
        orders=tuple(Order(*pair, kg, 600.0) for pair, kg in zip(pairs, orders, strict=True)),
        road_factor=parts.road_factors(rng, km),
        one_trip=kind == "trip",
        name=f"{kind}-{len(fleet)}",
    )


def _sites(rng: Generator, kind: str, counts: tuple[int, int, int]) -> list[Site]:
    sites = []
    for role, count in zip(ROLES, counts, strict=True):
        for number in range(1, count + 1):
            site = Site(f"{role[0].upper()}{number}", role)
            if kind != "trip":
                site = replace(site, service_min=pick(rng, (20, 30, 40)))
            sites.append(site if kind == "trip" or role == "depot" else parts.with_hours(rng, site))
    return sites


def _by_role(sites: list[Site]) -> list[list[str]]:
    return [[site.id for site in sites if site.kind == role] for role in ROLES]


def _fleet(rng: Generator, kind: str, trucks: int, homes: list[str], sites: list[Site]) -> list[Truck]:
    fleet = []
    for number in range(trucks):
        truck = parts.new_truck(rng, number, homes[number % len(homes)])
        if kind != "trip":
            truck = parts.on_shift(rng, truck)
        fleet.append(parts.at_midday(rng, truck, sites) if kind == "midday" else truck)
    return fleet
