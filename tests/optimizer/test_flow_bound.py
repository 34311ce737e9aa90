"""The bound from flows is never above the optimum, and is worth having."""

from dataclasses import replace
from itertools import count

import numpy as np
import pytest

from benchmarks.optimizer.generator import generate
from optimizer import Problem, evaluate
from optimizer.engine.encoding import Encoding
from optimizer.relaxation import network
from optimizer.relaxation.flows import flow_bound
from tests.optimizer.brute_force import optimum
from tests.optimizer.problems import TRUCK, awkward, feed_round, tiny, triangle
from tests.optimizer.wide_problems import ALL_RULES, awkward_wide, tiny_wide

SINGLE_LOADS = [rule for rule in ALL_RULES if rule != "loads"]


def bound_of(problem: Problem) -> float | None:
    return flow_bound(Encoding(problem).tables, lambda: False)


def loaded_legs_alone(problem: Problem) -> float:
    """Each kg goes from its nearest source on the cheapest truck, full."""
    tables = Encoding(problem).tables
    trucks, site, total = tables.trucks, tables.quantities["site"], 0.0
    per_kg_km = np.min(trucks["per_km"] / trucks["capacity_kg"] + trucks["per_kg_km"])
    for need in tables.quantities[: tables.needs]:
        km = tables.legs["km"][site[need["first_source"] : need["end_source"]], need["site"]].min()
        total += need["kg"] * min(need["loss"], per_kg_km * km)
    return total


@pytest.mark.parametrize(("shift_end_min", "wage_paid"), [(120, 50), (600, 10), (None, 0)])
def test_charges_both_legs_and_a_share_of_the_wage(shift_end_min: int | None, wage_paid: float) -> None:
    """The trip takes 120 minutes. It costs 100 out, and 150 back with the load."""
    problem = triangle(orders=(), trucks=(replace(TRUCK, shift_end_min=shift_end_min),))

    assert bound_of(problem) == pytest.approx(250 + wage_paid)


def test_leaves_unserved_what_there_is_no_time_for() -> None:
    """The trip takes 120 minutes. Each of the 10 t left loses 1,100."""
    problem = triangle(orders=(), trucks=(replace(TRUCK, shift_end_min=119),))

    assert bound_of(problem) == pytest.approx(11_000)


def test_charges_an_idle_truck_for_driving_home() -> None:
    stray = replace(TRUCK, id="T2", capacity_kg=0, start="S")

    assert bound_of(triangle(orders=(), trucks=(TRUCK, stray))) == pytest.approx(260 + 60)


@pytest.mark.parametrize("seed", range(30))
def test_is_never_above_the_optimum(seed: int) -> None:
    for problem in (tiny(seed), tiny_wide(seed, SINGLE_LOADS)):
        assert (bound_of(problem) or 0) <= optimum(problem) + 1e-9


@pytest.mark.parametrize("seed", range(40))
def test_copes_with_awkward_problems(seed: int) -> None:
    for problem in (awkward(seed), awkward_wide(seed, SINGLE_LOADS)):
        assert 0 <= (bound_of(problem) or 0) <= evaluate(problem, {}).objective + 1e-9


def test_is_much_tighter_than_the_loaded_legs_alone() -> None:
    problem = generate("day", 60, seed=1, sites=50)

    assert (bound_of(problem) or 0) > 1.5 * loaded_legs_alone(problem)


def test_stopping_early_gives_a_weaker_bound() -> None:
    tables = Encoding(generate("day", 30, seed=1, sites=30)).tables

    def after(looks: int) -> float | None:
        clock = count()
        return flow_bound(tables, lambda: next(clock) >= looks)

    bounds = [after(looks) or 0 for looks in (*range(0, 60, 4), 10**6)]

    assert after(0) is None
    assert bounds == sorted(bounds)
    assert 0 < bounds[1] < bounds[-1]


def test_has_no_answer_for_several_loads() -> None:
    assert bound_of(feed_round()) is None


def test_has_no_answer_for_too_large_a_network(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(network, "MOST_ARCS", 5)

    assert bound_of(triangle()) is None
