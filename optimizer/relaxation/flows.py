"""A lower bound from flows of loaded and empty trucks, for days that are too large for an LP over routes.

Why it holds. Give each resource (km, loaded km, minutes) and each stock a price that is not negative, and
each node a height, such that no empty arc climbs by more than its resources cost. Let a need's price be the
least that a tonne costs over any haul, less the climb, or else its loss. Along any route the climbs add up
to the height of home less that of the start. So, at those prices, a route's resources are worth at least
that difference plus its needs less its stocks. A truck pays less than those prices only by what its own
rates save, on no more than its shift allows. Summing over the trucks gives the bound.

An LP over a few of the arcs only suggests the prices. They are made to fit all arcs before they count.
Products, bays, breaks and most windows only forbid plans, and are left out.
"""

from collections.abc import Callable
from typing import NamedTuple

import highspy
import numpy as np

from optimizer.kernels.tables import Tables
from optimizer.relaxation.master import compress
from optimizer.relaxation.network import KM, MINUTES, OPEN_MINUTES, Arcs, Fleet, Network, as_network

FIRST_PICKS, PICKS = 4, 2  # arcs that each node and quantity brings into the LP, at first and in a round
ROUNDS = 30
TOLERANCE = 5e-3
PIVOTS = 150  # between looks at the clock
MOST_PIVOTS_PER_ROW = 30  # a simplex that is stopped and resumed can stall
ROUNDING = 1e-11


class Prices(NamedTuple):
    """Per tonne, in the order of the LP's rows."""

    quantities: np.ndarray
    heights: np.ndarray
    resources: np.ndarray


def flow_bound(tables: Tables, is_over: Callable[[], bool]) -> float | None:
    """No plan has a lower objective. None if there is no network for the problem, or no time to begin."""
    network = None if is_over() else as_network(tables)
    if network is None or is_over():
        return None
    cheapest = network.fleet.rates.min(axis=1)
    best = _bound(network, Prices(0 * network.tonnes, np.zeros(network.nodes), cheapest), is_over)
    lp, is_new = _new_lp(network), np.ones(len(network.arcs.fill), bool)
    chosen = _pick(network.arcs, np.flatnonzero(is_new), network.arcs.uses[KM], FIRST_PICKS, is_over)
    for _ in range(ROUNDS):
        _add_arcs(lp, network, chosen)
        is_new[chosen] = False
        if (prices := _solve(lp, network, is_over)) is None:
            break
        best = max(best, _bound(network, prices, is_over))
        if is_over() or best >= (1 - TOLERANCE) * (network.idle_objective + lp.getObjectiveValue()):
            break
        costs = _reduced_costs(network, prices)
        chosen = _pick(network.arcs, np.flatnonzero(is_new & (costs < -1e-6)), costs, PICKS, is_over)
        if not len(chosen):
            break
    return best


def _bound(network: Network, prices: Prices, is_over: Callable[[], bool]) -> float:
    """Valid whatever the prices are. A resource is never priced above a truck that has no limit on it."""
    arcs, fleet = network.arcs, network.fleet
    ceilings = np.where(np.isinf(fleet.limits), fleet.rates, np.inf).min(axis=1)
    resources, stocks = prices.resources.clip(0, ceilings), np.maximum(prices.quantities, 0)
    costs = _worth(resources, arcs)
    if (heights := _fit_heights(arcs, costs, prices.heights, is_over)) is None:
        return 0.0
    hauls = np.flatnonzero(arcs.fill)
    net = (costs[hauls] + heights[arcs.tail[hauls]] - heights[arcs.head[hauls]]) / arcs.fill[hauls]
    least = network.gains.copy()
    np.minimum.at(least, arcs.need[hauls], net + stocks[arcs.stock[hauls]])
    is_stock = np.bincount(arcs.stock[hauls], minlength=len(least)) > 0
    savings = network.tonnes @ np.where(is_stock, stocks, network.gains - least)
    savings += _truck_savings(fleet, resources, heights).sum()
    return max(float((1 - ROUNDING) * network.idle_objective - savings), 0.0)


def _worth(resources: np.ndarray, arcs: Arcs) -> np.ndarray:
    return np.einsum("r,ra->a", resources, arcs.uses)  # `@` would start BLAS threads


def _fit_heights(
    arcs: Arcs, costs: np.ndarray, heights: np.ndarray, is_over: Callable[[], bool]
) -> np.ndarray | None:
    """Lower them until no empty arc climbs by more than it costs. This ends, as no cost is negative."""
    is_empty = arcs.fill == 0
    tail, head, costs = arcs.tail[is_empty], arcs.head[is_empty], costs[is_empty]
    while True:
        lowered = heights.copy()
        np.minimum.at(lowered, head, heights[tail] + costs)
        if np.array_equal(lowered, heights):
            return heights
        if is_over():
            return None
        heights = lowered


