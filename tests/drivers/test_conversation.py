import json
import re
from datetime import timedelta
from pathlib import Path
from uuid import uuid4

import pytest

from dispatch.models import Day, Driver, Report, Shift, SiteHours
from dispatch.services import edits
from drivers import census, messages, phones
from drivers.conversation import SignedOut
from tests.drivers.conftest import Handset

HOUR_MS = 3_600_000


def kinds(replies):
    return [reply["type"] for reply in replies]


def test_the_day_gives_each_stop_its_times(phone):
    assert phone.stops == [("load", "Mill", 8000), ("unload", "Depot", 8000)]
    times = [[stop[name]["text"] for name in ("leave", "arrive", "finish")] for stop in phone.shift["stops"]]
    assert times == [["06:00", "06:40", "06:50"], ["06:50", "07:30", "07:40"]]


def test_a_held_route_shows_nowhere_until_arrival(office, phone, shift):
    phone.send("acknowledge", shift=shift.pk, briefing=1)
    phone.tap("leave")
    office.stock(office.mill, 0)
    office.stock(office.works, 10)
    office.replan()
    assert office.planned(shift) == ["works>depot 10"]
    office.wait(55)
    assert phone.conversation.news() == []

    phone.tap("arrived")

    assert phone.stops == [("load", "Works", 10000), ("unload", "Depot", 10000)]
    assert (phone.shift["briefing"], phone.shift["acknowledged"]) == (2, 1)
    assert [stop["kg"] for stop in phone.shift["previous"]] == [8000, 8000]


def test_time_passing_and_other_peoples_edits_say_nothing(office, phone):
    office.wait(9)
    office.edit(office.port, notes="Not on this route")
    assert kinds(phone.send("sync")) == kinds(phone.send("ping")) == ["pong"]


@pytest.mark.parametrize(
    "change",
    [
        lambda office, shift: office.edit(office.mill, notes="Use gate 2"),
        lambda office, shift: edits.save(SiteHours(day=office.day, site=office.mill, closes_min=900), None),
        lambda office, shift: office.stock(office.mill, 8, ready_min=8 * 60),
        lambda office, shift: office.stock(office.mill, 5),
        lambda office, shift: office.tap(shift, "leave"),
        lambda office, shift: office.acknowledge(shift),
        lambda office, shift: office.edit(shift.driver, name="Somchai"),
        lambda office, shift: office.wait(48 * 60),
    ],
    ids=["notes", "hours", "ready", "route", "report", "acknowledgement", "name", "another day"],
)
def test_a_heartbeat_catches_up_with_no_wake_up(office, phone, shift, change):
    change(office, shift)
    assert kinds(phone.send("ping")) == ["day", "pong"]
    assert kinds(phone.send("ping")) == ["pong"]


def test_heartbeats_share_one_census(office, phone, monkeypatch, django_assert_num_queries):
    others = [Handset(office.truck(f"U{number}").driver) for number in range(3)]
    with django_assert_num_queries(6):
        census.current()
    monkeypatch.setattr(census, "FRESH_S", 600)
    with django_assert_num_queries(0):
        for handset in [phone, *others]:
            assert kinds(handset.conversation.answer_at_once({"type": "ping"})) == ["pong"]


def test_a_tap_takes_few_queries_and_shows_what_a_fresh_reading_would(
    phone, shift, django_assert_max_num_queries
):
    phone.send("acknowledge", shift=shift.pk, briefing=1)
    for kind, details in [("leave", {}), ("arrived", {}), ("done", {"kg": 8000}), ("arrived", {})]:
        with django_assert_max_num_queries(15):  # Two of them are this test's savepoint.
            assert phone.tap(kind, **details)["ok"]
        assert phone.conversation.news() == []


@pytest.mark.parametrize(
    ("kind", "details"),
    [
        ("done", {"kg": 5000, "all_there_was": True}),
        ("site_closed", {}),
        ("breakdown", {}),
        ("delay", {"delay_min": 600}),
        ("sign_off", {}),
        ("undo", {}),
    ],
)
def test_a_tap_with_consequences_shows_what_a_fresh_reading_would(phone, kind, details):
    phone.tap("leave")
    before = phone.shift
    assert phone.tap(kind, **details)["ok"]
    assert phone.shift != before
    assert phone.conversation.news() == []


def test_a_phones_own_tap_does_not_make_its_next_heartbeat_read_the_day(office, phone, shift, monkeypatch):
    def ping_after_a_census():
        monkeypatch.setattr(census, "_latest", census.Census())
        return phone.conversation.answer_at_once({"type": "ping"})

    monkeypatch.setattr(census, "FRESH_S", 600)
    phone.tap("leave")
    assert kinds(phone.conversation.answer_at_once({"type": "ping"})) == ["pong"]
    assert kinds(ping_after_a_census()) == ["pong"]
    office.tap(shift, "arrived")
    assert ping_after_a_census() is None


