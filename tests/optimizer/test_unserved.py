from dataclasses import replace

import pytest

from optimizer import Breaks, Demand, Haul, Reason, Site, Stock, Unserved, evaluate, explain_unserved
from tests.optimizer.problems import (
    GOODS,
    MATERIAL,
    TRUCK,
    feed_round,
    triangle,
    two_drops,
    with_record,
    with_site,
)
from tests.optimizer.wide_problems import awkward_wide


def test_a_full_plan_leaves_nothing_to_explain():
    assert explain_unserved(triangle(), {"T1": [MATERIAL, GOODS]}) == []


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (triangle(), Reason.FLEET_FULL),
        (triangle(trucks=(replace(TRUCK, wage=9_000),)), Reason.NOT_WORTH_IT),
        (with_site(triangle(), "S", closes_min=29), Reason.OUT_OF_REACH),
        (with_site(triangle(), "S", opens_min=590), Reason.OUT_OF_REACH),
    ],
)
def test_explains_an_order(problem, reason):
    assert explain_unserved(problem, {"T1": [GOODS]}) == [Unserved("P", "S", 8_000, reason)]


def test_with_no_trucks_everything_is_out_of_reach():
    assert {u.reason for u in explain_unserved(triangle(trucks=()), {})} == {Reason.OUT_OF_REACH}


def test_splits_a_demand_between_reasons():
    problem = triangle(demands=(Demand("D", 15_000),), orders=())

    assert explain_unserved(problem, {"T1": [GOODS]}) == [
        Unserved("D", None, 2_000, Reason.FLEET_FULL),
        Unserved("D", None, 3_000, Reason.NO_STOCK),
    ]


def test_spare_stock_is_not_offered_to_two_depots():
    problem = triangle(
        sites=(Site("D", "depot"), Site("E", "depot"), Site("P", "producer")),
        stocks=(Stock("P", 6_000),),
        demands=(Demand("D", 6_000), Demand("E", 5_000)),
        orders=(),
    )

    assert explain_unserved(problem, {"T1": [Haul("P", "D", 1_000)]}) == [
        Unserved("D", None, 5_000, Reason.FLEET_FULL),
        Unserved("E", None, 5_000, Reason.NO_STOCK),
    ]


def reasons(problem, routes, need):
    return [(u.reason, u.kg) for u in explain_unserved(problem, routes) if u.need == need]


def test_format_2_names_the_need():
    assert explain_unserved(feed_round(), {"T1": two_drops()}) == [
        Unserved("M", "B", 5_000, Reason.FLEET_FULL, need="o")
    ]


@pytest.mark.parametrize(
    ("name", "changes", "reason"),
    [
        ("T1", {"products": ("feed",)}, Reason.NO_TRUCK),
        ("B", {"max_capacity_kg": 9_999}, Reason.NO_TRUCK),
        ("o", {"whole": True, "kg": 10_001}, Reason.NO_TRUCK),
        ("o", {"whole": True, "kg": 10_000}, Reason.FLEET_FULL),
        ("o", {"due_min": 109}, Reason.OUT_OF_REACH),
        ("o", {"due_min": 110}, Reason.FLEET_FULL),
        ("o", {"from_min": 591}, Reason.OUT_OF_REACH),
        ("B", {"pauses": ((300, 531), (0, 300))}, Reason.OUT_OF_REACH),
        ("B", {"pauses": ((300, 530), (0, 300))}, Reason.FLEET_FULL),
        ("B", {"bays": 1, "booked": ((59, 531),)}, Reason.NO_BAY),
        ("B", {"bays": 1, "booked": ((60, 531),)}, Reason.FLEET_FULL),
        ("T1", {"cost_per_tonne": 1_000.0}, Reason.NOT_WORTH_IT),
        ("o", {"shortfall_per_tonne": 1.0}, Reason.NOT_WORTH_IT),
    ],
)
def test_judges_a_trip_by_the_rules_of_format_2(name, changes, reason):
    [(found, _)] = reasons(with_record(feed_round(), name, **changes), {}, "o")

    assert found == reason


def test_the_plans_own_stops_take_bays():
    problem = with_record(feed_round(), "B", bays=1, opens_min=65, closes_min=79)

    assert reasons(problem, {}, "o") == [(Reason.FLEET_FULL, 5_000)]
    assert reasons(problem, {"T1": two_drops()}, "o") == [(Reason.NO_BAY, 5_000)]


@pytest.mark.parametrize(("due_min", "reason"), [(139, Reason.OUT_OF_REACH), (140, Reason.FLEET_FULL)])
def test_a_wait_may_be_stretched_into_a_break(due_min, reason):
    problem = with_record(feed_round(breaks=Breaks(60, 30)), "B", opens_min=70)

    assert reasons(with_record(problem, "o", due_min=due_min), {}, "o") == [(reason, 5_000)]


def test_a_remainder_may_be_too_small_to_haul():
    routes = {"T1": [Haul("M", "A", 5_600)]}

    assert reasons(feed_round(min_haul_kg=500), routes, "a") == [(Reason.BELOW_MIN_HAUL, 400)]


@pytest.mark.parametrize(
    "problem",
    [
        with_record(feed_round(), "s", product="maize"),
        with_record(feed_round(), "s", producer="A"),
        with_record(with_record(feed_round(), "s", kg=5_999), "a", whole=True),
    ],
)
def test_stock_that_a_demand_cannot_use_is_no_stock(problem):
    assert reasons(problem, {}, "a") == [(Reason.NO_STOCK, 6_000)]


def test_among_many_lots_a_demand_finds_those_that_are_ready_in_time():
    late = [Stock("B", 9_000, ready_min=500, id=f"late{n}") for n in range(150)]
    early = [Stock("M", 1_000, id=f"early{n}") for n in range(50)]
    demands = [Demand("A", 6_000 * (n == 0), id=f"d{n}", due_min=100) for n in range(200)]

    problem = feed_round(stocks=(*late, *early), demands=tuple(demands))

    assert reasons(problem, {}, "d0") == [(Reason.FLEET_FULL, 6_000)]


@pytest.mark.parametrize("seed", range(60))
def test_every_unserved_kg_gets_a_reason(seed):
    problem = awkward_wide(seed)

    assert sum(u.kg for u in explain_unserved(problem, {})) == evaluate(problem, {}).unserved_kg
