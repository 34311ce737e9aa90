"""The brute force is the yardstick for the search, so it is checked by hand and against the evaluator."""

from dataclasses import replace

import pytest

from optimizer import Breaks, Order, evaluate
from tests.optimizer.brute_force import best_plan, optimum
from tests.optimizer.problems import feed_round, with_record
from tests.optimizer.wide_problems import ALL_RULES, tiny_wide


def one_kg(**changes):
    """Fetching it costs 250.005 and takes 120 minutes. Leaving it costs 1,000."""
    return feed_round(demands=(), orders=(Order("B", "M", 1, id="o"),), shortfall_per_tonne=1e6, **changes)


@pytest.mark.parametrize(("shift_end_min", "objective"), [(150, 250.005), (149, 1_000)])
def test_stretches_a_wait_into_a_break(shift_end_min, objective):
    problem = with_record(one_kg(breaks=Breaks(60, 30)), "B", opens_min=70)

    assert optimum(with_record(problem, "T1", shift_end_min=shift_end_min)) == pytest.approx(objective)


@pytest.mark.parametrize(("shift_end_min", "objective"), [(130, 500.01), (129, 1_250.005)])
def test_makes_a_truck_wait_its_turn(shift_end_min, objective):
    problem = with_record(with_record(one_kg(), "B", bays=1), "o", kg=2)
    truck = replace(problem.trucks[0], capacity_kg=1, shift_end_min=shift_end_min)

    assert optimum(replace(problem, trucks=(truck, replace(truck, id="T2")))) == pytest.approx(objective)


def test_counts_the_cost_of_a_change():
    problem = with_record(one_kg(), "T1", shift_end_min=200)
    objective, plan = best_plan(problem)

    assert optimum(problem, plan, 100) == pytest.approx(objective)
    assert optimum(problem, {}, 100) == pytest.approx(objective + 100)


@pytest.mark.parametrize("seed", range(30))
def test_its_plan_is_valid_and_costs_what_it_says(seed):
    problem = tiny_wide(seed)

    objective, plan = best_plan(problem)

    assert evaluate(problem, plan).violations == ()
    assert evaluate(problem, plan).objective == pytest.approx(objective)


@pytest.mark.parametrize("rule", ALL_RULES)
def test_each_rule_changes_the_optimum_on_a_fair_share_of_seeds(rule):
    binds = [optimum(tiny_wide(s, [rule])) != pytest.approx(optimum(tiny_wide(s, []))) for s in range(30)]

    assert sum(binds) >= 3
