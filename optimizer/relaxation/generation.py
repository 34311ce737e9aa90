"""Column generation: alternate between solving the LP and finding the routes that its prices favour.

The bound is Lagrangian. At any prices, no plan costs less than the quantities are worth minus what the
trucks could gain by each taking its best route. So it holds wherever the iteration is stopped.
"""

import math
from collections.abc import Callable
from concurrent.futures import Executor

import numpy as np

from optimizer.kernels.lanes.columns import price_routes
from optimizer.kernels.lanes.labels import Pricing, new_pricing
from optimizer.kernels.lanes.tables import CHAIN
from optimizer.relaxation.cuts import violated_cuts
from optimizer.relaxation.master import Master

GROUPS_PER_CALL = 64  # between looks at the clock
MAX_ROUNDS = 100
SMOOTHING = 0.5  # the LP's own prices swing wildly while it has few routes, so lean on the best so far


class ColumnGeneration:
    def __init__(
        self, master: Master, prices: np.ndarray, is_over: Callable[[], bool], helper: Executor
    ) -> None:
        self.master, self.is_over, self.helper = master, is_over, helper
        self.prices, self.value = prices, -math.inf  # the best so far, and their Lagrangian
        self.bound = -math.inf  # the best Lagrangian for which no route was beyond the pricing's limits
        # Handing work to another thread takes longer than pricing a small fleet.
        is_large = len(master.fleet.sizes) > GROUPS_PER_CALL and not master.tables.one_trip
        self.pricings = [new_pricing(master.tables) for _ in range(1 + is_large)]

    def converge(self, tolerance: float) -> None:
        """Go on until the LP's value is within this share of the Lagrangian, or time is up."""
        master, smoothing = self.master, 1.0
        for _ in range(MAX_ROUNDS):
            prices = smoothing * self.prices + (1 - smoothing) * master.prices
            routes = self._price(prices)
            if routes is None or (master.is_solved and master.value - self.value <= tolerance * master.value):
                return
            if master.add_routes(routes, prices) or not master.is_solved:
                smoothing = SMOOTHING
                if not master.solve(self.is_over):
                    return
            elif smoothing:
                smoothing = 0.0
            else:
                return

    def tighten(self) -> bool:
        """Add cuts and solve again. Return whether there were any, and time for them."""
        master = self.master
        cuts = violated_cuts(master.tables, master.routes, master.usage, master.unserved_kg)
        master.add_cuts(cuts)
        self.prices = np.append(self.prices, np.zeros(len(cuts)))
        return len(cuts) > 0 and master.solve(self.is_over)

    def _price(self, prices: np.ndarray) -> np.ndarray | None:
        """Each group's best route, or None if time runs out. Keeps the prices if they are the best yet."""
        tables, fleet, cuts = self.master.tables, self.master.fleet, self.master.cuts.copy()
        routes, gains = np.zeros(len(fleet.sizes), CHAIN), np.zeros(len(fleet.sizes))
        routes["truck"], cuts["price"] = fleet.leaders, prices[len(tables.quantities) :]
        batches = iter(range(0, len(routes), GROUPS_PER_CALL))  # both threads draw on it

        def price_batches(pricing: Pricing) -> bool:
            pricing.prices[:], pricing.tally["cut_short"] = prices[: len(pricing.prices)], False
            for first in batches:
                if self.is_over():
                    return False
                batch = slice(first, first + GROUPS_PER_CALL)
                price_routes(tables, pricing, cuts, routes[batch], gains[batch])
            return True

        helped = self.helper.map(price_batches, self.pricings[1:])
        if not all([price_batches(self.pricings[0]), *helped]):
            return None
        value = float(prices @ self.master.wanted_kg - gains @ fleet.sizes - self._overcharge(prices, cuts))
        if value > self.value:
            self.prices, self.value = prices, value
        if not any(pricing.tally["cut_short"] for pricing in self.pricings):
            self.bound = max(self.bound, value)
        return routes

    def _overcharge(self, prices: np.ndarray, cuts: np.ndarray) -> float:
        """Where the prices of a need's rows add up to more than its loss, leaving it unserved gains too."""
        needs = self.master.tables.quantities[: self.master.tables.needs]
        charged = prices[: len(needs)] + np.bincount(cuts["need"], cuts["price"], len(needs))
        return np.maximum(charged - needs["loss"], 0) @ needs["kg"]
