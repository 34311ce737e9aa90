from datetime import timedelta

import pytest

from dispatch.board.pulse import Pulse
from dispatch.celery import app
from dispatch.models import Position
from drivers import positions, tasks


def send_fix(phone, lat, at=1000, **more):
    fix = {"lat": lat, "lon": 102, "accuracy_m": 9, "at": at, "sent_at": at}
    replies = phone.send("position", **fix | more)
    positions.store_waiting()
    return replies


def test_a_fix_that_was_held_up_on_the_way_keeps_its_age(office):
    timer = positions.FixTimer()
    assert timer.date({"at": 0, "sent_at": 0}, received_ms=5000) == office.now
    held_up = {"at": 15_000, "sent_at": 15_000}
    assert timer.date(held_up, received_ms=80_000) == office.now - timedelta(seconds=60)
    assert timer.date(held_up, received_ms=81_000) is None


def test_an_older_fix_never_replaces_a_newer_one(office, shift):
    for lat, minutes_ago in [(16.2, 1), (16.1, 2), (16.3, 1)]:
        at = office.now - timedelta(minutes=minutes_ago)
        positions.record_later(shift.pk, {"lat": lat, "lon": 102, "accuracy_m": 9}, at)
        positions.store_waiting()
    assert Position.objects.get().lat == 16.2


def test_positions_are_taken_only_on_shift(office, phone):
    office.at("05:30")
    send_fix(phone, 16.1, at=1000)
    assert not Position.objects.exists()

    office.at("06:30")
    send_fix(phone, 16.2, at=2000)
    phone.tap("sign_off")
    office.at("07:00")
    send_fix(phone, 16.3, at=3000)
    assert Position.objects.get().lat == 16.2


def test_a_driver_who_forgets_to_sign_off_is_not_followed_home(office, phone, shift):
    office.finish(shift)
    office.at("18:01")
    send_fix(phone, 16.1)
    assert not Position.objects.exists()


@pytest.mark.parametrize("lat", [91, "NaN", "north", None])
def test_an_impossible_position_gets_an_error(phone, lat):
    assert send_fix(phone, lat)[0]["message"].startswith("lat")
    assert not Position.objects.exists()


def test_withdrawing_consent_deletes_the_position(phone):
    send_fix(phone, 16.1)
    assert Position.objects.exists()
    assert phone.send("forget_position", uid="u")[-1]["ok"]
    assert not Position.objects.exists()


def test_the_scheduler_deletes_old_positions(office, phone):
    assert tasks.delete_old_positions.name in [entry["task"] for entry in app.conf.beat_schedule.values()]
    send_fix(phone, 16.1)
    for minutes, is_kept in [(12 * 60 - 1, True), (2, False)]:
        office.wait(minutes)
        tasks.delete_old_positions()
        assert Position.objects.exists() == is_kept


def test_positions_that_are_stored_together_are_each_checked(office, shift):
    other = office.truck("T2")
    for batch in [
        [(shift.pk, 16.2, 1), (other.pk, 16.5, 1), (0, 16.9, 1)],
        [(shift.pk, 16.1, 2), (other.pk, 16.6, 0)],
    ]:
        for shift_id, lat, minutes_ago in batch:
            at = office.now - timedelta(minutes=minutes_ago)
            positions.record_later(shift_id, {"lat": lat, "lon": 102, "accuracy_m": 9}, at)
        positions.store_waiting()
    assert dict(Position.objects.values_list("shift", "lat")) == {shift.pk: 16.2, other.pk: 16.6}

    positions.record_later(shift.pk, {"lat": 16.3, "lon": 102, "accuracy_m": 9}, office.now)
    positions.forget(shift.driver_id)
    positions.store_waiting()
    assert Position.objects.get().shift == other


def test_a_board_gets_each_position_once_with_its_time(office, shift):
    at = office.now + timedelta(milliseconds=250)
    positions.record_later(shift.pk, {"lat": 16.5, "lon": 102.5, "accuracy_m": 9}, at)
    positions.store_waiting()

    pulse = Pulse(office.day)
    assert pulse.beat([])["positions"] == {str(shift.pk): [16.5, 102.5, at.timestamp() * 1000]}
    assert pulse.beat([])["positions"] == {}
