"""MDE on a few trucks at a time, while the rest of the plan stands.

A vector has a key for each freed truck, which gives the order in which they choose, and a key for each
quantity in play, which shifts its price. It is decoded by letting each truck in turn take the route
that pays best for what is left.
"""

import math
from typing import NamedTuple

import numpy as np

from optimizer.kernels.dice import Dice, below, uniform
from optimizer.kernels.evolution import AC2, Population, Rules, breed, draw, new_population, rank, select
from optimizer.kernels.jit import inlined, kernel, routine
from optimizer.kernels.plan import MAX_CHANGED, Plan, adopt, remember_if_best
from optimizer.kernels.pricing import Market, best_route, margin, new_market, offered_kg
from optimizer.kernels.routes import clear, driving_cost, load_range
from optimizer.kernels.tables import MAX_HAULS, NONE, ROUTE, Record, Tables

MEMBERS = 4
GENERATIONS = 3
MOST_FREED = 5
PRICE_SHIFT = 0.6  # a key of 1 raises a need's price by this share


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


@kernel
def evolve(plan: Plan, hood: Neighbourhood, prices: np.ndarray, temperature: float, dice: Dice) -> None:
    """Free some related trucks, evolve new routes for them, and offer the best to the plan."""
    count = _free_trucks(plan, hood, dice)
    _open_quantities(plan, hood, count)
    population, length = hood.population, count + len(prices)
    rules, least = Rules(AC2, 0.5, 0.8, 0.0, temperature), math.inf
    for generation in range(GENERATIONS):
        for target in range(MEMBERS):
            if generation == 0:
                draw(population, length, dice)
                population.costs[target] = math.inf
            else:
                breed(population, target, length, rules, dice)
            cost = _decode(plan, hood, count, prices)
            select(population, target, cost, rules, generation / GENERATIONS, dice)
            if cost < least:
                least = cost
                for slot in range(count):
                    plan.change[slot] = hood.routes[slot]
    if adopt(plan, count, -temperature * math.log(1 - uniform(dice))):
        remember_if_best(plan)


@kernel
def fill_greedily(plan: Plan, hood: Neighbourhood, trucks: np.ndarray) -> None:
    """Let each truck in turn take its best route for what the others leave."""
    for truck in trucks:
        hood.routes[0].truck = truck
        _open_quantities(plan, hood, 1)
        _restock(hood)
        _value_at_losses(plan, hood.market)
        _choose(plan, hood, 0)
        plan.change[0] = hood.routes[0]
        adopt(plan, 1, 0.0)
    remember_if_best(plan)


@routine
def _free_trucks(plan: Plan, hood: Neighbourhood, dice: Dice) -> int:
    """Pick trucks at random, preferring those that share a quantity with one already picked."""
    fleet = len(plan.routes)
    wanted, count = min(2 + below(dice, MOST_FREED - 1), fleet), 0
    while count < wanted:
        route = plan.routes[below(dice, fleet)]
        is_new, is_related = True, count == 0
        for slot in range(count):
            is_new &= hood.routes[slot].truck != route.truck
            is_related |= _share_a_quantity(plan.tables, route, plan.routes[hood.routes[slot].truck])
        if is_new and (is_related or uniform(dice) < 0.1):
            clear(hood.routes[count], route.truck)
            count += 1
    return count


@inlined
def _share_a_quantity(tables: Tables, one: Record, other: Record) -> bool:
    for position in range(one.count):
        lane = tables.lanes[one.lanes[position]]
        for other_position in range(other.count):
            rival = tables.lanes[other.lanes[other_position]]
            if lane.need == rival.need or lane.stock == rival.stock != NONE:
                return True
    return False


@routine
def _open_quantities(plan: Plan, hood: Neighbourhood, count: int) -> None:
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
def _decode(plan: Plan, hood: Neighbourhood, count: int, prices: np.ndarray) -> float:
    """Route the freed trucks as the trial vector says, and return their cost with that of what is left."""
    market, keys = hood.market, hood.population.trial
    rank(keys, 0, count, hood.order)
    _restock(hood)
    for index in range(len(prices)):
        market.prices[index] = prices[index] * (1 + PRICE_SHIFT * keys[count + index])
    for turn in range(count):
        _choose(plan, hood, hood.order[turn])
    # At shifted prices nobody goes back for a part load, so each truck chooses again at full value.
    _value_at_losses(plan, market)
    cost = 0.0
    for turn in range(count):
        slot = hood.order[turn]
        route = hood.routes[slot]
        for position in range(route.count):
            _take(market.left_kg, plan.tables.lanes[route.lanes[position]], -hood.kg[slot, position])
        cost += _choose(plan, hood, slot)
    for need in range(len(plan.needs)):
        cost += market.left_kg[need] * market.prices[need]
    return cost


@routine
def _choose(plan: Plan, hood: Neighbourhood, slot: int) -> float:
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
def _restock(hood: Neighbourhood) -> None:
    for index in range(len(hood.open_kg)):
        hood.market.left_kg[index] = hood.open_kg[index]


@inlined
def _value_at_losses(plan: Plan, market: Market) -> None:
    for index, quantity in enumerate(plan.tables.quantities):
        market.prices[index] = quantity.loss - (
            plan.needs[index].discount if index < len(plan.needs) else 0.0
        )
