"""What the search is told before it begins, by the best relaxation that the problem and the time allow."""

from concurrent.futures import Executor
from functools import partial
from typing import NamedTuple

import numpy as np

from optimizer.kernels.entries import read_entries
from optimizer.kernels.lanes.tables import Lanes
from optimizer.kernels.routes import new_routes
from optimizer.kernels.tables import Tables
from optimizer.relaxation.flows import flow_bound
from optimizer.relaxation.lanes import as_lanes, count_legs, entries_of, lanes_tell_all
from optimizer.relaxation.routes import relax
from optimizer.relaxation.transport import price_quantities, rank_by_prices
from optimizer.run import Run

# The most legs for which the LP over routes is tried. A single trip follows each only once.
LEGS, LEGS_PER_SECOND, TRIP_LEGS_PER_SECOND = 600, 550, 2000
BOUND_SHARE = 0.15  # of the solve's seconds, at most, for the bound from flows


class Models(NamedTuple):
    """Routes that the relaxation thinks well of."""

    routes: np.ndarray
    first: np.ndarray  # by truck: so many of `routes` suit it from there, the best first
    counts: np.ndarray


class Guide(NamedTuple):
    prices: np.ndarray  # by quantity, per kg
    models: Models
    routes: np.ndarray | None = None  # the relaxation's solution, rounded to whole trucks

    @property
    def knows_trucks(self) -> bool:
        """Whether it planned routes. If not, its prices for needs are only a first guess."""
        return self.routes is not None


def find_guide(tables: Tables, run: Run, helper: Executor, uses_lp: bool) -> Guide:
    """Also ranks each need's sources in the tables, and sets the run's bound."""
    per_second = TRIP_LEGS_PER_SECOND if tables.one_trip else LEGS_PER_SECOND
    if uses_lp and lanes_tell_all(tables) and count_legs(tables) <= LEGS + per_second * run.expected_seconds:
        lanes = as_lanes(tables)
        if solution := relax(lanes, run, helper):
            prices = np.zeros(len(tables.quantities))
            prices[: len(lanes.quantities)] = solution.prices[: len(lanes.quantities)]
            rank_by_prices(tables, prices)
            pool = solution.pool
            models = Models(_as_routes(tables, lanes, pool.routes), pool.first, pool.end - pool.first)
            return Guide(prices, models, _as_routes(tables, lanes, solution.routes))
    proving = helper.submit(flow_bound, tables, partial(run.is_over, BOUND_SHARE))
    prices = price_quantities(tables, run, uses_lp)
    if (bound := proving.result()) is not None:
        run.prove(bound)
    nothing = np.zeros(len(tables.trucks), int)
    return Guide(prices, Models(new_routes(1, 0), nothing, nothing))


def _as_routes(tables: Tables, lanes: Lanes, chains: np.ndarray) -> np.ndarray:
    routes = new_routes(len(chains), int(chains["count"].max()))
    read_entries(tables, entries_of(tables, lanes, chains), routes)
    return routes
