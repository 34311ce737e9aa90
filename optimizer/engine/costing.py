"""Read from a plan what a haul costs, which sets the temperature, and what a kg of each need costs."""

from typing import NamedTuple

import numpy as np

from optimizer.engine.encoding import entries_in
from optimizer.kernels.tables import Tables
from optimizer.relaxation.guide import Guide

LEAST_PRICE = 1e-6  # as a share of the need's loss, since an urge of zero could not grow


class Costing(NamedTuple):
    hauls: int
    haul_cost: float  # always above zero
    prices: np.ndarray  # by quantity, per kg


def cost_plan(tables: Tables, routes: np.ndarray, guide: Guide, change_cost: float) -> Costing:
    """Share each route's cost among its hauls, partly alike and partly by their length."""
    entries, quantities, prices = entries_in(routes), tables.quantities, guide.prices.copy()
    loads = np.flatnonzero(entries["mate"] > 0)
    truck, stock, kg = (entries[field][loads] for field in ("truck", "quantity", "kg"))
    need = entries["quantity"][loads + entries["mate"][loads]]
    km = tables.legs["km"][quantities["site"][stock], quantities["site"][need]]
    weight = km + km.sum() / (2 * len(km) or 1) + 1e-9
    route_cost = np.maximum(routes["cost"][truck] - change_cost * ~routes["is_kept"][truck], 0)
    cost = route_cost * weight / np.bincount(truck, weight)[truck]
    if not guide.knows_trucks:
        served_kg = np.bincount(need, kg, len(prices))
        np.divide(
            np.bincount(need, cost + kg * prices[stock], len(prices)), served_kg, prices, where=served_kg > 0
        )
    loss = quantities["loss"][: tables.needs]
    prices[: tables.needs] = prices[: tables.needs].clip(LEAST_PRICE * loss, loss)
    # With nothing hauled, or for nothing, the only scale is what a load is worth.
    worth = (
        np.minimum(quantities["kg"], tables.trucks["capacity_kg"].max()) @ quantities["loss"] / tables.needs
    )
    return Costing(len(loads), float(cost.mean() if cost.any() else max(worth / 10, 1e-9)), prices)
