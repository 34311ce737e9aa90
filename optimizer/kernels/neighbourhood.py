"""A few trucks freed from the plan, and how a vector of keys is decoded into routes for them.

A vector has a key for each freed truck, which gives the order in which they choose, and a key for each
quantity, which shifts its price. Each truck in turn takes the route that pays best for what is left.
"""

import math
from typing import NamedTuple

import numpy as np

from optimizer.kernels.evolution import Population, new_population, rank
from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.market import Market, margin, new_market, offered_kg
from optimizer.kernels.plan import MAX_CHANGED, Plan
from optimizer.kernels.pricing import best_route
from optimizer.kernels.routes import driving_cost, load_range
from optimizer.kernels.tables import MAX_HAULS, NONE, ROUTE, Record, Tables

MEMBERS = 4
PRICE_SHIFT = 0.6  # a key of 1 raises a price by this share


class Neighbourhood(NamedTuple):
    routes: np.ndarray  # of the freed trucks, as last decoded
    kg: np.ndarray  # by freed truck and haul
    order: np.ndarray
    open_kg: np.ndarray  # by quantity: what the other trucks leave
    lane_room: np.ndarray  # by lane: what the other trucks can carry
    population: Population
    market: Market


def new_neighbourhood(tables: Tables) -> Neighbourhood:
    return Neighbourhood(
        routes=np.zeros(MAX_CHANGED, ROUTE),
        kg=np.zeros((MAX_CHANGED, MAX_HAULS), int),
        order=np.zeros(MAX_CHANGED, int),
        open_kg=np.zeros(len(tables.quantities), int),
        lane_room=np.zeros(len(tables.lanes), int),
        population=new_population(MEMBERS, MAX_CHANGED + len(tables.quantities)),
        market=new_market(tables, depletes=True),
    )


@routine
def open_quantities(plan: Plan, hood: Neighbourhood, count: int) -> None:
    tables, arcs = plan.tables, plan.network.arcs
    for index in range(len(tables.lanes)):
        hood.lane_room[index] = arcs[index].low + arcs[index].room
    for slot in range(count):
        route = plan.routes[hood.routes[slot].truck]
        for position in range(route.count):
            hood.lane_room[route.lanes[position]] -= load_range(tables, plan.start, route, position)[1]
    for index, quantity in enumerate(tables.quantities):
        hood.open_kg[index] = quantity.kg
    for index, lane in enumerate(tables.lanes):
        _take(hood.open_kg, lane, min(arcs[index].flow, hood.lane_room[index]))


@routine
def decode(plan: Plan, hood: Neighbourhood, count: int, prices: np.ndarray) -> float:
    """Route the freed trucks as the trial vector says, and return their cost with that of what is left."""
    market, keys = hood.market, hood.population.trial
    rank(keys, 0, count, hood.order)
    restock(hood)
    for index in range(len(prices)):
        market.prices[index] = prices[index] * (1 + PRICE_SHIFT * keys[count + index])
    for turn in range(count):
        choose(plan, hood, hood.order[turn])
    # At shifted prices nobody goes back for a part load, so each truck chooses again at full value.
    value_at_losses(plan, market)
    cost = 0.0
    for turn in range(count):
        slot = hood.order[turn]
        route = hood.routes[slot]
        for position in range(route.count):
            _take(market.left_kg, plan.tables.lanes[route.lanes[position]], -hood.kg[slot, position])
        cost += choose(plan, hood, slot)
    for need in range(len(plan.needs)):
        cost += market.left_kg[need] * market.prices[need]
    return cost


@routine
def choose(plan: Plan, hood: Neighbourhood, slot: int) -> float:
    """Give a freed truck its best route, take its loads off the market, and return its cost."""
    tables, market, route = plan.tables, hood.market, hood.routes[slot]
    truck, known = tables.trucks[route.truck], plan.start.routes[route.truck]
    gain = best_route(tables, market, route) - plan.start.change_cost
    if known.kept and _gain_if_kept(plan, market, known) >= gain:
        hood.routes[slot] = known
    cost = driving_cost(tables, route) + (0.0 if route.kept else plan.start.change_cost)
    for position in range(route.count):
        lane = tables.lanes[route.lanes[position]]
        kg = plan.start.kg[route.truck, position] if route.kept else offered_kg(market, truck, lane)
        _take(market.left_kg, lane, kg)
        hood.kg[slot, position] = kg
        cost += kg * lane.km * truck.per_kg_km
    return cost


@inlined
def _gain_if_kept(plan: Plan, market: Market, route: Record) -> float:
    truck, loads = plan.tables.trucks[route.truck], plan.start.kg[route.truck]
    gain = -driving_cost(plan.tables, route)
    for position in range(route.count):
        lane = plan.tables.lanes[route.lanes[position]]
        fits = offered_kg(market, truck, lane) >= loads[position]
        gain += loads[position] * margin(market, truck, lane) if fits else -math.inf
        _take(market.left_kg, lane, loads[position])
    for position in range(route.count):
        _take(market.left_kg, plan.tables.lanes[route.lanes[position]], -loads[position])
    return gain


@inlined
def _take(left_kg: np.ndarray, lane: Record, kg: int) -> None:
    left_kg[lane.need] -= kg
    if lane.stock != NONE:
        left_kg[lane.stock] -= kg


@inlined
def restock(hood: Neighbourhood) -> None:
    for index in range(len(hood.open_kg)):
        hood.market.left_kg[index] = hood.open_kg[index]


@inlined
def value_at_losses(plan: Plan, market: Market) -> None:
    for index, quantity in enumerate(plan.tables.quantities):
        market.prices[index] = quantity.loss - (
            plan.needs[index].discount if index < len(plan.needs) else 0.0
        )
