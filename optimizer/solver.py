"""The one way into the search."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from functools import partial

import numpy as np

from optimizer.engine.recipe import Recipe
from optimizer.engine.search import search
from optimizer.evaluation import evaluate
from optimizer.methods import check_options
from optimizer.model import Demand, Haul, Problem, Routes, Site, Stock, Truck, changed_trucks
from optimizer.paper import run_published
from optimizer.relaxation.routes import SAMPLE
from optimizer.result import Progress, Result
from optimizer.run import Run

POLL_SECONDS = 0.025
ROUNDING = 1e-12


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
    check_options(problem, seconds, iterations, method, change_cost)
    run = Run(seconds, iterations, seed)
    if start is not None and problem.format == 2:
        start = {truck: [_named(problem, haul) for haul in hauls] for truck, hauls in start.items()}
    if method == "mde":
        work = partial(search, problem, run, start or {}, change_cost)
    else:
        work = partial(run_published, problem, run, method)
    routes = supervise(work, run, cancelled, progress)
    evaluation = evaluate(problem, routes)
    if start is not None and not (as_started := evaluate(problem, start)).violations:
        gain = as_started.objective - evaluation.objective - change_cost * len(changed_trucks(start, routes))
        if gain <= ROUNDING * as_started.objective:
            routes, evaluation = {truck: tuple(hauls) for truck, hauls in start.items() if hauls}, as_started
    return Result(routes, evaluation, run.bound, run.elapsed, run.is_cancelled)


def _named(problem: Problem, haul: Haul) -> Haul:
    """Give a haul that is known by its two sites its need and stock, so that it equals the search's."""
    purpose = problem.purpose_of(haul)
    if purpose is None or haul.need is not None:
        return haul
    stock = None if purpose.stock is None else problem.stock_ids[purpose.stock]
    return replace(haul, need=problem.need_ids[purpose.need], stock=stock)


def warm_up(method: str = "mde") -> None:
    """Compile every kernel that a method needs, or load it from numba's cache."""
    sites, legs = (Site("D", "depot"), Site("P", "producer")), np.ones((2, 2), int)
    # Enough unlike trucks that the LP samples them, which has a kernel of its own.
    trucks = tuple(Truck(f"T{n}", "D", 10, 1.0, 1.0, wage=n, shift_end_min=3) for n in range(2 * SAMPLE + 1))
    problem = Problem(sites, legs, legs, trucks, 9000.0, (Stock("P", 30),), (Demand("D", 16),))
    run = Run(seconds=None, iterations=1)
    if method == "mde":
        search(replace(problem, least_format=2), run, {}, 0.0, Recipe(stops_when_proven=False))
    else:
        run_published(problem, run, method)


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