def test_a_shift_that_went_to_another_driver_takes_no_tap_from_the_phone_that_still_shows_it(
    office, phone, shift
):
    office.edit(Shift.objects.get(pk=shift.pk), driver=Driver.objects.create(code="Relief", name="Relief"))
    assert "not yours" in phone.tap("leave")["message"]
    assert phone.shift is None
    assert not Report.objects.exists()


@pytest.mark.parametrize("phone_now", [0, 1_772_400_000_000, 4_000_000_000_000])
def test_a_tap_is_dated_by_its_age_whatever_the_phones_clock_says(office, phone, phone_now):
    office.at("09:00")
    phone.tap("leave", at=phone_now, sent_at=phone_now + HOUR_MS)
    assert Report.objects.get().at == office.now - timedelta(hours=1)


def test_a_report_sent_twice_counts_once(phone):
    uid = str(uuid4())
    assert (
        phone.tap("leave", uid=uid)
        == phone.tap("leave", uid=uid)
        == {"type": "receipt", "uid": uid, "ok": True}
    )
    assert Report.objects.count() == 1


def test_a_report_goes_to_the_shift_it_names_when_the_next_day_has_begun(office, phone, shift):
    queued = {"shift": shift.pk, "stop": phone.shift["stops"][0]["id"], "briefing": 1, "kg": 8000}
    office.wait(48 * 60)
    later = Day.objects.create(date=office.day.date + timedelta(days=2))
    edits.save(Shift(day=later, truck=shift.truck, driver=shift.driver), None)
    phone.send("sync")
    assert phone.shift["date"] == later.date.isoformat()

    assert phone.tap("done", **queued)["ok"]
    assert shift.loads.get().loaded_kg == 8000


def test_another_drivers_shift_and_stops_are_refused(office, phone, shift):
    other = Handset(office.truck("T2").driver, "th")
    stop = phone.shift["stops"][0]["id"]

    assert "กะนี้ไม่ใช่ของคุณ" in other.tap("done", shift=shift.pk, stop=stop, kg=1)["message"]
    assert not other.tap("done", stop=stop, kg=1)["ok"]
    assert not other.send("acknowledge", shift=shift.pk, briefing=1)[-1]["ok"]
    assert not Report.objects.exists()
    assert "Mill" not in json.dumps(other.shift)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"uid": "7"}, "uid"),
        ({"uid": ["7"]}, "uid"),
        ({"shift": 10**30}, "shift"),
        ({"kg": -1}, "kg"),
        ({"kg": 7.5}, "kg"),
        ({"kg": True}, "kg"),
        ({"kg": 80_000}, "cannot be right"),
        ({"note": "x" * 1001}, "note"),
        ({"stop": {}}, "stop"),
        ({"stop": "nonsense"}, "not on any route"),
        ({"next_stop": "1.2"}, "not on any route"),
        ({"at": None}, "at"),
    ],
)
def test_a_bad_report_is_refused_with_its_cause(phone, fields, cause):
    receipt = phone.tap("done", **{"kg": 8000} | fields)
    assert not receipt["ok"]
    assert cause in receipt["message"]
    assert not Report.objects.exists()


def test_a_driver_cannot_make_the_dispatchers_decisions(phone):
    assert "not a kind of report" in phone.tap("write_off")["message"]


@pytest.mark.parametrize("kind", ["dance", None, ["ping"]])
def test_an_unknown_message_gets_an_error(phone, kind):
    assert phone.send(kind)[0]["code"] == "unknown_type"


@pytest.mark.parametrize("how", ["revoked", "deactivated"])
def test_a_phone_that_is_signed_out_can_do_nothing_more(office, phone, shift, how):
    if how == "revoked":
        phones.revoke(shift.driver.phones.get(), office.dispatcher())
    else:
        office.edit(shift.driver, active=False)
    fix = {"lat": 1, "lon": 1, "accuracy_m": 1, "at": 1, "sent_at": 1}
    for attempt in (
        lambda: phone.send("ping"),
        lambda: phone.tap("leave"),
        lambda: phone.send("position", **fix),
    ):
        with pytest.raises(SignedOut):
            attempt()
    assert not Report.objects.exists()


def test_the_documented_report_is_valid():
    manual = (Path(__file__).parents[2] / "docs/drivers.md").read_text()
    example = json.loads(re.search(r"```json\n(.*?)```", manual, re.DOTALL)[1])
    assert messages.checked(messages.REPORT, example).keys() == example.keys() - {"type"}
