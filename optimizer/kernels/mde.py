"""The paper's MDE, evolving the search's settings while it runs.

A trial vector and its target take turns to steer the steps, so that both meet the same plan at the same
temperature. The one whose steps gain more for their effort is the better.
"""

from typing import NamedTuple

import numpy as np

from optimizer.kernels.evolution import (
    AC2,
    CROSSOVER,
    SCALE,
    Population,
    Rules,
    breed,
    new_population,
    select,
)
from optimizer.kernels.jit import routine
from optimizer.kernels.rng import Rng
from optimizer.kernels.settings import LEAST, MOST
from optimizer.kernels.tables import Record, record

MEMBERS = 8
TURNS = 8  # in one contest
TEMPERATURE = 0.01  # for AC2, as a share of the two vectors' mean gain

CONTEST = record(target=int, turn=int, gain=(float, 2), effort=(float, 2))  # the target's, then the trial's


class Evolution(NamedTuple):
    population: Population
    contest: Record
    values: np.ndarray  # the step's settings, as plain numbers


def new_evolution(settings: np.ndarray, evolves: bool, rng: np.random.Generator) -> Evolution:
    """Unless it evolves, every vector is the middle one, and so no mutant differs."""
    population = new_population(MEMBERS, len(LEAST))
    population.keys[:] = rng.random(population.keys.shape) if evolves else 0.5
    population.trial[:] = 0.5
    settings[:] = (LEAST + MOST) / 2
    return Evolution(population, np.zeros(1, CONTEST)[0], settings)


@routine
def take_turn(evolution: Evolution, gain: float, effort: float, rng: Rng) -> None:
    """Credit the vector that has been steering, and let the next one steer."""
    population, contest = evolution.population, evolution.contest
    contest.gain[contest.turn % 2] += gain
    contest.effort[contest.turn % 2] += effort
    contest.turn += 1
    if contest.turn == TURNS:
        _decide(population, contest, rng)
    for position in range(len(LEAST)):
        key = population.trial[position] if contest.turn % 2 else population.keys[contest.target, position]
        evolution.values[position] = LEAST[position] + key * (MOST[position] - LEAST[position])


@routine
def _decide(population: Population, contest: Record, rng: Rng) -> None:
    rules = Rules(AC2, SCALE, CROSSOVER, 0.0, TEMPERATURE)
    target_rate = contest.gain[0] / (contest.effort[0] + 1)
    trial_rate = contest.gain[1] / (contest.effort[1] + 1)
    if target_rate + trial_rate > 0:
        population.costs[contest.target] = 0.0
        select(
            population,
            contest.target,
            2 * (target_rate - trial_rate) / (target_rate + trial_rate),
            rules,
            0.0,
            rng,
        )
    contest.target, contest.turn = (contest.target + 1) % MEMBERS, 0
    contest.gain[0] = contest.gain[1] = contest.effort[0] = contest.effort[1] = 0.0
    breed(population, contest.target, len(LEAST), rules, rng)
    for position, key in enumerate(population.trial):
        population.trial[position] = min(max(key, 0.0), 1.0)
