"""The paper's MDE on a few trucks at a time, where it is strong, while the rest of the plan stands."""

import math

import numpy as np

from optimizer.kernels.dice import Dice, below, uniform
from optimizer.kernels.evolution import AC2, CROSSOVER, SCALE, Rules, breed, draw, select, tolerated_rise
from optimizer.kernels.jit import inlined, kernel, routine
from optimizer.kernels.neighbourhood import (
    MEMBERS,
    Neighbourhood,
    choose,
    decode,
    open_quantities,
    restock,
    value_at_losses,
)
from optimizer.kernels.plan import MAX_CHANGED, Plan, adopt, remember_if_best
from optimizer.kernels.routes import clear
from optimizer.kernels.tables import NONE, Record, Tables

GENERATIONS = 3
UNRELATED = 0.1  # the chance of freeing a truck that shares nothing with the others


@kernel
def evolve(plan: Plan, hood: Neighbourhood, prices: np.ndarray, temperature: float, dice: Dice) -> None:
    """Free some related trucks, evolve new routes for them, and offer the best to the plan."""
    count = _free_trucks(plan, hood, dice)
    open_quantities(plan, hood, count)
    population, length = hood.population, count + len(prices)
    rules, least = Rules(AC2, SCALE, CROSSOVER, 0.0, temperature), math.inf
    for generation in range(GENERATIONS):
        for target in range(MEMBERS):
            if generation == 0:
                draw(population, length, dice)
                population.costs[target] = math.inf
            else:
                breed(population, target, length, rules, dice)
            cost = decode(plan, hood, count, prices)
            select(population, target, cost, rules, generation / GENERATIONS, dice)
            if cost < least:
                least = cost
                for slot in range(count):
                    plan.change[slot] = hood.routes[slot]
    if adopt(plan, count, tolerated_rise(temperature, dice)):
        remember_if_best(plan)


@kernel
def fill_greedily(plan: Plan, hood: Neighbourhood, trucks: np.ndarray) -> None:
    """Let each truck in turn take its best route for what the others leave."""
    for truck in trucks:
        hood.routes[0].truck = truck
        open_quantities(plan, hood, 1)
        restock(hood)
        value_at_losses(plan, hood.market)
        choose(plan, hood, 0)
        plan.change[0] = hood.routes[0]
        adopt(plan, 1, 0.0)
    remember_if_best(plan)


@routine
def _free_trucks(plan: Plan, hood: Neighbourhood, dice: Dice) -> int:
    """Pick trucks at random, preferring those that share a quantity with one already picked."""
    fleet = len(plan.routes)
    wanted, count = min(2 + below(dice, MAX_CHANGED - 1), fleet), 0
    while count < wanted:
        route = plan.routes[below(dice, fleet)]
        is_new, is_related = True, count == 0
        for slot in range(count):
            is_new &= hood.routes[slot].truck != route.truck
            is_related |= _share_a_quantity(plan.tables, route, plan.routes[hood.routes[slot].truck])
        if is_new and (is_related or uniform(dice) < UNRELATED):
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
