"""Logs from landings to mills, and chips between mills, each on the trucks built for it."""

from dataclasses import replace

from numpy.random import Generator

from benchmarks.optimizer.problems import parts
from benchmarks.optimizer.problems.parts import pick, split
from benchmarks.optimizer.problems.trades import small_site, trade_day
from optimizer import Demand, Order, Problem, Site, Stock, Truck

LOGS = ("pulpwood", "sawlogs", "poles", "fuelwood")
LOOSE = ("chips", "fuelwood")


def timber(rng: Generator, trucks: int, count: int) -> Problem:
    yards = [Site(f"Y{n + 1}", "depot") for n in range(max(count // 20, 1))]
    mill_count = max(count // 9, 2)
    bays = max(round(trucks / mill_count / 4), 2)
    mills = [
        Site(f"M{n + 1}", "customer", service_min=pick(rng, (15, 20, 25)), closes_min=1080, bays=bays)
        for n in range(mill_count)
    ]
    landings = [
        small_site(rng, f"L{n + 1}", "supplier", (30, 40)) for n in range(count - len(yards) - mill_count)
    ]
    fleet = [_truck(rng, n, pick(rng, yards).id) for n in range(trucks)]
    capacity_kg = sum(truck.capacity_kg for truck in fleet)

    wanted = [(mill.id, LOGS[n]) for mill in mills for n in rng.permutation(len(LOGS))[:2]]
    amounts = split(rng, 2.0 * capacity_kg, len(wanted), spread=0.4)
    demands = [Demand(m, kg, 500.0, product=log) for (m, log), kg in zip(wanted, amounts, strict=True)]
    stocks = []
    for log in LOGS:
        if wanted_kg := sum(demand.kg for demand in demands if demand.product == log):
            piles = rng.permutation(len(landings))[
                : max(round(1.5 * len(landings) * wanted_kg / sum(amounts)), 1)
            ]
            lots = split(rng, 1.6 * wanted_kg, len(piles), spread=0.7)
            stocks += [Stock(landings[n].id, kg, product=log) for n, kg in zip(piles, lots, strict=True)]
    chips = split(rng, 0.1 * capacity_kg, mill_count // 2, spread=0.4)
    orders = [
        Order(mills[2 * n].id, mills[2 * n + 1].id, kg, 400.0, product="chips") for n, kg in enumerate(chips)
    ]
    sites, points = [*yards, *mills, *landings], parts.scatter(rng, count, 140)
    return replace(trade_day(rng, "timber", sites, points, fleet, stocks, demands, orders), min_haul_kg=5_000)


def _truck(rng: Generator, number: int, home: str) -> Truck:
    capacities_kg, products = ((20_000,), LOOSE) if number % 5 == 0 else ((20_000, 25_000, 28_000), LOGS)
    return replace(parts.on_shift(rng, parts.new_truck(rng, number, home, capacities_kg)), products=products)
