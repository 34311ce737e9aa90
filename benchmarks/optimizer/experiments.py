"""The measurements, each returned as Markdown."""

import sys
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from statistics import mean, median

import numpy as np

from benchmarks.optimizer.contenders import Contender, Outcome
from benchmarks.optimizer.generator import disturb, generate
from optimizer import Problem, changed_trucks
from optimizer.methods import PUBLISHED
from optimizer.solver import solve

CASES = (
    ("trip", 28, 1),  # kind, trucks, seconds
    ("trip", 140, 1),
    ("trip", 320, 1),
    ("day", 28, 2),
    ("day", 320, 2),
    ("midday", 320, 2),
    ("overload", 100, 2),
)
CHANGE_COST = 100.0

Field = dict[str, Outcome | None]  # by contender, on one problem
Race = dict[str, list[Field]]  # by case, one for each seed


def race(contenders: dict[str, Contender], seeds: Sequence[int]) -> Race:
    results: Race = {}
    for kind, trucks, seconds in CASES:
        for seed in seeds:
            problem = generate(kind, trucks, seed)
            print(problem.name, "seed", seed, file=sys.stderr)
            outcomes = {name: contender(problem, seconds) for name, contender in contenders.items()}
            results.setdefault(f"{problem.name}, {seconds} s", []).append(outcomes)
    return results


def gap_table(results: Race, names: Iterable[str]) -> str:
    return table(
        ["", *results], ([name, *(_gap(fields, name) for fields in results.values())] for name in names)
    )


def bound_table(results: Race) -> str:
    def worst(fields: list[Field]) -> float:
        ours = filter(None, (field["mde"] for field in fields))
        return max(o.objective / o.bound - 1 for o in ours if o.objective and o.bound)

    return table([*results], [[f"{worst(fields):.2%}" for fields in results.values()]])


def _gap(fields: list[Field], name: str) -> str:
    """How far a contender is above the best plan of any, with its time where it overran."""
    gaps, overruns = [], []
    for field in fields:
        outcome, ours = field[name], field["mde"]
        if outcome is None or ours is None:
            return "n/a"
        if outcome.objective is not None:
            best = min(other.objective for other in field.values() if other and other.objective is not None)
            gaps.append(outcome.objective / best - 1)
            overruns += [outcome.seconds] * (outcome.seconds > 1.5 * ours.seconds)
    if not gaps:
        return "no plan"
    notes = [f"{len(gaps)} of {len(fields)}"] * (len(gaps) < len(fields))
    notes += [f"took {max(overruns):.1f} s"] if overruns else []
    return f"{mean(gaps):.2%}" + (f" ({', '.join(notes)})" if notes else "")


def acceptance_rules(seeds: Sequence[int], iterations: int = 1000) -> str:
    def objective(problem: Problem, seed: int, method: str) -> float:
        return solve(
            problem, seconds=None, iterations=iterations, seed=seed, method=method
        ).evaluation.objective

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


def replanning(seed: int, edits: int = 6) -> str:
    rows = []
    for kind, trucks, seconds in ("midday", 28, 0.1), ("midday", 320, 1.0):
        problem = generate(kind, trucks, seed)
        start, kept, fresh, dearer = solve(problem, seconds=3 * seconds).routes, [], [], []
        for edited in (disturb(problem, edit) for edit in range(edits)):
            replan = solve(edited, seconds=seconds, start=start, change_cost=CHANGE_COST)
            anew = solve(edited, seconds=seconds)
            kept.append(len(changed_trucks(start, replan.routes)))
            fresh.append(len(changed_trucks(start, anew.routes)))
            dearer.append(replan.evaluation.objective / anew.evaluation.objective - 1)
        counts = [f"{median(changed):g} ({max(changed)})" for changed in (kept, fresh)]
        rows.append([f"{problem.name}, {seconds:g} s", *counts, f"{mean(dearer):+.2%}"])
    return table(
        ["", "Trucks changed by a replan", "By a fresh solve", "Replan's objective against it"], rows
    )


def large_fleet(seed: int) -> str:
    problem = generate("day", 3200, seed)
    result = solve(problem, seconds=30)
    gap = f"{result.evaluation.objective / result.bound - 1:.2%}" if result.bound else "no bound"
    row = [problem.name, str(len(problem.sites)), f"{result.seconds:.1f}", gap]
    return table(["", "Sites", "Seconds", "Above its own bound"], [row])


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, ["---"] * len(header), *rows))
