"""Feed from mills to farms in several drops, with maize from growers on the way back."""

from dataclasses import replace

from numpy.random import Generator

from benchmarks.optimizer.problems import parts
from benchmarks.optimizer.problems.parts import pick, split
from benchmarks.optimizer.problems.trades import small_site, trade_day
from optimizer import Demand, Problem, Site, Stock, Truck

FEEDS = ("broiler", "layer", "pig")
COMPARTMENTS = {6_000: 2, 10_000: 3, 15_000: 4, 25_000: 5}  # by capacity in kg
LUNCH = (720, 780)
TRUCKS_PER_MILL = 25


def feed(rng: Generator, trucks: int, count: int) -> Problem:
    mill_count = min(max(trucks // TRUCKS_PER_MILL, 2), count // 3)
    grower_count = max((count - mill_count) // 5, 1)
    mills = [Site(f"M{n + 1}", "producer", service_min=20, bays=3) for n in range(mill_count)]
    farms = [_farm(rng, f"F{n + 1}") for n in range(count - mill_count - grower_count)]
    growers = [small_site(rng, f"G{n + 1}", "supplier", (15, 20, 30)) for n in range(grower_count)]
    fleet = [_truck(rng, n, mills[n % mill_count].id) for n in range(trucks)]
    capacity_kg = sum(truck.capacity_kg for truck in fleet)

    wanted = [(farm.id, FEEDS[n]) for farm in farms for n in rng.permutation(3)[: rng.integers(1, 4)]]
    amounts = split(rng, 1.35 * capacity_kg, len(wanted), spread=0.85)
    demands = [_demand(rng, *want, kg) for want, kg in zip(wanted, amounts, strict=True)]
    stocks = []
    batches = [(mill.id, ready_min) for mill in mills for ready_min in (0, 600)]
    for product in FEEDS:
        lots = split(rng, 1.3 * sum(d.kg for d in demands if d.product == product), len(batches), spread=0.4)
        stocks += [Stock(m, kg, ready, product=product) for (m, ready), kg in zip(batches, lots, strict=True)]

    intakes = split(rng, 0.6 * capacity_kg, mill_count, spread=0.3)
    harvests = split(rng, 1.3 * sum(intakes), grower_count, spread=0.6)
    demands += [Demand(mill.id, kg, 400.0, product="maize") for mill, kg in zip(mills, intakes, strict=True)]
    stocks += [Stock(grower.id, kg, product="maize") for grower, kg in zip(growers, harvests, strict=True)]
    return trade_day(
        rng, "feed", [*mills, *farms, *growers], parts.scatter(rng, count, 140), fleet, stocks, demands
    )


def _farm(rng: Generator, site_id: str) -> Site:
    return replace(
        small_site(rng, site_id, "customer", (15, 20, 30)),
        pauses=(LUNCH,) if rng.random() < 0.3 else (),
        max_capacity_kg=15_000 if rng.random() < 0.25 else None,
    )


def _truck(rng: Generator, number: int, home: str) -> Truck:
    truck = parts.on_shift(rng, parts.new_truck(rng, number, home, tuple(COMPARTMENTS)))
    truck = replace(truck, max_loads=COMPARTMENTS[truck.capacity_kg])
    if number % 8 == 7:  # hired, and paid by the tonne in place of a wage
        return replace(truck, wage=0.0, cost_per_tonne=60.0)
    return replace(truck, products=FEEDS) if rng.random() < 0.3 else truck  # a tanker cannot take maize


def _demand(rng: Generator, farm: str, product: str, kg: int) -> Demand:
    from_min, due_min = pick(rng, ((0, None), (0, None), (0, None), (0, 720), (780, None)))
    return Demand(
        farm,
        kg,
        900.0,
        product=product,
        from_min=from_min,
        due_min=due_min,
        whole=kg <= 6_000 and rng.random() < 0.5,
        shortfall_per_tonne=5_000.0 if rng.random() < 0.1 else None,  # its silo is nearly empty
    )
