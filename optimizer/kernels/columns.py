"""Routes as columns of the LP."""

from typing import Any

import numpy as np

from optimizer.kernels.jit import inlined, kernel
from optimizer.kernels.market import Market
from optimizer.kernels.pricing import best_route
from optimizer.kernels.routes import driving_cost
from optimizer.kernels.tables import Tables, record

# A mixed-integer rounding cut. It says that the last `rest_kg` of a need, left over when the need is
# divided into loads of `load_kg`, take a whole haul.
CUT = record(need=int, load_kg=int, rest_kg=int, price=float)


@inlined
def credit_kg(most_kg: Any, load_kg: Any, rest_kg: Any) -> Any:
    """What a haul that can carry `most_kg` counts for in a cut. Takes numbers or arrays."""
    return most_kg // load_kg * rest_kg + np.minimum(most_kg % load_kg, rest_kg)


@kernel
def price_routes(
    tables: Tables, market: Market, cuts: np.ndarray, routes: np.ndarray, gains: np.ndarray
) -> None:
    """Make each of `routes` the best for its truck, with its driving cost, and note what it gains."""
    for index, route in enumerate(routes):
        for need in range(tables.needs):
            market.bonuses[need] = 0.0
        for cut in cuts:
            most_kg = min(tables.trucks[route.truck].capacity_kg, tables.quantities[cut.need].kg)
            market.bonuses[cut.need] += cut.price * credit_kg(most_kg, cut.load_kg, cut.rest_kg)
        gains[index] = best_route(tables, market, route)
        route.cost = driving_cost(tables, route)


@kernel
def cost_routes(tables: Tables, routes: np.ndarray) -> None:
    """Set each route's driving cost, which is infinite if its truck cannot drive it."""
    for route in routes:
        route.cost = driving_cost(tables, route)
