"""The paper's algorithm: its decoding method (Algorithm 1) and its main loop.

A vector has a key for each truck, then one for each supplier and producer.
"""

import math
from typing import NamedTuple

import numpy as np

from optimizer.kernels.evolution import Population, Rules, breed, draw, rank, select
from optimizer.kernels.jit import inlined, kernel, routine
from optimizer.kernels.lanes.chains import append, clear, driving_cost
from optimizer.kernels.lanes.tables import Lanes
from optimizer.kernels.rng import Rng
from optimizer.kernels.tables import NONE, Record


class Decoder(NamedTuple):
    entries: np.ndarray  # the site of each supplier and producer key
    partners: np.ndarray  # by entry: its material lanes, the shortest first, padded with NONE
    truck_order: np.ndarray
    entry_order: np.ndarray
    left_kg: np.ndarray  # by quantity
    routes: np.ndarray  # by truck, as last decoded
    kg: np.ndarray  # by truck and haul


class Champion(NamedTuple):
    """The best vector seen. The population may lose it, as it accepts worse ones."""

    keys: np.ndarray
    cost: np.ndarray  # one number


@kernel
def decode(tables: Lanes, decoder: Decoder, keys: np.ndarray) -> float:
    """Algorithm 1. Fill in the decoder's routes and loads, and return the objective."""
    fleet, entries = len(tables.trucks), len(decoder.entries)
    rank(keys, 0, fleet, decoder.truck_order)
    rank(keys, fleet, entries, decoder.entry_order)
    for index, quantity in enumerate(tables.quantities):
        decoder.left_kg[index] = quantity.kg
    cost, place = 0.0, 0
    for truck in decoder.truck_order:
        for step in range(entries):  # pass over the entries that have no work for this truck
            if _assign(tables, decoder, truck, decoder.entry_order[(place + step) % entries]):
                place += step + 1
                break
        cost += _load(tables, decoder, decoder.routes[truck])
    for index, quantity in enumerate(tables.quantities):
        cost += decoder.left_kg[index] * quantity.loss
    return cost


@inlined
def _assign(tables: Lanes, decoder: Decoder, truck: int, entry: int) -> bool:
    """Route the truck by the entry's closest partner with an open order, or else directly."""
    route = decoder.routes[truck]
    for lane in decoder.partners[entry]:
        if lane == NONE:
            break
        if _open_kg(tables, decoder, lane) and _trip(
            tables, decoder, route, lane, tables.lanes[lane].destination
        ):
            return True
    return _trip(tables, decoder, route, NONE, decoder.entries[entry])


@inlined
def _trip(tables: Lanes, decoder: Decoder, route: Record, material: int, producer: int) -> bool:
    """Take the material, if any, and what goods the truck's home wants. False if that is no valid trip."""
    clear(route, route.truck)
    append(route, material)
    goods = tables.legs[producer, tables.trucks[route.truck].home].lane
    if goods != NONE and _open_kg(tables, decoder, goods):
        append(route, goods)
    if route.count and driving_cost(tables, route) == math.inf:
        route.count = 0
    return route.count > 0


@inlined
def _open_kg(tables: Lanes, decoder: Decoder, index: int) -> int:
    lane, left_kg = tables.lanes[index], decoder.left_kg
    return left_kg[lane.need] if lane.stock == NONE else min(left_kg[lane.need], left_kg[lane.stock])


@inlined
def _load(tables: Lanes, decoder: Decoder, route: Record) -> float:
    """Fill the truck as far as it and the quantities allow, and return the cost of its trip."""
    truck, cost = tables.trucks[route.truck], driving_cost(tables, route)
    for position in range(route.count):
        lane = tables.lanes[route.lanes[position]]
        kg = min(truck.capacity_kg, _open_kg(tables, decoder, route.lanes[position]))
        decoder.kg[route.truck, position] = kg
        decoder.left_kg[lane.need] -= kg
        if lane.stock != NONE:
            decoder.left_kg[lane.stock] -= kg
        cost += kg * (lane.km * truck.per_kg_km + truck.per_kg)
    return cost


@kernel
def populate(tables: Lanes, decoder: Decoder, population: Population, best: Champion, rng: Rng) -> None:
    """Section 4.1: start from random vectors."""
    for member in range(len(population.costs)):
        draw(population, len(population.trial), rng)
        population.costs[member] = _try(tables, decoder, population.trial, best)
        for position, key in enumerate(population.trial):
            population.keys[member, position] = key


@kernel
def iterate(
    tables: Lanes,
    decoder: Decoder,
    population: Population,
    best: Champion,
    rules: Rules,
    elapsed: float,
    rng: Rng,
) -> None:
    """Sections 4.2 to 4.4, once for each member."""
    for target in range(len(population.costs)):
        breed(population, target, len(population.trial), rules, rng)
        select(population, target, _try(tables, decoder, population.trial, best), rules, elapsed, rng)


@routine
def _try(tables: Lanes, decoder: Decoder, keys: np.ndarray, best: Champion) -> float:
    cost = decode(tables, decoder, keys)
    if cost < best.cost[0]:
        best.cost[0] = cost
        for position, key in enumerate(keys):
            best.keys[position] = key
    return cost
