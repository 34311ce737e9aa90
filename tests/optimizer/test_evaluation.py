from dataclasses import replace

import numpy as np
import pytest

from optimizer import Demand, Haul, Rule, Stock, Visit, changed_trucks, evaluate
from tests.optimizer.problems import GOODS, MATERIAL, TRUCK, triangle, with_site

ROUND_TRIP = {"T1": [MATERIAL, GOODS]}


def test_prices_a_round_trip():
    evaluation = evaluate(triangle(), ROUND_TRIP)

    assert evaluation.cost == pytest.approx(50 + 2 * 120 + 0.1 * (8 * 40 + 10 * 50))
    assert evaluation.objective == evaluation.cost
    assert evaluation.profit == pytest.approx(10 * 100 + 8 * 50 - 372)
    assert (evaluation.unserved_kg, evaluation.violations) == (0, ())


def test_efficiency_and_road_factor_scale_the_legs_but_not_the_wage():
    problem = triangle(trucks=(replace(TRUCK, efficiency=1.5),), road_factor=np.full((3, 3), 2.0))

    assert evaluate(problem, ROUND_TRIP).cost == pytest.approx(50 + 3 * 322)


def test_an_unserved_tonne_costs_its_value_and_the_penalty():
    evaluation = evaluate(triangle(), {})

    assert evaluation.objective == pytest.approx(10 * 1_100 + 8 * 1_050)
    assert evaluation.unserved_kg == 18_000


def test_an_idle_truck_drives_home_however_late_and_unpaid():
    evaluation = evaluate(triangle(trucks=(replace(TRUCK, start="P", available_min=900),)), {})

    assert (evaluation.cost, evaluation.violations) == (100, ())


def test_a_truck_waits_for_opening_and_for_the_goods():
    problem = with_site(triangle(stocks=(Stock("P", 12_000, ready_min=200),)), "S", opens_min=60)

    schedule = evaluate(problem, ROUND_TRIP).schedules["T1"]

    assert schedule.visits == (
        Visit("S", 30, 60, 70),
        Visit("P", 110, 110, 130),
        Visit("P", 130, 200, 220),
        Visit("D", 270, 270, 270),
    )
    assert (schedule.home_min, schedule.km) == (270, 120)


def test_service_may_begin_at_closing_time_and_a_shift_may_be_used_in_full():
    problem = with_site(triangle(trucks=(replace(TRUCK, shift_end_min=170),)), "S", closes_min=30)

    assert evaluate(problem, ROUND_TRIP).violations == ()


@pytest.mark.parametrize(
    ("problem", "routes", "truck", "rule"),
    [
        (triangle(), {"T9": [GOODS]}, "T9", Rule.UNKNOWN_TRUCK),
        (triangle(), {"T1": [Haul("S", "D", 1)]}, "T1", Rule.UNKNOWN_LANE),
        (triangle(), {"T1": [Haul("Atlantis", "D", 1)]}, "T1", Rule.UNKNOWN_LANE),
        (triangle(), {"T1": [Haul("P", "D", 0)]}, "T1", Rule.CAPACITY),
        (triangle(trucks=(replace(TRUCK, capacity_kg=9_999),)), ROUND_TRIP, "T1", Rule.CAPACITY),
        (with_site(triangle(), "S", closes_min=29), ROUND_TRIP, "T1", Rule.CLOSED),
        (triangle(trucks=(replace(TRUCK, shift_end_min=169),)), ROUND_TRIP, "T1", Rule.SHIFT),
        (triangle(one_trip=True), {"T1": [GOODS, MATERIAL]}, "T1", Rule.ONE_TRIP),
        (triangle(stocks=(Stock("P", 9_999),)), ROUND_TRIP, None, Rule.STOCK),
        (triangle(demands=(Demand("D", 9_999),)), ROUND_TRIP, None, Rule.DEMAND),
        (triangle(), {"T1": [MATERIAL, MATERIAL]}, None, Rule.ORDER),
    ],
)
def test_names_the_broken_rule(problem, routes, truck, rule):
    assert [(v.truck, v.rule) for v in evaluate(problem, routes).violations] == [(truck, rule)]


def test_an_excess_earns_nothing():
    assert evaluate(triangle(), {"T1": [MATERIAL, MATERIAL]}).revenue == 8 * 50


def test_a_truck_has_changed_if_its_lanes_or_its_loads_have():
    before = {"same": [GOODS], "lighter": [GOODS], "stood down": [GOODS], "idle": []}
    after = {"same": (GOODS,), "lighter": (replace(GOODS, kg=1),), "called out": (MATERIAL,)}

    assert changed_trucks(before, after) == {"lighter", "stood down", "called out"}
