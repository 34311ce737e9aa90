"""Seeded checks of the search against the evaluator, and against trying every plan."""

import random
from dataclasses import replace
from itertools import product

import pytest

from optimizer import Haul, changed_trucks, evaluate, explain_unserved
from optimizer.methods import PUBLISHED
from optimizer.solver import solve
from tests.optimizer.problems import awkward, tiny


def every_plan(problem):
    def every_route(truck):
        hauls = [Haul(*lane, kg) for lane in problem.lanes for kg in range(1, truck.capacity_kg + 1)]
        routes = (route for length in range(3) for route in product(hauls, repeat=length))
        return [route for route in routes if not evaluate(problem, {truck.id: route}).violations]

    for routes in product(*map(every_route, problem.trucks)):
        plan = {truck.id: route for truck, route in zip(problem.trucks, routes, strict=True)}
        if not (evaluation := evaluate(problem, plan)).violations:
            yield plan, evaluation.objective


@pytest.mark.parametrize("seed", range(30))
def test_finds_the_optimum_and_never_bounds_above_it(seed):
    problem = tiny(seed)
    plans = list(every_plan(problem))
    optimum = min(objective for _, objective in plans)

    result = solve(problem, seconds=None, iterations=20, seed=seed)

    assert result.evaluation.objective == pytest.approx(optimum)
    assert result.bound <= optimum + 1e-6

    start, _ = random.Random(seed).choice(plans)
    replan = solve(problem, seconds=None, iterations=20, start=start, change_cost=25.0)
    charged = replan.evaluation.objective + 25 * len(changed_trucks(start, replan.routes))
    assert charged == pytest.approx(min(cost + 25 * len(changed_trucks(start, plan)) for plan, cost in plans))


@pytest.mark.parametrize("seed", range(150))
def test_any_valid_problem_gets_a_valid_plan(seed):
    problem = awkward(seed)
    from_another_day = solve(awkward(seed + 1), seconds=None, iterations=0).routes

    fresh = solve(problem, seconds=None, iterations=2, seed=seed)
    replan = solve(problem, seconds=None, iterations=2, start=from_another_day, change_cost=100.0)

    for result in fresh, replan:
        assert result.evaluation.violations == ()
        assert sum(u.kg for u in explain_unserved(problem, result.routes)) == result.evaluation.unserved_kg
    assert fresh.evaluation.objective <= evaluate(problem, {}).objective + 1e-6
    assert replan.bound <= fresh.evaluation.objective * (1 + 1e-9) + 1e-6


@pytest.mark.parametrize("seed", range(50))
def test_the_published_methods_give_valid_plans_that_respect_the_bound(seed):
    problem = replace(awkward(seed), one_trip=True)

    result = solve(problem, seconds=None, iterations=3, method=PUBLISHED[seed % 5])

    assert result.evaluation.violations == ()
    assert solve(problem, seconds=None, iterations=0).bound <= result.evaluation.objective * (1 + 1e-9) + 1e-6
