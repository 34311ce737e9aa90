"""Facts cut the plan at once, without waiting for a solve."""

import pytest

from dispatch.live.day import live_truck
from dispatch.live.stops import Haul
from dispatch.live.truck import Delivery
from dispatch.models import Leg, Plan, Site, SiteHours
from dispatch.planning.unserved import shortfalls
from dispatch.services import approvals, edits, hauls


def unserved(office):
    return sorted((shortfall.reason.value, shortfall.kg / 1000) for shortfall in shortfalls(office.live()))


def test_cuts_fall_on_planned_then_pinned_then_driving_then_waiting_trucks(office):
    # Each shift has time for one haul.
    planned, pinned, driving, there = (office.truck(f"T{n}", ends="09:00") for n in range(4))
    office.stock(office.mill, 40, ready_min=7 * 60)
    office.demand(40)
    office.plan()
    office.edit(pinned, pinned=True)
    office.arrive(there)
    office.tap(driving, "leave")

    for tonnes, expected in [
        (35, [5, 10, 10, 10]),
        (25, [0, 5, 10, 10]),
        (15, [0, 0, 5, 10]),
        (5, [0, 0, 0, 5]),
    ]:
        office.stock(office.mill, tonnes)
        routes = office.live().routes
        assert [sum(h.kg for h in routes[s.pk]) / 1000 for s in (planned, pinned, driving, there)] == expected


def test_p7_when_stock_vanishes_the_waiting_driver_hears_at_once_and_the_other_on_arrival(office):
    waiting, driving = office.truck("T1", ends="09:00"), office.truck("T2", ends="09:00")
    office.stock(office.mill, 20, ready_min=7 * 60)
    office.demand(20)
    office.plan()
    office.arrive(waiting)
    office.tap(driving, "leave")

    office.stock(office.mill, 0)

    assert office.shown(waiting) == ["go depot"]
    assert office.shown(driving) == ["load mill 10", "unload depot 10"]
    office.arrive(driving)
    assert office.shown(driving) == ["go depot"]
    for shift in (waiting, driving):
        office.finish(shift)
        office.tap(shift, "sign_off")
    assert {(truck.state, truck.site) for truck in office.live().trucks.values()} == {
        ("signed_off", office.depot.pk)
    }


def test_p8_a_total_below_what_is_on_board_is_accepted_and_the_excess_earns_nothing(office, t1):
    office.work(t1)
    office.stock(office.mill, 2)
    office.demand(4)
    office.replan()
    office.finish(t1)

    total = office.figures()
    assert (total.delivered_kg, total.excess_kg, total.unserved_kg, total.revenue) == (4000, 6000, 0, 4000)
    assert t1.loads.get().unloaded_kg == 10_000
    assert unserved(office) == []


def test_a_trim_is_published_even_when_plans_need_approval(office, t1):
    approvals.set_needs_approval(office.day, True, None)
    office.demand(7)
    assert office.shown(t1) == ["load mill 7", "unload depot 7"]
    assert Plan.objects.get(version=2).kind == Plan.Kind.TRIMMED


def test_a_route_that_changes_back_before_arrival_disturbs_nobody(office, t1):
    office.tap(t1, "leave")
    office.demand(0)
    assert live_truck(t1).delivery == Delivery.HELD
    office.demand(10)
    office.replan()
    office.arrive(t1)
    assert live_truck(t1).delivery == Delivery.ACKNOWLEDGED


def test_deleting_a_quantity_is_like_setting_it_to_nothing(office, t1):
    edits.delete(office.day.demands.get(), None)
    assert office.shown(t1) == []


@pytest.mark.parametrize("cause", ["hours", "road"])
def test_a_site_closing_early_or_a_slower_road_moves_the_haul(office, t1, cause):
    office.stock(office.works, 10)
    office.replan()
    if cause == "hours":
        edits.save(SiteHours(day=office.day, site=office.mill, closes_min=6 * 60 + 30), None)
    else:
        for leg in Leg.objects.filter(destination=office.mill):
            office.edit(leg, minutes=700)
    assert office.planned(t1) == []
    office.replan()
    assert office.planned(t1) == ["works>depot 10"]


def test_a_smaller_truck_has_its_loads_cut(office, t1):
    office.edit(t1.truck, capacity_kg=8000)
    assert office.planned(t1) == ["mill>depot 8"]


def test_a_pinned_route_may_run_past_its_shift(office, t1):
    office.order(office.mill, 5)
    hauls.add_haul(t1, Haul(office.quarry.pk, office.mill.pk, 5000), None, position=0)
    office.edit(t1, ends_min=6 * 60 + 30)
    assert len(office.planned(t1)) == 2


def test_p6_a_closed_plant_and_a_full_fleet_are_different_reasons(office):
    office.truck(ends="08:00")
    edits.save(SiteHours(day=office.day, site=office.works, closed=True), None)
    office.order(office.works, 7)
    office.stock(office.mill, 25)
    office.demand(25)
    office.plan()
    assert unserved(office) == [("fleet_full", 15), ("out_of_reach", 7)]


def test_what_a_supplier_cannot_provide_is_left_out_and_named(office):
    t1 = office.truck()
    office.order(office.mill, 10, available_kg=6000)
    office.plan()
    assert office.planned(t1) == ["quarry>mill 6"]
    assert unserved(office) == [("supplier_short", 4)]


def test_a_site_with_no_leg_is_estimated_and_one_with_no_position_is_left_unserved(office):
    t1 = office.truck()
    placed = Site.objects.create(code="placed", name="Placed", kind="producer", lat=16.9, lon=102.0)
    lost = Site.objects.create(code="lost", name="Lost", kind="producer")
    office.stock(placed, 4)
    office.stock(lost, 6)
    office.demand(10)
    office.plan()

    road = office.live().network.roads.between(office.depot.pk, placed.pk)
    assert road == (pytest.approx(0.5 * 111.2 * 1.3, abs=0.1), 79, 1, True)
    assert office.planned(t1) == ["placed>depot 4"]
    assert unserved(office) == [("out_of_reach", 6)]
