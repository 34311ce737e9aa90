"""Reports from the road: late, repeated, corrected, undone, or against the plan."""

from datetime import timedelta
from uuid import uuid4

import pytest

from dispatch.errors import Refused
from dispatch.live.day import live_truck
from dispatch.live.truck import Delivery, State
from dispatch.models import Change, Load, Report
from dispatch.planning.unserved import Reason, shortfalls
from dispatch.services import controls, days, edits, reports
from dispatch.services.changing import DayChange
from dispatch.services.taps import Tap


def stop_ids(shift):
    return [stop.id for stop in live_truck(shift).shown_stops]


def phoned_in(office, shift, kind, **details):
    return reports.submit(shift, Tap(kind, **details), office.dispatcher(), from_driver=False)


def test_the_four_taps_take_a_truck_through_its_states(office, t1):
    states = [live_truck(t1).state]
    for kind in ["leave", "arrived", "done", "arrived", "done", "sign_off"]:
        office.wait(40 if kind == "arrived" else 5)
        office.tap(t1, kind, kg=10_000)
        states.append(live_truck(t1).state)
    assert states == [
        "standing",
        "driving_empty",
        "working",
        "driving_loaded",
        "working",
        "standing",
        "signed_off",
    ]
    assert not Change.objects.awaiting_solve().exists()


def test_a_tap_sent_twice_counts_once(office, t1):
    office.arrive(t1)
    uid = uuid4()
    assert office.tap(t1, "done", uid=uid, kg=9000) == office.tap(t1, "done", uid=uid, kg=9000)
    assert Report.objects.filter(kind="done").count() == 1


def test_p11_nobody_chases_the_rest_of_a_short_load_until_the_plant_confirms_it(office):
    t1, t2 = office.truck(), office.truck("T2", cost_per_km=11)
    stock = office.stock(office.mill, 8)
    office.demand(8)
    office.plan()

    office.work(t1, 5, all_there_was=True)
    office.replan()
    assert office.planned(t1) == office.planned(t2) == []
    assert [(s.reason, s.kg) for s in shortfalls(office.live())] == [(Reason.UNCONFIRMED, 3000)]

    with edits.editing(office.staff(office.mill)) as batch:
        batch.confirm(stock)
    office.replan()
    assert office.planned(t1) + office.planned(t2) == ["mill>depot 3"]


def test_the_rest_of_a_short_load_is_replanned_when_there_was_more(office, t1):
    office.work(t1, 6)
    office.replan()
    assert office.planned(t1) == ["mill>depot 4"]


def test_a_lighter_load_is_replanned_without_reading_the_fleet(office, t1, monkeypatch):
    monkeypatch.setattr(DayChange, "trimmed_day", None)
    office.work(t1, 9.9)
    assert Change.objects.awaiting_solve().filter(summary__contains="loaded 9.9 t").exists()


def test_an_excess_load_cuts_another_trucks_haul_at_once(office):
    t1, t2 = office.truck(ends="08:00"), office.truck("T2", ends="08:00")
    office.stock(office.mill, 20)
    office.demand(20)
    office.plan()
    office.work(t1, 11)
    assert sum(haul.kg for haul in live_truck(t2).planned) <= 9000
    assert Change.objects.awaiting_solve().filter(kind="report").exists()


def test_an_empty_pickup_skips_its_delivery(office, t1):
    office.work(t1, 0, all_there_was=True)
    assert office.shown(t1) == ["go depot"]
    assert live_truck(t1).state == State.DRIVING_EMPTY


def test_d2_an_offline_driver_collects_a_load_that_was_given_to_another_truck(office, t1):
    loading, unloading = stop_ids(t1)
    set_off = office.now
    t2 = office.truck("T2", cost_per_km=1)
    office.replan()
    assert (office.planned(t1), office.planned(t2)) == ([], ["mill>depot 10"])

    office.wait(60)
    for kind, minutes, more in [
        ("leave", 0, {}),
        ("arrived", 40, {}),
        ("done", 50, {"kg": 10_000, "next_stop": unloading}),
    ]:
        office.tap(t1, kind, stop=loading, at=set_off + timedelta(minutes=minutes), briefing=1, **more)

    assert office.shown(t1) == ["unload depot 10"]
    assert office.shown(t2) == []
    told = Change.objects.get(kind=Change.Kind.OFF_PLAN)
    assert told.summary == "T1 loaded 10 t at Mill, which the plan no longer had"
    assert told.wants_replan
    assert t1.loads.get().loaded_min == 6 * 60 + 50


def test_a_route_that_crossed_the_leave_tap_waits_for_the_arrival(office, t1):
    loading, _ = stop_ids(t1)
    office.order(office.mill, 5)
    office.replan()

    office.tap(t1, "leave", stop=loading, briefing=1)

    assert office.shown(t1) == ["load mill 10", "unload depot 10"]
    assert live_truck(t1).delivery == Delivery.HELD
    assert Change.objects.awaiting_solve().exists()


