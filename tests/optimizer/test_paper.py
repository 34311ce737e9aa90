"""The published algorithm against the paper's own example and equations."""

import math
from itertools import permutations

import numpy as np
import pytest
from numba import njit

from benchmarks.optimizer.generator import generate
from optimizer import Demand, Haul, Order, Problem, Site, Stock, Truck, evaluate
from optimizer.engine.encoding import Encoding
from optimizer.kernels import evolution
from optimizer.kernels.evolution import (
    AC1,
    AC2,
    AC3,
    AC4,
    GREEDY,
    Rules,
    new_population,
)
from optimizer.kernels.lanes.published import decode
from optimizer.kernels.rng import new_rng
from optimizer.methods import PUBLISHED
from optimizer.paper import new_decoder
from optimizer.relaxation.lanes import as_lanes, entries_of
from optimizer.solver import solve

# Python cannot call the kernels' routines, so the tests compile their own.
acceptance_chance, breed, select, tolerated_rise = (
    njit(routine.py_func)
    for routine in (evolution.acceptance_chance, evolution.breed, evolution.select, evolution.tolerated_rise)
)

TRUCK_TONNES = dict(zip("1234567", [15, 12, 15, 15, 10, 12, 15], strict=True))
TRUCK_KEYS = dict(zip("1234567", [0.25, 0.47, 0.8, 0.94, 0.71, 0.15, 0.32], strict=True))
SITE_KEYS = dict(zip("ABC123456", [0.93, 0.81, 0.58, 0.79, 0.25, 0.84, 0.15, 0.21, 0.98], strict=True))
# Tables 2 and 3: producer, supplier, tonnes of material, tonnes of goods, truck. Table 3 prints 12 and 8
# tonnes for truck 5, which fit neither Table 2 nor the truck.
TRIPS = [
    ("4", "B", 12, 5, "6"),
    ("5", "C", 10, 5, "1"),
    ("2", "A", 12, 15, "7"),
    ("6", "C", 7, 10, "2"),
    ("1", "B", 8, 10, "5"),
    ("3", "C", 8, 15, "3"),
]


def worked_example():
    sites = [Site(name, "supplier" if name.isalpha() else "producer") for name in SITE_KEYS]
    km = np.full((10, 10), 50.0)
    km[list(SITE_KEYS).index("C"), list(SITE_KEYS).index("6")] = 20  # the example has 6 nearer to C than 3
    return Problem(
        sites=(*sites, Site("D", "depot")),
        km=km,
        minutes=km.astype(int),
        trucks=tuple(Truck(name, "D", 1000 * tonnes, 10.0, 0.3) for name, tonnes in TRUCK_TONNES.items()),
        shortfall_per_tonne=20_000,
        stocks=tuple(Stock(producer, 1000 * goods) for producer, _, _, goods, _ in TRIPS),
        demands=(Demand("D", 60_000),),
        orders=tuple(Order(supplier, producer, 1000 * tonnes) for producer, supplier, tonnes, _, _ in TRIPS),
        one_trip=True,
    )


def test_the_vectors_of_table_1_decode_to_table_3():
    encoding = Encoding(worked_example())
    lanes = as_lanes(encoding.tables)
    decoder = new_decoder(encoding.problem, lanes)
    keys = np.array([TRUCK_KEYS[truck.id] for truck in encoding.trucks] + list(SITE_KEYS.values()))

    objective = decode(lanes, decoder, keys)

    routes = encoding.decode(entries_of(encoding.tables, lanes, decoder.routes, decoder.kg))
    assert routes == {
        truck: (Haul(supplier, producer, 1000 * material), Haul(producer, "D", 1000 * goods))
        for producer, supplier, material, goods, truck in TRIPS
    }
    assert objective == pytest.approx(evaluate(encoding.problem, routes).objective)


def test_mutation_adds_a_scaled_difference_of_three_other_vectors():
    population, rng = new_population(4, 1), new_rng(0)
    population.keys[:, 0] = [1000, 1, 10, 100]
    trials = set()

    for _ in range(100):
        breed(population, 0, 1, Rules(scale=0.5, crossover=1.0), rng)
        trials.add(population.trial[0])

    assert trials == {a + 0.5 * (b - c) for a, b, c in permutations([1, 10, 100])}


def test_recombination_takes_the_share_cr_from_the_mutant():
    population = new_population(4, 2000)
    population.keys[1:] = 1

    breed(population, 0, 2000, Rules(crossover=0.7), new_rng(0))

    assert population.trial.mean() == pytest.approx(0.7, abs=0.03)


@pytest.mark.parametrize(
    ("rule", "chance"),
    [(GREEDY, 0), (AC1, 0.3), (AC2, math.exp(-40 / 80)), (AC3, 1 - 0.1), (AC4, math.exp(-0.1))],
)
def test_selection_accepts_a_worse_trial_as_often_as_its_equation_says(rule, chance):
    rules, rng = Rules(rule, fixed_chance=0.3, temperature=80.0), new_rng(0)
    population = new_population(4, 1)

    def accepts(cost):
        population.costs[0] = 100
        select(population, 0, cost, rules, 0.1, rng)
        return population.costs[0] == cost

    assert acceptance_chance(rules, 40.0, 0.1) == pytest.approx(chance)
    assert np.mean([accepts(140) for _ in range(2000)]) == pytest.approx(chance, abs=0.03)
    assert all(accepts(99) for _ in range(20))


def test_the_engines_threshold_is_rule_ac2():
    rng = new_rng(0)

    accepted = np.mean([tolerated_rise(80.0, rng) >= 40 for _ in range(2000)])

    assert accepted == pytest.approx(math.exp(-40 / 80), abs=0.03)


@pytest.mark.parametrize("method", PUBLISHED)
def test_iterating_improves_on_the_first_population_repeatably(method):
    problem = generate("trip", 28, seed=0)

    first, later, again = (solve(problem, seconds=None, iterations=n, method=method) for n in (0, 200, 200))

    assert later.evaluation.objective < first.evaluation.objective
    assert later.routes == again.routes
