"""The LP over a growing set of routes, in HiGHS.

It chooses how many trucks of each group drive each route, in fractions if it likes. There is a row for
each group of like trucks, each quantity and each cut. HiGHS sees tonnes, for the sake of its tolerances.
"""

from collections.abc import Callable
from typing import NamedTuple, Self

import highspy
import numpy as np

from optimizer.kernels.lanes.columns import CUT
from optimizer.kernels.lanes.tables import CHAIN, Lanes
from optimizer.kernels.tables import NONE
from optimizer.relaxation.cuts import cut_entries, cut_wanted_kg
from optimizer.relaxation.lanes import hauls_of

BYTES = np.dtype((np.void, CHAIN.itemsize))  # numpy copies records far faster as plain bytes
PIVOTS_PER_CALL = 400  # between looks at the clock
PRIMAL_SIMPLEX = 4  # new columns leave the last solution feasible


class Fleet(NamedTuple):
    """Groups of trucks, each represented by its first."""

    leaders: np.ndarray
    sizes: np.ndarray

    @classmethod
    def of_like_trucks(cls, tables: Lanes) -> Self:
        leaders = np.flatnonzero(np.append(True, tables.trucks[1:] != tables.trucks[:-1]))
        return cls(leaders, np.diff(leaders, append=len(tables.trucks)))

    @classmethod
    def sampled(cls, tables: Lanes, groups: int) -> Self:
        """Groups that are only roughly alike, so their LP proves nothing."""
        bounds = np.linspace(0, len(tables.trucks), groups + 1).astype(int)
        return cls(bounds[:-1], np.diff(bounds))

    def group_of(self, trucks: np.ndarray) -> np.ndarray:
        return np.searchsorted(self.leaders, trucks, side="right") - 1


class Columns(NamedTuple):
    """A sparse matrix with a column for each route. Its entries add up where they coincide."""

    cost: np.ndarray  # above that of staying idle
    column: np.ndarray
    row: np.ndarray  # among the quantities, followed by the cuts
    kg: np.ndarray

    def reduced_cost(self, prices: np.ndarray) -> np.ndarray:
        return self.cost - np.bincount(self.column, self.kg * prices[self.row], len(self.cost))


