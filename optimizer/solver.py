"""The one way into the search."""

import time
from collections.abc import Callable

import numpy as np

from optimizer.engine.search import search
from optimizer.evaluation import evaluate
from optimizer.model import Demand, Problem, Routes, Site, Stock, Truck
from optimizer.result import Progress, Result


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
    began = time.monotonic()
    routes, bound = search(problem, start, change_cost, seconds, iterations, seed, cancelled)
    return Result(
        routes, evaluate(problem, routes), bound, time.monotonic() - began, bool(cancelled and cancelled())
    )


def warm_up() -> None:
    """Compile the kernels, or load them from numba's cache."""
    sites = (Site("D", "depot"), Site("P", "producer"))
    legs = np.ones((2, 2), int)
    truck = Truck("T", "D", 10, 1.0, 1.0, shift_end_min=9)
    problem = Problem(sites, legs, legs, (truck,), 9e3, (Stock("P", 15),), (Demand("D", 15),))
    solve(problem, seconds=None, iterations=1)
