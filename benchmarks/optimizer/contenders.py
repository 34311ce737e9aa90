"""Everything that is compared, behind one interface. Every plan is checked and priced by `evaluate`."""

import multiprocessing
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from benchmarks.optimizer.cp_sat import solve_with_cp_sat
from benchmarks.optimizer.mip import solve_with_highs
from benchmarks.optimizer.shipments import solve_with_vroom
from optimizer import Problem, Progress, Routes, evaluate
from optimizer.engine.encoding import Encoding
from optimizer.engine.plans import new_plan, settle
from optimizer.engine.recipe import Recipe
from optimizer.engine.search import search
from optimizer.kernels.tables import Tables
from optimizer.methods import PUBLISHED
from optimizer.run import Run
from optimizer.solver import solve

GRACE_SECONDS = 8  # for a peer to build its model and overrun its limit


@dataclass(frozen=True)
class Outcome:
    objective: float | None  # None if there was no plan in time
    seconds: float
    bound: float | None = None
    trace: list[Progress] = field(default_factory=list)


Contender = Callable[[Problem, float], Outcome | None]  # None if it cannot take the problem
Peer = Callable[[Tables, float], tuple[np.ndarray | None, float]]


def own(method: str, problem: Problem, seconds: float) -> Outcome | None:
    if method != "mde" and not problem.one_trip:
        return None
    trace: list[Progress] = []
    result = solve(problem, seconds=seconds, method=method, progress=trace.append)
    return Outcome(_objective(problem, result.routes), result.seconds, result.bound, trace)


def ablated(recipe: Recipe, iterations: int | None, problem: Problem, seconds: float) -> Outcome:
    run = Run(seconds, iterations)
    return Outcome(_objective(problem, search(problem, run, {}, 0.0, recipe)), run.elapsed)


def peer(solver: Peer, problem: Problem, seconds: float) -> Outcome | None:
    """Run a peer in a process that can be stopped, then give its routes the best loads, off the clock."""
    if solver is solve_with_vroom and problem.one_trip:
        return None
    encoding = Encoding(problem)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            routes, took = pool.apply_async(solver, (encoding.tables, seconds)).get(seconds + GRACE_SECONDS)
        except multiprocessing.TimeoutError:
            return Outcome(None, seconds + GRACE_SECONDS)
    if routes is None or not routes["count"].any():
        return Outcome(None, took)
    plan = settle(new_plan(encoding.tables, encoding.start({}, 0.0), routes))
    return Outcome(_objective(problem, encoding.decode(plan.routes, plan.kg)), took)


def _objective(problem: Problem, routes: Routes) -> float:
    evaluation = evaluate(problem, routes)
    if evaluation.violations:
        raise AssertionError(f"{problem.name}: {evaluation.violations[0].message}")
    return evaluation.objective


OURS: dict[str, Contender] = {method: partial(own, method) for method in ("mde", *PUBLISHED)}
PEERS: dict[str, Contender] = {
    "HiGHS": partial(peer, solve_with_highs),
    "CP-SAT": partial(peer, solve_with_cp_sat),
    "VROOM": partial(peer, solve_with_vroom),
}
ABLATIONS: dict[str, Contender] = {
    "without MDE": partial(ablated, Recipe(neighbourhoods=0), None),
    "without the LP": partial(ablated, Recipe(uses_lp=False), None),
    "without local search": partial(ablated, Recipe(moves=0, neighbourhoods=4), None),
    "rounded LP alone": partial(ablated, Recipe(), 0),
}
