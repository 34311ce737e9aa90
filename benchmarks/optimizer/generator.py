"""Seeded problems of any size, and edits to them."""

from dataclasses import replace

import numpy as np

from benchmarks.optimizer.problems.cane import cane
from benchmarks.optimizer.problems.days import SHAPES, few_sites, many_sites
from benchmarks.optimizer.problems.feed import feed
from benchmarks.optimizer.problems.fixed_charge import fixed_charge
from benchmarks.optimizer.problems.parts import LOT_KG
from benchmarks.optimizer.problems.timber import timber
from optimizer import Problem

TRADES = {"feed": feed, "timber": timber, "cane": cane}
KINDS = (*SHAPES, *TRADES)  # a kind's position is part of its seed
SITES_PER_TRUCK = {"farms": 3.0, "shops": 3.0, "feed": 2.5, "timber": 1.2, "cane": 1.0}
LEAST_SITES = 4


def generate(kind: str, trucks: int, seed: int, sites: int | None = None) -> Problem:
    """Without `sites`, a kind gets its usual number for the fleet, or else the paper's small network."""
    entropy = [seed, trucks, KINDS.index(kind)]
    if sites is None:
        if kind not in SITES_PER_TRUCK:
            return few_sites(np.random.default_rng(entropy), kind, trucks)
        sites = max(round(SITES_PER_TRUCK[kind] * trucks), LEAST_SITES)
    if kind == "trip":
        raise ValueError("Single trips come in the paper's networks only, so they take no number of sites.")
    if sites < LEAST_SITES:
        raise ValueError(f"A generated day needs at least {LEAST_SITES} sites.")
    rng = np.random.default_rng([*entropy, sites])
    return TRADES[kind](rng, trucks, sites) if kind in TRADES else many_sites(rng, kind, trucks, sites)


def generate_fixed_charge(sources: int, sinks: int, seed: int) -> Problem:
    return fixed_charge(np.random.default_rng([seed, sources, sinks]), sources, sinks)


def disturb(problem: Problem, seed: int) -> Problem:
    """Raise or cut one order or demand by 3 to 25 tonnes, as a member of staff might."""
    rng = np.random.default_rng(seed)
    field = "orders" if (rng.random() < 0.6 and problem.orders) or not problem.demands else "demands"
    needs = list(getattr(problem, field))
    index, change_kg = rng.integers(len(needs)), int(rng.choice([-1, 1]) * rng.integers(6, 51)) * LOT_KG
    need = needs[index]
    # A need that grows may no longer fit on one truck.
    needs[index] = replace(need, kg=max(need.kg + change_kg, 0), whole=need.whole and change_kg < 0)
    return replace(problem, **{field: tuple(needs)})  # type: ignore[arg-type]