@pytest.mark.parametrize("phoned_at", ["06:52", "09:00"])
def test_d8_a_load_phoned_in_and_then_uploaded_is_one_load(office, t1, phoned_at):
    loading, unloading = stop_ids(t1)
    office.at(phoned_at)
    phoned_in(office, t1, "done", stop=loading, kg=9000)

    office.at("09:05")
    taps = [
        ("leave", loading, 360),
        ("arrived", loading, 400),
        ("done", loading, 410),
        ("arrived", unloading, 450),
    ]
    for kind, stop, minute in taps:
        office.tap(t1, kind, stop=stop, kg=9500, at=office.day.moment_of(minute))

    load = Load.objects.get()
    assert (load.loaded_kg, load.loaded_min) == (9500, 410)
    assert live_truck(t1).state == State.WORKING
    assert office.figures().km == 80


def test_a_corrected_weight_is_audited_and_replans(office, t1):
    loading, _ = stop_ids(t1)
    office.work(t1)
    office.tap(t1, "done", stop=loading, kg=5000)

    correction = Change.objects.awaiting_solve().get()
    assert (correction.before["kg"], correction.after["kg"], correction.by_name) == (
        10_000,
        5000,
        "driver-T1",
    )
    assert office.shown(t1) == ["unload depot 5"]


def test_undoing_arrived_puts_the_truck_back_on_the_road(office, t1):
    office.arrive(t1)
    office.tap(t1, "undo")
    assert live_truck(t1).state == State.DRIVING_EMPTY


def test_undoing_a_load_brings_its_haul_back_even_after_a_replan(office, t1):
    office.work(t1)
    office.order(office.mill, 5)
    office.replan()
    office.tap(t1, "undo")
    assert office.shown(t1)[:3] == ["load mill 10", "unload depot 10", "load quarry 5"]
    assert not Load.objects.exists()


@pytest.mark.parametrize(
    ("kind", "more"),
    [("breakdown", {}), ("site_closed", {}), ("done", {"kg": 0, "all_there_was": True}), ("sign_off", {})],
)
def test_undoing_trouble_undoes_what_it_caused(office, t1, kind, more):
    office.arrive(t1)
    office.tap(t1, kind, **more)
    office.replan()
    assert office.planned(t1) == []
    office.tap(t1, "undo")
    office.replan()
    assert office.shown(t1) == ["load mill 10", "unload depot 10"]


def test_p13_new_work_does_not_go_to_a_driver_who_signed_off(office, t1):
    office.finish(t1)
    office.tap(t1, "sign_off")
    office.order(office.mill, 5)
    office.replan()
    assert (office.planned(t1), office.figures().unserved_kg) == ([], 5000)

    controls.call_out(t1, None)
    office.replan()
    assert office.planned(t1) == ["quarry>mill 5"]


def test_a_tap_is_never_dated_in_the_future_or_before_the_previous_one(office, t1):
    assert office.tap(t1, "leave", at=office.now + timedelta(hours=1)).at == office.now
    assert office.tap(t1, "arrived", at=office.now - timedelta(hours=1)).at == office.now


def test_a_report_for_a_closed_day_is_kept_but_changes_no_total(office, t1):
    loading, _ = stop_ids(t1)
    days.close_day(office.day, None)
    office.tap(t1, "done", stop=loading, kg=4000)
    assert "already closed" in Change.objects.get(kind=Change.Kind.OFF_PLAN).summary
    assert not Load.objects.exists()


@pytest.mark.parametrize(
    ("kind", "details", "words"),
    [
        ("done", {}, "Give the weight"),
        ("done", {"kg": 100_000}, "100 t cannot be right for a truck of 10 t"),
        ("arrived", {"stop": "1-2-3.load.1"}, "not on any route"),
        ("arrived", {"stop": "nonsense"}, "not on any route"),
        ("delay", {"delay_min": 0}, "A delay is from 1"),
        ("undo", {}, "Only the last report"),
        ("write_off", {}, "not a kind of report"),
        ("leave", {"note": "x" * 1001}, "longer than 1000"),
    ],
)
def test_a_report_that_makes_no_sense_is_refused(office, t1, kind, details, words):
    with pytest.raises(Refused, match=words):
        office.tap(t1, kind, **details)
    assert not Report.objects.exists()


def test_taps_reuse_the_network_until_an_edit_changes_it(office, t1):
    office.tap(t1, "leave")
    network = live_truck(t1).network
    office.tap(t1, "arrived")
    assert live_truck(t1).network is network

    office.edit(office.mill, service_min=45)
    assert live_truck(t1).network.sites[office.mill.pk].service_min == 45
