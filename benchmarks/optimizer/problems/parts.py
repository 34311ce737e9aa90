"""Sites, trucks, roads and quantities, drawn the same way for every kind of problem."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np
from numpy.random import Generator

from optimizer import Breaks, Site, Truck

T = TypeVar("T")

# Cost per km and cost per tonne-km, by capacity in kg.
RATES = {
    6_000: (7.0, 0.42),
    10_000: (9.0, 0.36),
    12_000: (10.0, 0.33),
    15_000: (11.5, 0.30),
    20_000: (13.0, 0.27),
    25_000: (15.0, 0.25),
    28_000: (16.0, 0.24),
}
RIGID_KG = (10_000, 12_000, 15_000)
LOT_KG = 500
THAI_BREAKS = Breaks(after_driving_min=240, minutes=30)


def pick(rng: Generator, options: Sequence[T]) -> T:
    return options[int(rng.integers(len(options)))]


def with_hours(rng: Generator, site: Site) -> Site:
    return replace(site, opens_min=pick(rng, (360, 420, 480)), closes_min=pick(rng, (900, 960, 1020)))


def new_truck(rng: Generator, number: int, home: str, capacities_kg: Sequence[int] = RIGID_KG) -> Truck:
    efficiency = round(1 + 0.02 * int(rng.integers(16)), 2)
    capacity_kg = pick(rng, capacities_kg)
    return Truck(f"T{number + 1}", home, capacity_kg, *RATES[capacity_kg], efficiency, wage=600.0)


def on_shift(rng: Generator, truck: Truck) -> Truck:
    begins_min = pick(rng, (360, 420))
    return replace(truck, available_min=begins_min, shift_end_min=begins_min + 720)


def at_midday(rng: Generator, truck: Truck, sites: Sequence[Site]) -> Truck:
    if rng.random() < 0.2:
        return replace(truck, available_min=600)
    return replace(truck, start=pick(rng, sites).id, available_min=int(rng.integers(600, 660)), wage=0.0)


def scatter(rng: Generator, sites: int, width_km: float) -> np.ndarray:
    return rng.uniform(0, width_km, (sites, 2))


def road_km(rng: Generator, points: np.ndarray) -> np.ndarray:
    straight_km = np.linalg.norm(points[:, None] - points, axis=2)
    return (straight_km * rng.uniform(1.2, 1.4, straight_km.shape)).round(1)


def driving_minutes(rng: Generator, km: np.ndarray) -> np.ndarray:
    return np.rint(km * rng.uniform(0.95, 1.12, km.shape)).astype(int)


def road_factors(rng: Generator, km: np.ndarray) -> np.ndarray:
    return rng.uniform(1.0, 1.25, km.shape).round(2)


def split(rng: Generator, total_kg: float, parts: int, spread: float) -> list[int]:
    weights = rng.uniform(1 - spread, 1 + spread, parts)
    return [round(total_kg * weight / weights.sum() / LOT_KG) * LOT_KG for weight in weights]
