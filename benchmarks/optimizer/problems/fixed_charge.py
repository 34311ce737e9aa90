"""Fixed-charge transportation problems, written as single trips.

Each sink is a depot with one truck for each source, big enough for all its demand. A round trip costs the
arc's fixed charge, and the load on the way home costs its rate for each tonne.
"""

import numpy as np
from numpy.random import Generator

from optimizer import Demand, Problem, Site, Stock, Truck

COST_PER_TONNE_KM = 100.0  # keeps the loaded leg shorter than any round trip
NO_ROAD_KM = 999.0


def fixed_charge(rng: Generator, sources: int, sinks: int) -> Problem:
    wanted_kg = (1000 * rng.integers(1, 20, sinks)).tolist()
    # The stocks add up to the demands exactly, which is what makes these problems hard.
    shares = rng.dirichlet(np.full(sources, 4.0))
    held_kg = (1000 * rng.multinomial(sum(wanted_kg) // 1000, shares)).tolist()
    rates, charges = rng.integers(1, 11, (sources, sinks)), rng.integers(50, 251, (sources, sinks))
    km = np.full((sources + sinks, sources + sinks), NO_ROAD_KM)
    np.fill_diagonal(km, 0)
    km[:sources, sources:] = rates / COST_PER_TONNE_KM
    km[sources:, :sources] = (charges - rates / COST_PER_TONNE_KM).T
    producers = [Site(f"P{n + 1}", "producer") for n in range(sources)]
    depots = [Site(f"D{n + 1}", "depot") for n in range(sinks)]
    demands = tuple(Demand(depot.id, kg) for depot, kg in zip(depots, wanted_kg, strict=True))
    return Problem(
        sites=(*producers, *depots),
        km=km,
        minutes=(km > 0).astype(int),
        trucks=tuple(
            Truck(f"{demand.depot}-{n + 1}", demand.depot, demand.kg, 1.0, COST_PER_TONNE_KM)
            for demand in demands
            for n in range(sources)
        ),
        shortfall_per_tonne=10_000,
        stocks=tuple(Stock(producer.id, kg) for producer, kg in zip(producers, held_kg, strict=True)),
        demands=demands,
        one_trip=True,
        name=f"charge-{sources}x{sinks}",
    )