class Master:
    def __init__(self, tables: Lanes, fleet: Fleet) -> None:
        self.tables, self.fleet = tables, fleet
        trucks, quantities = tables.trucks, tables.quantities
        self.idle_cost = tables.legs["km"][trucks["start"], trucks["home"]] * trucks["per_km"]
        self.routes, self.cuts = np.zeros(0, CHAIN), np.zeros(0, CUT)
        # Every row reads "at least", so stocks and trucks count negatively and no price is negative.
        self.wanted_kg = np.where(np.arange(len(quantities)) < tables.needs, 1.0, -1.0) * quantities["kg"]
        self.value, self.usage = np.inf, np.zeros(0)
        self.prices, self.truck_prices = quantities["loss"].copy(), np.zeros(len(fleet.sizes))
        self.unserved_kg = np.zeros(tables.needs)
        self.lp = self._new_lp()

    @property
    def is_solved(self) -> bool:
        return self.value < np.inf

    def solve(self, is_over: Callable[[], bool]) -> bool:
        """Return whether the optimum was reached. If not, the last one stands."""
        self.lp.run()
        while self.lp.getModelStatus() == highspy.HighsModelStatus.kIterationLimit and not is_over():
            self.lp.run()
        if self.lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            return False
        solution, groups, needs = self.lp.getSolution(), len(self.fleet.sizes), self.tables.needs
        duals, values = np.maximum(solution.row_dual, 0.0), np.array(solution.col_value)
        self.truck_prices, self.prices = duals[:groups], duals[groups:] / 1000
        self.unserved_kg, self.usage = values[:needs] * 1000, values[needs:]
        self.value = self.lp.getObjectiveValue() + self.idle_cost[self.fleet.leaders] @ self.fleet.sizes
        return True

    def add_routes(self, routes: np.ndarray, loading_prices: np.ndarray) -> int:
        """Add those of the routes that would improve the last solution, and return how many."""
        columns, group = self.columns(routes, loading_prices), self.fleet.group_of(routes["truck"])
        reduced = columns.reduced_cost(self.prices) + self.truck_prices[group]
        good = reduced < -1e-7 * (1 + abs(columns.cost))
        count, entries, renumbered = int(good.sum()), good[columns.column], np.cumsum(good) - 1
        matrix = compress(
            np.concatenate([np.arange(count), renumbered[columns.column[entries]]]),
            np.concatenate([group[good], len(self.fleet.sizes) + columns.row[entries]]),
            np.concatenate([np.full(count, -1.0), columns.kg[entries] / 1000]),
            count,
        )
        self.lp.addCols(count, columns.cost[good], np.zeros(count), np.full(count, np.inf), *matrix)
        self.routes = np.concatenate([self.routes.view(BYTES), routes[good].view(BYTES)]).view(CHAIN)
        return count

    def add_cuts(self, cuts: np.ndarray) -> None:
        route, cut, kg = cut_entries(self.tables, self.routes, cuts)
        matrix = compress(
            np.concatenate([np.arange(len(cuts)), cut]),
            np.concatenate([cuts["need"], self.tables.needs + route]),
            np.concatenate([np.ones(len(cuts)), kg / 1000]),
            len(cuts),
        )
        wanted_kg = cut_wanted_kg(self.tables, cuts)
        self.lp.addRows(len(cuts), wanted_kg / 1000, np.full(len(cuts), np.inf), *matrix)
        self.cuts, self.wanted_kg = np.append(self.cuts, cuts), np.append(self.wanted_kg, wanted_kg)
        self.prices = np.append(self.prices, np.zeros(len(cuts)))

    def columns(self, routes: np.ndarray, prices: np.ndarray) -> Columns:
        """Each haul is full if its load pays at these prices, and otherwise empty."""
        tables, (route, _, lane_index) = self.tables, hauls_of(routes)
        truck, lane = routes["truck"][route], tables.lanes[lane_index]
        goods, quantity_kg = lane["stock"] != NONE, tables.quantities["kg"]
        kg = np.minimum(tables.trucks["capacity_kg"][truck], quantity_kg[lane["need"]])
        kg = np.where(goods, np.minimum(kg, quantity_kg[lane["stock"]]), kg)
        per_kg = lane["km"] * tables.trucks["per_kg_km"][truck] + tables.trucks["per_kg"][truck]
        kg *= prices[lane["need"]] - goods * prices[lane["stock"]] > per_kg
        cut_route, cut, cut_kg = cut_entries(tables, routes, self.cuts)
        return Columns(
            routes["cost"] - self.idle_cost[routes["truck"]] + np.bincount(route, kg * per_kg, len(routes)),
            np.concatenate([route, route[goods], cut_route]),
            np.concatenate([lane["need"], lane["stock"][goods], len(quantity_kg) + cut]),
            np.concatenate([kg, -kg[goods], cut_kg]),
        )

    def _new_lp(self) -> highspy.Highs:
        lp, needs = highspy.Highs(), np.arange(self.tables.needs)
        lp.setOptionValue("output_flag", False)
        lp.setOptionValue("threads", 1)
        lp.setOptionValue("presolve", "off")
        lp.setOptionValue("simplex_strategy", PRIMAL_SIMPLEX)
        lp.setOptionValue("simplex_iteration_limit", PIVOTS_PER_CALL)
        lower = np.concatenate([-self.fleet.sizes, self.wanted_kg / 1000])
        lp.addRows(
            len(lower), lower, np.full(len(lower), np.inf), *compress(needs[:0], needs[:0], lower[:0], 0)
        )
        unserved = compress(needs, len(self.fleet.sizes) + needs, np.ones(len(needs)), len(needs))
        loss = 1000 * self.tables.quantities["loss"][needs]
        lp.addCols(len(needs), loss, np.zeros(len(needs)), np.full(len(needs), np.inf), *unserved)
        return lp


def compress(
    major: np.ndarray, minor: np.ndarray, values: np.ndarray, count: int
) -> tuple[int, np.ndarray, np.ndarray, np.ndarray]:
    """Sparse entries in the form HiGHS takes: their number, each vector's first, indexes and values."""
    width = minor.max(initial=0) + 1
    cells, cell_of = np.unique(major * width + minor, return_inverse=True)
    starts = np.searchsorted(cells // width, np.arange(count))
    return len(cells), starts.astype(np.int32), (cells % width).astype(np.int32), np.bincount(cell_of, values)
