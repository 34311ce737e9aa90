"""The headline, the timeline and the feed, on a day that can be worked out by hand."""

import pytest
from django.utils import translation

from dispatch.services import approvals, edits, hauls


def test_the_timeline_joins_what_happened_to_what_is_expected(office, desk):
    t1 = office.truck()
    office.stock(office.mill, 10, ready_min=7 * 60)
    office.demand(10)
    office.plan()
    office.tap(t1, "leave")
    office.at("06:50")
    office.tap(t1, "arrived")
    office.at("07:25")
    office.tap(t1, "done", kg=9000)

    mill, depot = office.mill.pk, office.depot.pk
    assert desk.truck(t1)["spans"] == [
        [360, 410, "drive", mill, "empty", 0],
        [410, 420, "wait", mill, "empty", 0],
        [420, 445, "load", mill, "goods", 9000],
        [445, 485, "drive", depot, "goods", 9000],
        [485, 495, "unload", depot, "goods", 9000],
    ]
    assert desk.items()[f"plan:{t1.pk}"] == {f"{mill}-{depot}-1": [420, 430, 480]}


def test_the_gain_counts_replans_but_not_the_first_plan_or_a_rejected_one(office, t1, desk):
    assert (desk.items()["totals"]["gain"], desk.items()["totals"]["profit"]) == (0, 9200)
    office.order(office.mill, 6)
    office.replan()
    approvals.set_needs_approval(office.day, True, None)
    for tonnes, answer in [(8, approvals.reject), (10, approvals.approve)]:
        office.order(office.mill, tonnes)
        answer(office.replan()[-1].plan, None)

    totals = desk.items()["totals"]
    assert (totals["gain"], totals["replans"], totals["profit"]) == (5000, 2, 14_200)
    assert totals["gap_percent"] == pytest.approx(
        100 * totals["gap_money"] / (800 - totals["gap_money"]), abs=0.1
    )


def test_the_feed_says_who_changed_what_and_which_trucks_it_changed(office, t1, desk):
    order = office.order(office.mill, 0)
    office.replan()
    office.wait(1)
    order.kg = 6000
    edits.save(order, office.staff(office.mill))
    office.replan()

    first, kept, replan = sorted(desk.feed(), key=lambda entry: int(entry["id"].partition(".")[2]))
    assert (first["outcome"], kept["outcome"], kept["plan"]) == ("first", "no_gain", None)
    assert replan["causes"] == [
        {"by": "mill-staff", "text": "Material order Quarry → Mill: day's total 0 t → 6 t"}
    ]
    assert (replan["profit_before"], replan["profit_after"], replan["plan"]["more_kg"]) == (
        9200,
        12_200,
        6000,
    )
    gained = [[office.quarry.pk, office.mill.pk, 6000]]
    assert replan["plan"]["routes"] == [{"truck": t1.pk, "lost": [], "gained": gained}]
    assert "6 t Quarry → Mill" in desk.get(f"plans/{replan['plan']['id']}/").text


def test_trims_and_changes_by_hand_are_in_the_feed_with_their_cause(office, t1, desk):
    office.wait(1)
    office.stock(office.mill, 4)
    office.wait(1)
    hauls.remove_haul(t1, f"{office.mill.pk}-{office.depot.pk}-1", office.dispatcher())

    _, trim, manual = desk.feed()
    assert (trim["outcome"], trim["profit_before"], trim["profit_after"]) == ("trimmed", 9200, 3200)
    assert "10 t → 4 t" in trim["causes"][0]["text"]
    assert manual["causes"] == [{"by": "dispatcher", "text": "T1: 4 t Mill → Depot removed"}]


def test_items_are_in_english_whoever_makes_them(office, t1, desk):
    office.demand(15)
    with translation.override("th"):
        assert desk.alerts("unserved")[0]["detail"] == "No stock."
