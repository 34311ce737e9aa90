"""Routes as columns of the LP."""

from typing import Any

import numpy as np

from optimizer.kernels.jit import inlined, kernel
from optimizer.kernels.lanes.chains import driving_cost
from optimizer.kernels.lanes.labels import Pricing
from optimizer.kernels.lanes.pricing import best_route
from optimizer.kernels.lanes.tables import Lanes
from optimizer.kernels.tables import record

# A mixed-integer rounding cut. It says that the last `rest_kg` of a need, left over when the need is
# divided into loads of `load_kg`, take a whole haul.
CUT = record(need=int, load_kg=int, rest_kg=int, price=float)


def credit_kg(most_kg: Any, load_kg: Any, rest_kg: Any) -> Any:
    """What a haul that can carry `most_kg` counts for in a cut. Takes numbers or arrays."""
    return most_kg // load_kg * rest_kg + np.minimum(most_kg % load_kg, rest_kg)


_credit_kg = inlined(credit_kg)


@kernel
def price_routes(
    tables: Lanes, pricing: Pricing, cuts: np.ndarray, routes: np.ndarray, gains: np.ndarray
) -> None:
    """Make each of `routes` the best for its truck, with its driving cost, and note what it gains."""
    for index, route in enumerate(routes):
        for need in range(tables.needs):
            pricing.bonuses[need] = 0.0
        for cut in cuts:
            most_kg = min(tables.trucks[route.truck].capacity_kg, tables.quantities[cut.need].kg)
            pricing.bonuses[cut.need] += cut.price * _credit_kg(most_kg, cut.load_kg, cut.rest_kg)
        gains[index] = best_route(tables, pricing, route)
        route.cost = driving_cost(tables, route)


@kernel
def cost_routes(tables: Lanes, routes: np.ndarray) -> None:
    """Set each route's driving cost, which is infinite if its truck cannot drive it."""
    for route in routes:
        route.cost = driving_cost(tables, route)
