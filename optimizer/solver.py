"""The one way into the search."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial

import numpy as np

from optimizer.engine.recipe import Recipe
from optimizer.engine.search import search
from optimizer.evaluation import evaluate
from optimizer.methods import METHODS
from optimizer.model import Demand, Problem, Routes, Site, Stock, Truck
from optimizer.paper import run_published
from optimizer.result import Progress, Result
from optimizer.run import Run

POLL_SECONDS = 0.025


def solve(
    problem: Problem,
    *,
    seconds: float | None = 1.0,
    iterations: int | None = None,
    seed: int = 0,
    method: str = "mde",
    start: Routes | None = None,
    change_cost: float = 0.0,
    cancelled: Callable[[], bool] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Result:
    """Plan until the seconds or the iterations run out. The plan is valid even if the solve is cancelled.

    `start` need not fit the problem. If it does, the result is no worse once `change_cost` is counted for
    each truck whose hauls differ. With `seconds=None` a seed always gives the same plan. Both callbacks
    are called on the calling thread only.
    """
    _check_options(problem, seconds, iterations, method, change_cost)
    run = Run(seconds, iterations, seed)
    if method == "mde":
        work = partial(search, problem, run, start or {}, change_cost)
    else:
        work = partial(run_published, problem, run, method)
    routes = supervise(work, run, cancelled, progress)
    evaluation = evaluate(problem, routes)
    if start is not None and not (as_started := evaluate(problem, start)).violations:
        kept = {truck: tuple(hauls) for truck, hauls in start.items() if hauls}
        changed = sum(routes.get(truck) != kept.get(truck) for truck in {*routes, *kept})
        if as_started.objective <= evaluation.objective + change_cost * changed:
            routes, evaluation = kept, as_started
    bound = None if run.bound is None else min(run.bound, evaluation.objective)
    return Result(routes, evaluation, bound, run.elapsed, run.is_cancelled)


def warm_up() -> None:
    """Compile every kernel of the default method, or load it from numba's cache."""
    sites, legs = (Site("D", "depot"), Site("P", "producer")), np.ones((2, 2), int)
    trucks = tuple(Truck(f"T{kg}", "D", kg, 1.0, 1.0, wage=kg, shift_end_min=3) for kg in (7, 10, 12))
    problem = Problem(sites, legs, legs, trucks, 9000.0, (Stock("P", 30),), (Demand("D", 16),))
    search(problem, Run(seconds=None, iterations=1), {}, 0.0, Recipe(stops_when_proven=False))


def supervise(
    work: Callable[[], Routes],
    run: Run,
    cancelled: Callable[[], bool] | None = None,
    progress: Callable[[Progress], None] | None = None,
) -> Routes:
    """Do the work on another thread, so that this one stays free to answer however long a step takes."""
    run.is_cancelled = bool(cancelled and cancelled())
    with ThreadPoolExecutor(1, "optimizer") as thread:
        outcome = thread.submit(work)
        try:
            while not wait([outcome], POLL_SECONDS).done:
                if cancelled and not run.is_cancelled and cancelled():
                    run.is_cancelled = True
                if progress and run.objective < math.inf:
                    progress(run.progress())
        except BaseException:
            run.is_cancelled = True  # or leaving the block would wait out the whole budget
            raise
    return outcome.result()


def _check_options(
    problem: Problem, seconds: float | None, iterations: int | None, method: str, change_cost: float
) -> None:
    if seconds is None and iterations is None:
        raise ValueError("give seconds, iterations or both")
    for name, value in ("seconds", seconds), ("iterations", iterations), ("change_cost", change_cost):
        if value is not None and not 0 <= value < math.inf:
            raise ValueError(f"{name} must be a finite number, 0 or more, not {value}")
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    if method != "mde" and not problem.one_trip:
        raise ValueError(f"method {method} needs a one_trip problem, as in the paper")