def _truck_savings(fleet: Fleet, resources: np.ndarray, heights: np.ndarray) -> np.ndarray:
    """The most that each truck gains by working, if it is paid those prices."""
    margins = resources[:, None] - fleet.rates
    earned = (margins * np.where(margins > 0, fleet.limits, 0)).sum(axis=0)
    return np.maximum(earned - fleet.fixed - fleet.tonnes * (heights[fleet.home] - heights[fleet.start]), 0)


def _reduced_costs(network: Network, prices: Prices) -> np.ndarray:
    arcs, net = network.arcs, prices.quantities - network.gains
    climbs = prices.heights[arcs.head] - prices.heights[arcs.tail]
    return _worth(prices.resources, arcs) - climbs + arcs.fill * (net[arcs.stock] + net[arcs.need])


def _pick(
    arcs: Arcs, candidates: np.ndarray, costs: np.ndarray, count: int, is_over: Callable[[], bool]
) -> np.ndarray:
    """The cheapest few hauls of each quantity, and empty arcs into and out of each node."""
    is_chosen, is_haul = np.zeros(len(costs), bool), arcs.fill[candidates] > 0
    hauls, empty = candidates[is_haul], candidates[~is_haul]
    for among, owners in ((hauls, arcs.need), (hauls, arcs.stock), (empty, arcs.tail), (empty, arcs.head)):
        owner, left = owners[among], costs[among]
        for _ in range(count if len(among) and not is_over() else 0):
            least = np.full(owner.max() + 1, np.inf)
            np.minimum.at(least, owner, left)
            ties = np.flatnonzero(left == least[owner])
            winners = ties[np.unique(owner[ties], return_index=True)[1]]
            is_chosen[among[winners]], left[winners] = True, np.inf
    return np.flatnonzero(is_chosen)


def _new_lp(network: Network) -> highspy.Highs:
    """Rows for quantities, nodes and resources. Columns for each truck's day, and others for its km."""
    lp, fleet, nothing = highspy.Highs(), network.fleet, np.zeros(0, int)
    lp.setOptionValue("output_flag", False)
    lp.setOptionValue("threads", 1)
    lp.setOptionValue("presolve", "off")
    lp.setOptionValue("simplex_iteration_limit", PIVOTS)
    first_node, first_resource = len(network.tonnes), len(network.tonnes) + network.nodes
    upper = np.append(network.tonnes, np.zeros(network.nodes + len(fleet.rates)))
    lower = np.full(len(upper), -np.inf)
    lower[first_node:first_resource] = 0
    lp.addRows(len(upper), lower, upper, *compress(nothing, nothing, np.zeros(0), 0))
    day = [(first_node + fleet.start, -1.0), (first_node + fleet.home, 1.0)]
    for resource, (rates, limits) in enumerate(zip(fleet.rates, fleet.limits, strict=True)):
        if resource in (MINUTES, OPEN_MINUTES) and np.isfinite(limits).all():
            day.append((first_resource + resource, -limits / fleet.tonnes))
        else:
            _add_columns(lp, rates, limits, [(first_resource + resource, -1.0)])
    _add_columns(lp, fleet.fixed / fleet.tonnes, fleet.tonnes, day)
    return lp


def _add_arcs(lp: highspy.Highs, network: Network, chosen: np.ndarray) -> None:
    arcs, first_node = Arcs(*(field[..., chosen] for field in network.arcs)), len(network.tonnes)
    entries: list[tuple] = [(arcs.stock, arcs.fill), (arcs.need, arcs.fill)]
    entries += [(first_node + arcs.tail, 1.0), (first_node + arcs.head, -1.0)]
    entries += enumerate(arcs.uses, first_node + network.nodes)
    _add_columns(lp, -arcs.fill * network.gains[arcs.need], np.full(len(chosen), np.inf), entries)


def _add_columns(lp: highspy.Highs, costs: np.ndarray, upper: np.ndarray, entries: list[tuple]) -> None:
    """Each entry is a row and a value, for all the columns or for each."""
    count = len(costs)
    rows, values = (np.concatenate([np.broadcast_to(e[part], count) for e in entries]) for part in (0, 1))
    matrix = compress(np.tile(np.arange(count), len(entries)), rows, values, count)
    lp.addCols(count, costs, np.zeros(count), upper, *matrix)


def _solve(lp: highspy.Highs, network: Network, is_over: Callable[[], bool]) -> Prices | None:
    for _ in range(0, MOST_PIVOTS_PER_ROW * lp.getNumRow(), PIVOTS):
        if is_over():
            break
        lp.run()
        if lp.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            duals = -np.array(lp.getSolution().row_dual)
            return Prices(*np.split(duals, np.cumsum([len(network.tonnes), network.nodes])))
        if lp.getModelStatus() != highspy.HighsModelStatus.kIterationLimit:
            break
    return None
