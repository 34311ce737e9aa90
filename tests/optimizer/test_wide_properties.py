"""Seeded checks of the search on format 2: every rule alone and all together."""

from dataclasses import replace

import pytest

from benchmarks.optimizer.generator import disturb, generate
from optimizer import Demand, changed_trucks, evaluate, explain_unserved
from optimizer.engine.climate import SPLIT_GREEDY
from optimizer.solver import solve
from tests.optimizer.brute_force import best_plan, optimum
from tests.optimizer.problems import triangle
from tests.optimizer.wide_problems import ALL_RULES, awkward_wide, only, tiny_wide

each_rule_and_all = pytest.mark.parametrize(
    ("rules", "seeds"),
    [*(pytest.param([rule], 12, id=rule) for rule in ALL_RULES), pytest.param(ALL_RULES, 80, id="all")],
)


def search(problem, iterations, **options):
    return solve(problem, seconds=None, iterations=iterations, **options)


@each_rule_and_all
def test_finds_the_optimum_and_never_bounds_above_it(rules, seeds):
    for seed in range(seeds):
        problem = tiny_wide(seed, rules)
        best = optimum(problem)

        result = search(problem, 20, seed=seed)

        assert result.evaluation.violations == (), seed
        assert result.evaluation.objective == pytest.approx(best), seed
        assert (result.bound or 0) <= best + 1e-6, seed


@pytest.mark.parametrize("seed", range(30))
def test_a_replan_finds_the_optimum_with_change_costs(seed):
    problem = tiny_wide(seed)
    _, start = best_plan(replace(problem, demands=problem.demands[1:]))

    result = search(problem, 20, start=start, change_cost=25.0)

    charged = result.evaluation.objective + 25 * len(changed_trucks(start, result.routes))
    assert charged == pytest.approx(optimum(problem, start, 25.0))


@each_rule_and_all
def test_any_valid_problem_gets_a_valid_plan_from_any_start(rules, seeds):
    for seed in range(2 * seeds):
        problem = awkward_wide(seed, rules)
        from_another_day = search(awkward_wide(seed + 1), 0).routes

        fresh = search(problem, 2, seed=seed)
        replan = search(problem, 2, start=from_another_day, change_cost=100.0)

        for result in fresh, replan:
            assert result.evaluation.violations == (), seed
            assert (
                sum(u.kg for u in explain_unserved(problem, result.routes)) == result.evaluation.unserved_kg
            )
            assert (result.bound or 0) <= fresh.evaluation.objective + 1e-6, seed
        assert fresh.evaluation.objective <= evaluate(problem, {}).objective + 1e-6, seed


@pytest.mark.parametrize("kind", ["feed", "timber", "cane"])
def test_a_trades_day_is_planned_repeatably_and_an_edit_disturbs_few_trucks(kind):
    problem = generate(kind, 60, seed=3)
    first, again = (search(problem, 400) for _ in range(2))

    replan = search(disturb(problem, seed=0), 100, start=first.routes, change_cost=500.0)

    assert first.evaluation.violations == replan.evaluation.violations == ()
    assert first.evaluation.schedules == again.evaluation.schedules
    assert len(changed_trucks(first.routes, replan.routes)) <= 15


@pytest.mark.parametrize("kind", ["feed", "timber", "cane"])
def test_no_truck_waits_with_a_load_if_it_could_have_loaded_later(kind):
    problem = only(generate(kind, 30, seed=5), ["products", "lots", "loads", "whole", "windows"])
    sites = tuple(replace(site, closes_min=None) for site in problem.sites)
    demands = tuple(replace(demand, from_min=max(demand.from_min, 660)) for demand in problem.demands)

    result = search(replace(problem, sites=sites, demands=demands), 30)

    assert result.routes
    for truck in result.routes:
        first, second, *_ = result.evaluation.schedules[truck].visits
        assert (first.arrive_min, second.arrive_min) == (first.begin_min, second.begin_min)


def test_a_load_is_cut_so_that_the_rest_reaches_the_minimum_haul():
    problem = triangle(orders=(), demands=(Demand("D", 11_000),), min_haul_kg=4_000)

    result = search(problem, 20)

    assert (result.evaluation.violations, result.evaluation.unserved_kg) == ((), 0)


def test_threads_that_share_a_plan_never_overbook_a_bay():
    result = search(generate("timber", 320, seed=1), 200)

    assert len(result.routes) >= SPLIT_GREEDY
    assert result.evaluation.violations == ()


@pytest.mark.parametrize("kind", ["feed", "timber", "cane"])
def test_a_valid_start_keeps_its_bays_and_its_routes_when_change_is_dear(kind):
    problem = generate(kind, 60, seed=4)
    start = search(problem, 50).routes
    unwanted = replace(problem.demands[0], id="unwanted", kg=0)

    # A haul for a need of nothing makes the start invalid, so it cannot simply be handed back.
    truck, hauls = next(iter(start.items()))
    spoilt = start | {truck: (*hauls[:-1], replace(hauls[-1], need="unwanted"))}
    result = search(replace(problem, demands=(*problem.demands, unwanted)), 5, start=spoilt, change_cost=1e9)

    assert result.evaluation.violations == ()
    assert changed_trucks(spoilt, result.routes) == {truck}
