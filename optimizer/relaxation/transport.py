"""Price scarce stocks by a transportation problem, which knows distances and quantities but no trucks."""

import highspy
import numpy as np

from optimizer.kernels.tables import SOURCES, Tables
from optimizer.kernels.vicinity import TOO_LATE, rank_sources
from optimizer.relaxation.master import compress
from optimizer.run import Run

RETURN = 1.6  # km driven for each loaded km, roughly
MARK_UP = 1.3  # for wages and part loads
TIME_SHARE = 0.1
ARCS = 8  # that each need brings into the LP in a round
ROUNDS = 3
MOST_NEEDS = 3000


def typical_per_kg_km(tables: Tables) -> float:
    trucks = tables.trucks[tables.trucks["capacity_kg"] > 0]
    return float(np.median(RETURN * trucks["per_km"] / trucks["capacity_kg"] + trucks["per_kg_km"]))


def rank_by_prices(tables: Tables, prices: np.ndarray) -> np.ndarray:
    """Order each need's sources, and return their costs per kg."""
    costs = np.zeros((tables.needs, SOURCES))
    rank_sources(tables, typical_per_kg_km(tables), prices, costs)
    return costs


def price_quantities(tables: Tables, run: Run, uses_lp: bool) -> np.ndarray:
    """Per kg, a first guess at what each need costs and each stock is worth. Ranks the needs' sources."""
    prices = _price_stocks(tables, run) if uses_lp else np.zeros(len(tables.quantities))
    cheapest = rank_by_prices(tables, prices)[:, 0]
    prices[: tables.needs] = np.minimum(MARK_UP * cheapest, tables.quantities["loss"][: tables.needs])
    return prices


def _price_stocks(tables: Tables, run: Run) -> np.ndarray:
    """By quantity, what a further kg of a stock would save."""
    quantities, prices = tables.quantities, np.zeros(len(tables.quantities))
    needs = quantities[: tables.needs]
    choosers = np.flatnonzero((needs["end_source"] - needs["first_source"] > 1) & (needs["kg"] > 0))
    if not 0 < len(choosers) <= MOST_NEEDS:
        return prices
    lp, rate = highspy.Highs(), typical_per_kg_km(tables)
    lp.setOptionValue("output_flag", False)
    lp.setOptionValue("threads", 1)
    lp.setOptionValue("presolve", "off")
    tonnes, nothing = quantities["kg"] / 1000, np.zeros(0, int)
    lp.addRows(len(tonnes), np.full(len(tonnes), -np.inf), tonnes, *compress(nothing, nothing, tonnes[:0], 0))
    # A stock that is short altogether is worth its needs' whole loss, which says nothing about the roads.
    reward = np.minimum(needs["loss"], rate * tables.legs["km"].max())
    known = nothing
    for _ in range(ROUNDS):
        row, rank = np.nonzero(rank_by_prices(tables, prices)[choosers, :ARCS] < TOO_LATE)
        arcs = np.setdiff1d(choosers[row] * len(quantities) + needs["sources"][choosers[row], rank], known)
        if not len(arcs) or run.is_over(TIME_SHARE):
            break
        known, (need, stock), count = np.append(known, arcs), np.divmod(arcs, len(quantities)), len(arcs)
        cost = rate * tables.legs["km"][quantities["site"][stock], quantities["site"][need]] - reward[need]
        matrix = compress(np.tile(np.arange(count), 2), np.append(need, stock), np.ones(2 * count), count)
        lp.addCols(count, 1000 * cost, np.zeros(count), np.full(count, np.inf), *matrix)
        lp.run()
        prices[tables.needs :] = np.maximum(-np.array(lp.getSolution().row_dual[tables.needs :]), 0) / 1000
    return prices
