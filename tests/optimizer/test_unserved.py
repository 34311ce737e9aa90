from dataclasses import replace

import pytest

from optimizer import Demand, Haul, Reason, Site, Stock, Unserved, explain_unserved
from tests.optimizer.problems import GOODS, MATERIAL, TRUCK, triangle, with_site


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
