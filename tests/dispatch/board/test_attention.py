"""Each alert appears when it should, and its remedy works."""

from datetime import timedelta

from dispatch.models import Change, Site
from dispatch.services import days, replanning


def test_unserved_tonnes_come_with_their_reason_and_a_page_to_put_it_right(office, t1, desk):
    office.demand(15)
    office.order(office.mill, 8, available_kg=0)
    office.replan()

    alerts = {alert["title"]: alert for alert in desk.alerts("unserved")}
    assert {title: alert["detail"] for title, alert in alerts.items()} == {
        "5 t unserved: Depot": "No stock.",
        "8 t unserved: Quarry → Mill": "The supplier cannot provide it.",
    }
    assert "Mill" in desk.remedy(alerts["5 t unserved: Depot"], "Open stocks").text
    assert desk.remedy(alerts["8 t unserved: Quarry → Mill"], "Open order").status_code == 200


def test_a_route_is_chased_only_once_the_shift_has_begun(office, desk):
    office.truck(starts="07:00")
    office.stock(office.mill, 10)
    office.demand(10)
    assert desk.titles("unplanned") == ["This day has no plan yet"]
    office.plan()
    office.at("07:04")
    assert desk.alerts("unacknowledged") == desk.alerts("unplanned") == []

    office.at("07:05")
    (alert,) = desk.alerts("unacknowledged")
    desk.remedy(alert, "Told by phone")
    assert desk.alerts("unacknowledged") == []
    assert "told the route by phone" in Change.objects.last().summary


def test_an_overdue_truck_is_late_without_a_report(office, t1, desk):
    office.tap(t1, "leave")
    office.wait(40 + 14)
    assert desk.alerts("late") == []
    office.wait(6)
    assert desk.titles("late") == ["T1 is 20 min late"]


def test_a_breakdown_can_be_marked_as_seen_but_its_cargo_stays_until_settled(office, t1, desk):
    office.work(t1)
    office.tap(t1, "breakdown", note="Gearbox")
    (breakdown,), (stranded,) = desk.alerts("breakdown"), desk.alerts("stranded")
    assert "Gearbox" in breakdown["detail"]

    desk.remedy(breakdown, "Seen")
    assert (desk.titles("breakdown"), desk.titles("stranded")) == ([], ["10 t stranded on T1"])
    assert Change.objects.filter(summary="Seen: T1 broke down at 06:50", by_name="dispatcher").exists()
    desk.post("do", "settle", way="write_off", **stranded["remedies"][0]["given"])
    assert desk.alerts("stranded") == []


def test_a_short_load_waits_for_the_total_to_be_confirmed(office, t1, desk):
    office.work(t1, 6, all_there_was=True)
    (alert,) = desk.alerts("unconfirmed")
    assert alert["detail"].startswith("6 t of 10 t was collected")
    desk.remedy(alert, "It is there")
    office.replan()
    assert (desk.alerts("unconfirmed"), office.planned(t1)) == ([], ["mill>depot 4"])


def test_an_overload_and_its_excess_are_flagged(office, t1, desk):
    office.work(t1, 12)
    assert desk.titles("overload") == ["T1 was overloaded"]
    assert desk.titles("excess") == ["2 t more than wanted: Depot"]


def test_a_load_that_the_plan_no_longer_had_is_told(office, t1, desk):
    office.tap(t1, "leave")
    office.stock(office.mill, 0)
    office.tap(t1, "done", kg=10_000)
    (alert,) = desk.alerts("off_plan")
    assert (alert["truck"], alert["detail"]) == (
        t1.pk,
        "T1 loaded 10 t at Mill, which the plan no longer had.",
    )


def test_sites_that_cannot_be_placed_or_reached_are_named(office, t1, desk):
    office.edit(office.mill, lat=None, lon=None)
    Site.objects.filter(pk=office.depot.pk).update(road_problem=Site.RoadProblem.OFF_MAP)
    assert sorted(desk.titles("site")) == ["Check the road to Depot", "Mill has no position"]
    assert desk.remedy(desk.alerts("site")[0], "Open site").status_code == 200


def test_a_failed_solve_is_shown(office, t1, desk, monkeypatch):
    monkeypatch.setattr(replanning, "solve", lambda *_, **__: 1 / 0)
    office.demand(20)
    office.replan()
    assert "ZeroDivisionError" in desk.alerts("failed")[0]["detail"]


def test_yesterday_left_open_is_shown_today_but_today_is_not_shown_tomorrow(office, t1, desk):
    first, office.day = office.day, days.open_day(office.day.date + timedelta(days=1))
    assert desk.alerts("open_day") == []
    office.at("06:00")
    assert desk.titles("open_day") == [f"{first} is still open"]
