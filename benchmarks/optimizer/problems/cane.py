"""Cane that is cut through the day, to mills that want an even flow and have few bays."""

import math

from numpy.random import Generator

from benchmarks.optimizer.problems import parts
from benchmarks.optimizer.problems.parts import pick, split
from benchmarks.optimizer.problems.trades import small_site, trade_day
from optimizer import Demand, Problem, Site, Stock

WINDOWS = [(begins_min, begins_min + 119) for begins_min in range(480, 1080, 120)]
TRUCKS_PER_MILL = 80
TRUCKS_PER_BAY = 20


def cane(rng: Generator, trucks: int, count: int) -> Problem:
    mill_count = min(math.ceil(trucks / TRUCKS_PER_MILL), count // 2)
    bays = math.ceil(trucks / mill_count / TRUCKS_PER_BAY)
    mills = [Site(f"M{n + 1}", "producer", service_min=12, bays=bays) for n in range(mill_count)]
    fields = [small_site(rng, f"F{n + 1}", "supplier", (30, 40)) for n in range(count - mill_count)]
    fleet = [
        parts.on_shift(rng, parts.new_truck(rng, n, mills[n % mill_count].id, (15_000, 20_000, 25_000)))
        for n in range(trucks)
    ]
    intakes = [(mill.id, window) for mill in mills for window in WINDOWS]
    amounts = split(rng, 2.3 * sum(truck.capacity_kg for truck in fleet), len(intakes), spread=0.0)
    demands = [
        Demand(mill, kg, 300.0, product="cane", from_min=from_min, due_min=due_min)
        for (mill, (from_min, due_min)), kg in zip(intakes, amounts, strict=True)
    ]
    cuts = [(field.id, ready_min) for field in fields for ready_min in (0, pick(rng, (480, 600, 720)))]
    lots = split(rng, 1.4 * sum(amounts), len(cuts), spread=0.8)
    stocks = [Stock(f, kg, ready, product="cane") for (f, ready), kg in zip(cuts, lots, strict=True)]
    width_km = 70 * math.sqrt(mill_count)
    points = parts.scatter(rng, count, width_km)
    points[:mill_count] = (points[:mill_count] + width_km / 2) / 2  # a mill stands among its fields
    return trade_day(rng, "cane", [*mills, *fields], points, fleet, stocks, demands)
