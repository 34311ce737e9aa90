"""The measurements on generated problems. Each takes the first seed, and returns Markdown."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.optimizer.contenders import (
    ABLATIONS,
    LONGER_MDE,
    MDE,
    MIPS,
    PAPER,
    PROOF,
    PROVER,
    ROUTERS,
    Contender,
    ablated,
)
from benchmarks.optimizer.generator import generate, generate_fixed_charge
from benchmarks.optimizer.plot import plot_convergence, plot_sites
from benchmarks.optimizer.race import bound_cell, gap_table, race, table
from benchmarks.optimizer.replanning import replanning
from optimizer import Problem
from optimizer.engine.recipe import Recipe
from optimizer.methods import PUBLISHED
from optimizer.solver import solve

DOCS = Path(__file__).parents[2] / "docs"

Case = tuple[str, int, int | None]  # kind, trucks, sites

TRIPS: list[Case] = [("trip", 28, None), ("trip", 140, None), ("trip", 320, None)]
DAYS: list[Case] = [("day", 28, None), ("day", 320, None), ("midday", 320, None), ("overload", 100, None)]
MANY_SITES: list[Case] = [("day", 320, 200), ("midday", 320, 200), ("farms", 100, 300), ("shops", 100, 300)]
GROWING: list[Case] = [("day", 100, sites) for sites in (20, 50, 100, 250, 600)]
TRADES: list[Case] = [("feed", 24, None), ("feed", 150, None), ("timber", 320, None), ("cane", 60, None)]
ABLATED: list[Case] = [("day", 320, None), ("day", 320, 200), ("feed", 24, None)]
EVOLVED: list[Case] = [*MANY_SITES, *TRADES]
PAIRS = 6  # of runs with and without MDE, for each case
CHARGES = ((4, 64), (8, 32))  # sources, sinks


def problems(cases: list[Case], *seeds: int) -> list[Problem]:
    return [generate(kind, trucks, seed, sites) for kind, trucks, sites in cases for seed in seeds]


def single_trips(seed: int) -> str:
    results = race(MDE | PAPER | MIPS, problems(TRIPS, seed, seed + 1), seconds=1)
    *_, (case, heats) = results.items()
    plot_convergence(heats[0], case, DOCS / "images" / "optimizer-convergence.png")
    return gap_table(results)


def whole_days(seed: int) -> str:
    return gap_table(race(MDE | ROUTERS, problems(DAYS, seed, seed + 1), seconds=2))


def many_sites(seed: int) -> str:
    return gap_table(race(MDE | LONGER_MDE | ROUTERS, problems(MANY_SITES, seed), seconds=2))


def growing_network(seed: int) -> str:
    days = problems(GROWING, seed)
    results = race(MDE | LONGER_MDE | ROUTERS, days, seconds=2)
    heats = {len(day.sites): heat for day, (heat,) in zip(days, results.values(), strict=True)}
    plot_sites(heats, f"{days[0].name}, 2 s", DOCS / "images" / "optimizer-sites.png")
    return gap_table(results)


def trades(seed: int) -> str:
    days = problems(TRADES, seed)
    return gap_table(race(MDE | LONGER_MDE | ROUTERS, [*days, _eased(days[0])], seconds=2))


def _eased(problem: Problem) -> Problem:
    """Without the rules that keep the peers out."""
    sites = tuple(replace(site, bays=None, pauses=()) for site in problem.sites)
    return replace(problem, sites=sites, breaks=None, name=f"{problem.name} eased")


def fixed_charges(seed: int) -> str:
    charges = [generate_fixed_charge(*shape, s) for shape in CHARGES for s in (seed, seed + 1)]
    return gap_table(race(MDE | PROOF, charges, seconds=1), bounded=["mde", PROVER])


def ablation(seed: int) -> str:
    variants: dict[str, Contender] = {name: partial(ablated, recipe) for name, recipe in ABLATIONS.items()}
    return gap_table(race(MDE | variants, problems(ABLATED, seed, seed + 1), seconds=2), bounded=[])


def mde_gain(first_seed: int) -> str:
    """Single runs differ by more than MDE adds, so this takes many pairs and gives the standard error."""

    def gain(problem: Problem) -> float:
        full, without = (ablated(Recipe(uses_mde=uses), problem, 1).objective for uses in (True, False))
        return 1 - full / without if full and without else 0.0

    rows, gains = [], []
    for case in EVOLVED:
        days = problems([case], *range(first_seed, first_seed + PAIRS))
        gains.append([gain(day) for day in days])
        rows.append([f"{days[0].name}, {len(days[0].sites)} sites", _mean_and_error(gains[-1])])
    rows.append([f"All {np.size(gains)} pairs", _mean_and_error(np.ravel(gains).tolist())])
    return table(["", "Objective saved by MDE"], rows)


def _mean_and_error(values: list[float]) -> str:
    return f"{np.mean(values):+.2%} ± {np.std(values, ddof=1) / np.sqrt(len(values)):.2%}"


def acceptance_rules(first_seed: int, iterations: int = 1000) -> str:
    def objective(problem: Problem, seed: int, method: str) -> float:
        return solve(
            problem, seconds=None, iterations=iterations, seed=seed, method=method
        ).evaluation.objective

    seeds = range(first_seed, first_seed + 8)
    cases = [(generate("trip", trucks, seed), seed) for trucks in (10, 28, 100) for seed in seeds]
    with ThreadPoolExecutor(2) as threads:
        costs = np.array([list(threads.map(partial(objective, *case), PUBLISHED)) for case in cases])
    gaps = costs / costs.min(axis=1, keepdims=True) - 1
    rows = [
        ["Mean above the best of the five", *(f"{gap:.2%}" for gap in gaps.mean(axis=0))],
        [f"Best or tied, of {len(cases)}", *map(str, (gaps < 1e-9).sum(axis=0))],
    ]
    best, best_rule = PUBLISHED[gaps.mean(axis=0).argmin()], PUBLISHED[1 + gaps.mean(axis=0)[1:].argmin()]
    verdict = f"By the mean, the best of the four rules is `{best_rule}`, and of all five methods `{best}`."
    return f"{table(['', *PUBLISHED], rows)}\n\n{verdict}"


def large_fleet(seed: int) -> str:
    ((case, heats),) = race(MDE, problems([("day", 3200, None)], seed), seconds=30).items()
    seconds = (f"{outcome.seconds:.1f}" for outcome in heats[0].outcomes.values() if outcome)
    return table(["", "Seconds", "Above its own bound"], [[case, *seconds, bound_cell(heats, "mde")]])


SECTIONS: dict[str, Callable[[int], str]] = {
    "trips": single_trips,
    "days": whole_days,
    "sites": many_sites,
    "growth": growing_network,
    "trades": trades,
    "charges": fixed_charges,
    "rules": acceptance_rules,
    "ablation": ablation,
    "mde": mde_gain,
    "replanning": replanning,
    "large": large_fleet,
}
