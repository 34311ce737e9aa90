"""A generated fleet with its morning behind it, and everybody signed in."""

import random
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.contrib import auth
from django.contrib.auth.models import User
from django.contrib.sessions.backends.db import SessionStore
from django.contrib.sessions.models import Session
from django.db.models import F
from django.utils import timezone

from benchmarks.optimizer.generator import generate
from dispatch import clock, courier
from dispatch.board import store
from dispatch.live.day import LiveDay
from dispatch.live.truck import LiveTruck
from dispatch.models import Briefing, Day, Driver, Member, Report
from dispatch.services import days
from dispatch.services.changing import changing
from dispatch.services.facts import replay_reports
from dispatch.services.problem_files import load_problem
from dispatch.services.replanning import replan
from drivers.models import Phone

DATE = date(2026, 3, 2)
PLANNED_AT_MIN = 5 * 60


@dataclass
class Scene:
    day: Day
    # Cookies
    drivers: list[str]
    dispatcher: str


def set_scene(trucks: int, seed: int, until_min: int) -> Scene:
    minute = PLANNED_AT_MIN
    with clock.driven_by(lambda: Day(date=DATE).moment_of(minute)), courier.diverted(lambda _: None):
        day = load_problem(generate("day", trucks, seed), DATE, None)
        days.request_plan(day, None)
        replan(day.pk)
        planned = LiveDay(day)
        minute = until_min
        _drive_the_morning(planned, until_min)
        replan(day.pk)
        day.shifts.update(acknowledged=F("briefing"))
        Briefing.objects.filter(pk__in=day.shifts.values("briefing")).update(acknowledged_at=clock.now())
        store.refresh(day.pk)
    dispatcher = User.objects.create(username="dispatcher", is_staff=True)
    Member.objects.create(user=dispatcher, role=Member.Role.DISPATCHER)
    return Scene(day, _sign_drivers_in(seed), cookie(sign_in([dispatcher])[0]))


def _drive_the_morning(planned: LiveDay, until_min: int) -> None:
    """In bulk: one at a time, a large fleet's morning would take longer than the benchmark."""
    with changing(planned.day.pk) as change:
        reports = Report.objects.bulk_create(
            report for truck in planned.trucks.values() for report in _reports_until(truck, until_min)
        )
        by_shift = defaultdict(list)
        for report in reports:
            by_shift[report.shift].append(report)
        for shift, own in by_shift.items():
            for end in (index + 1 for index, report in enumerate(own) if report.kind == Report.Kind.DONE):
                replay_reports(shift, own[:end])
            replay_reports(shift, own)
            change.touch(shift.pk)


def _reports_until(truck: LiveTruck, until_min: int) -> Iterator[Report]:
    visits = truck.itinerary().visits
    taps: list[tuple[int, str, Any, dict[str, int]]] = []
    for visit, following in pairwise(visits):
        if not taps:
            taps.append((visit.leave_min, "leave", visit.stop, {}))
        taps.append((visit.arrive_min, "arrived", visit.stop, {}))
        taps.append(
            (visit.end_min, "done", visit.stop, {"kg": visit.stop.kg, "next_site_id": following.stop.site})
        )
    for minute, kind, stop, details in taps:
        if minute < until_min:
            at = truck.shift.day.moment_of(minute)
            facts = {"kind": kind, "stop": stop.id, "site_id": stop.site, "at": at, "received_at": at}
            yield Report(uid=uuid4(), shift=truck.shift, from_driver=True, **facts, **details)


def _sign_drivers_in(seed: int) -> list[str]:
    drivers = list(Driver.objects.order_by("pk"))
    users = User.objects.bulk_create(User(username=f"driver-{driver.pk}") for driver in drivers)
    for driver, user in zip(drivers, users, strict=True):
        driver.user = user
    Driver.objects.bulk_update(drivers, ["user"], batch_size=100)
    sessions = sign_in(users)
    Phone.objects.bulk_create(Phone(driver=d, session=s) for d, s in zip(drivers, sessions, strict=True))
    return [cookie(session) for session in random.Random(seed).sample(sessions, len(sessions))]


def sign_in(users: list[User]) -> list[Session]:
    def session(user: User) -> Session:
        data = {
            auth.SESSION_KEY: str(user.pk),
            auth.BACKEND_SESSION_KEY: settings.AUTHENTICATION_BACKENDS[-1],
            auth.HASH_SESSION_KEY: user.get_session_auth_hash(),
        }
        expiry = timezone.now() + timedelta(days=1)
        return Session(session_key=uuid4().hex, session_data=SessionStore().encode(data), expire_date=expiry)

    return Session.objects.bulk_create(map(session, users))


def cookie(session: Session) -> str:
    return f"{settings.SESSION_COOKIE_NAME}={session.session_key}"
