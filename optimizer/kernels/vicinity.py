"""Rank each need's sources."""

import math

import numpy as np

from optimizer.kernels.jit import kernel
from optimizer.kernels.reference import by_reference
from optimizer.kernels.tables import NONE, SOURCES, Tables

TOO_LATE = 1e12  # added to the cost of a stock that cannot go straight to the need in time


@kernel
def rank_sources(given_tables: Tables, per_kg_km: float, prices: np.ndarray, costs: np.ndarray) -> None:
    """Fill each need's `sources`, and its row of `costs`, by the cost per kg of the road and the stock."""
    tables: Tables = by_reference(given_tables)
    for index in range(tables.needs):
        need, best = tables.quantities[index], costs[index]
        for rank in range(SOURCES):
            need.sources[rank], best[rank] = NONE, math.inf
        for stock in range(need.first_source, need.end_source):
            source = tables.quantities[stock]
            leg = tables.legs[source.site, need.site]
            cost = leg.km * per_kg_km + prices[stock]
            if source.first_min + source.service_min + leg.minutes > need.last_min:
                cost += TOO_LATE
            if cost < best[SOURCES - 1] and source.site != need.site and source.kg >= need.least_kg:
                rank = SOURCES - 1
                while rank and cost < best[rank - 1]:
                    need.sources[rank], best[rank] = need.sources[rank - 1], best[rank - 1]
                    rank -= 1
                need.sources[rank], best[rank] = stock, cost
