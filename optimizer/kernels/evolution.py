"""The operators of differential evolution, numbered as in Supattananon and Akararungruangkul (2019).

The published methods and the default engine both run on these.
"""

import math
from typing import NamedTuple

import numpy as np

from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.rng import Rng, below, uniform

GREEDY, AC1, AC2, AC3, AC4 = range(5)
SCALE, CROSSOVER = 0.5, 0.8  # F and CR


class Rules(NamedTuple):
    acceptance: int = AC2
    scale: float = SCALE
    crossover: float = CROSSOVER
    fixed_chance: float = 0.0  # PF, for AC1
    temperature: float = 1.0  # T × K, for AC2


class Population(NamedTuple):
    keys: np.ndarray  # by member and position; at least four members
    costs: np.ndarray
    trial: np.ndarray


def new_population(members: int, positions: int) -> Population:
    return Population(np.zeros((members, positions)), np.zeros(members), np.zeros(positions))


@routine
def draw(population: Population, length: int, rng: Rng) -> None:
    """Section 4.1: make the trial vector a random one."""
    for position in range(length):
        population.trial[position] = uniform(rng)


@routine
def breed(population: Population, target: int, length: int, rules: Rules, rng: Rng) -> None:
    """Make a trial vector by mutation (Eq. 10) and recombination with the target (Eq. 11)."""
    keys = population.keys
    first = second = third = target
    while first == target:
        first = below(rng, len(keys))
    while second in (target, first):
        second = below(rng, len(keys))
    while third in (target, first, second):
        third = below(rng, len(keys))
    for position in range(length):
        mutant = keys[first, position] + rules.scale * (keys[second, position] - keys[third, position])
        population.trial[position] = mutant if uniform(rng) <= rules.crossover else keys[target, position]


@inlined
def acceptance_chance(rules: Rules, worse_by: float, elapsed: float) -> float:
    """The chance that a worse trial is accepted. `elapsed` is the iteration over the number of them."""
    if rules.acceptance == AC1:
        return rules.fixed_chance  # Eq. 13
    if rules.acceptance == AC2:
        return math.exp(-worse_by / rules.temperature)  # Eq. 14
    if rules.acceptance == AC3:
        return 1 - elapsed  # Eq. 15
    if rules.acceptance == AC4:
        return math.exp(-elapsed)  # Eq. 16
    return 0.0


@inlined
def tolerated_rise(temperature: float, rng: Rng) -> float:
    """Eq. 14 solved for the rise in cost, so that a trial can be given up as soon as it is too dear."""
    return -temperature * math.log(1 - uniform(rng))


@routine
def select(population: Population, target: int, cost: float, rules: Rules, elapsed: float, rng: Rng) -> None:
    """Eq. 12: the trial replaces its target if it is no worse, and otherwise by chance."""
    worse_by = cost - population.costs[target]
    if worse_by <= 0 or uniform(rng) < acceptance_chance(rules, worse_by, elapsed):
        population.costs[target] = cost
        for position in range(len(population.trial)):
            population.keys[target, position] = population.trial[position]


@routine
def rank(keys: np.ndarray, offset: int, count: int, order: np.ndarray) -> None:
    """Fill `order` with 0 to `count` - 1, by increasing `keys[offset + n]` (Shell sort, in place)."""
    for slot in range(count):
        order[slot] = slot
    for gap in (1750, 701, 301, 132, 57, 23, 10, 4, 1):
        for end in range(gap, count):
            moved, slot = order[end], end
            while slot >= gap and keys[offset + order[slot - gap]] > keys[offset + moved]:
                order[slot] = order[slot - gap]
                slot -= gap
            order[slot] = moved
