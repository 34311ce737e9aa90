"""What the format-2 days share."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from benchmarks.optimizer.problems import parts
from optimizer import Demand, Order, Problem, Site, Stock, Truck


def small_site(rng: Generator, site_id: str, kind: str, service_min: Sequence[int]) -> Site:
    """A farm, field or landing, which serves one truck at a time in daylight."""
    return parts.with_hours(rng, Site(site_id, kind, service_min=parts.pick(rng, service_min), bays=1))


def trade_day(
    rng: Generator,
    trade: str,
    sites: Sequence[Site],
    points: np.ndarray,
    fleet: Sequence[Truck],
    stocks: Sequence[Stock],
    demands: Sequence[Demand],
    orders: Sequence[Order] = (),
) -> Problem:
    km = parts.road_km(rng, points)
    return Problem(
        sites=tuple(sites),
        km=km,
        minutes=parts.driving_minutes(rng, km),
        trucks=tuple(fleet),
        shortfall_per_tonne=1_000,
        stocks=tuple(replace(stock, id=f"s{n}") for n, stock in enumerate(stocks, 1)),
        demands=tuple(replace(demand, id=f"d{n}") for n, demand in enumerate(demands, 1)),
        orders=tuple(replace(order, id=f"o{n}") for n, order in enumerate(orders, 1)),
        name=f"{trade}-{len(fleet)}",
        breaks=parts.THAI_BREAKS,
    )
