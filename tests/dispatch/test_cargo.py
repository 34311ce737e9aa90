"""Cargo that cannot be delivered, and the five ways to settle it."""

import pytest

from dispatch.errors import Refused
from dispatch.live.day import live_truck
from dispatch.models import Change
from dispatch.services import cargo, controls, days
from dispatch.services.sweep import sweep


@pytest.fixture
def broken(office):
    """T1 has broken down with 4 t of material on board. It was to fetch goods next, and T2 is idle."""
    t1, t2 = office.truck(), office.truck("T2", cost_per_km=20)
    office.order(office.mill, 4)
    office.stock(office.mill, 10)
    office.demand(10)
    office.plan()
    office.work(t1)
    office.tap(t1, "breakdown")
    return t1, t2, t1.loads.get().haul


@pytest.fixture
def too_late(office, t1):
    """T1 is loaded, and will reach its depot after closing."""
    office.edit(office.depot, closes_min=8 * 60)
    office.work(t1)
    office.tap(t1, "delay", delay_min=60)
    return t1.loads.get().haul


def test_p5_a_broken_trucks_later_hauls_go_to_others_and_its_cargo_is_stranded(office, broken):
    t1, t2, _ = broken
    office.replan()
    assert (office.planned(t1), office.planned(t2)) == ([], ["mill>depot 10"])
    assert office.figures().stranded_kg == 4000
    with pytest.raises(Refused, match="Cargo is still on T1"):
        days.close_day(office.day, None)


def test_cargo_that_is_written_off_is_fetched_again(office, broken):
    t1, t2, haul = broken
    cargo.write_off(t1, haul, office.dispatcher())
    office.replan()
    assert office.planned(t2) == ["quarry>mill 4", "mill>depot 10"]
    entry = Change.objects.get(kind=Change.Kind.CONTROL)
    assert (entry.by_name, entry.before["status"], entry.after["status"]) == (
        "dispatcher",
        "on_board",
        "written_off",
    )


def test_cargo_that_is_handed_over_is_delivered_once(office, broken):
    t1, t2, haul = broken
    cargo.hand_over(t1, haul, t2, None)
    office.replan()
    assert office.shown(t2) == ["unload mill 4", "load mill 10", "unload depot 10"]
    office.finish(t2)
    total = office.figures()
    assert (total.delivered_kg, total.stranded_kg, total.excess_kg) == (14_000, 0, 0)


def test_a_hand_over_needs_an_empty_truck_that_is_big_enough(office, broken):
    t1, _, haul = broken
    with pytest.raises(Refused, match="T3 carries only 3 t"):
        cargo.hand_over(t1, haul, office.truck("T3", 3), None)
    assert office.figures().stranded_kg == 4000


def test_a_repaired_truck_carries_on(office, broken):
    t1, _, _ = broken
    office.replan()
    controls.call_out(t1, None)
    office.replan()
    office.finish(t1)
    assert office.figures().delivered_kg == 14_000


def test_p12_the_dispatcher_is_warned_before_a_late_truck_meets_a_closed_depot(office, t1, too_late):
    assert [load.haul for load in live_truck(t1).stranded] == [too_late]
    assert office.now < office.day.moment_of(8 * 60)

    cargo.deliver_anyway(t1, too_late, None)
    assert office.figures().stranded_kg == 0
    office.finish(t1)
    assert office.figures().delivered_kg == 10_000


def test_a_silent_late_truck_is_stranded_too(office, t1):
    office.edit(office.depot, closes_min=8 * 60)
    office.work(t1)
    office.at("08:01")
    sweep()
    assert office.figures().stranded_kg == 10_000


def test_redirected_cargo_does_not_turn_a_moving_truck(office, t1, too_late):
    office.demand(10, office.port)
    cargo.redirect(t1, too_late, office.port, None)
    assert office.shown(t1) == ["unload depot 10"]
    office.arrive(t1)
    assert office.shown(t1) == ["unload port 10", "go depot"]
    office.finish(t1)
    assert office.live().ledger.delivered[None, office.port.pk] == 10_000


def test_goods_cannot_be_redirected_to_a_producer(office, t1, too_late):
    with pytest.raises(Refused, match="for a depot"):
        cargo.redirect(t1, too_late, office.works, None)


def test_cargo_that_is_sent_back_is_stock_again(office, t1, too_late):
    cargo.send_back(t1, too_late, None)
    office.arrive(t1)
    office.finish(t1)
    live = office.live()
    assert live.ledger.left_kg(live.network.stocks[office.mill.pk]) == 10_000
    assert office.figures().unserved_kg == 10_000
