"""The dispatcher's say over a truck, and a way to price any action before taking it."""

from collections.abc import Callable
from typing import NamedTuple
from uuid import uuid4

from django.contrib.auth.models import User
from django.db import transaction

from dispatch import clock
from dispatch.errors import Refused
from dispatch.live.day import LiveDay
from dispatch.live.figures import Figures, figures
from dispatch.locking import exclusively
from dispatch.models import Change, Day, Report, Shift
from dispatch.services.changing import DayChange, changing
from dispatch.services.facts import replay_reports


class Effect(NamedTuple):
    before: Figures
    after: Figures


def preview(day: Day, action: Callable[[], object]) -> Effect:
    """What a call to a service would do to the day, before any replan. Raises what the call would raise."""
    with exclusively():
        before = figures(LiveDay(Day.objects.get(pk=day.pk)))
        action()
        after = figures(LiveDay(Day.objects.get(pk=day.pk)))
        transaction.set_rollback(True)
    return Effect(before, after)


def set_pinned(shift: Shift, pinned: bool, by: User | None) -> None:
    with changing(shift.day_id, by) as change:
        _switch(
            change, change.shift(shift.pk), "pinned", pinned, "route pinned" if pinned else "route unpinned"
        )


def take_out_of_service(shift: Shift, by: User | None) -> None:
    with changing(shift.day_id, by) as change:
        _switch(change, change.shift(shift.pk), "in_service", False, "taken out of service")


def call_out(shift: Shift, by: User | None) -> None:
    """Bring back a truck that is out of service or signed off."""
    with changing(shift.day_id, by) as change:
        shift = change.shift(shift.pk)
        if not (shift.truck.active and shift.driver.active):
            raise Refused(f"{shift} or its driver is marked inactive. Change that in admin first.")
        _switch(change, shift, "in_service", True, "back in service")
        if shift.phase == Shift.Phase.SIGNED_OFF:
            add_decision(change, shift, Report.Kind.CALL_OUT)
            states = {"before": {"signed_off": True}, "after": {"signed_off": False}}
            change.record(Change.Kind.CONTROL, f"{shift}: called out", about=shift, replan=True, **states)


def add_decision(change: DayChange, shift: Shift, kind: Report.Kind, **details: object) -> Report:
    """Put a decision of the dispatcher's among the shift's reports."""
    now = clock.now()
    report = shift.reports.create(
        uid=uuid4(), kind=kind, at=now, received_at=now, by=change.by, from_driver=False, **details
    )
    replay_reports(shift, list(shift.reports.order_by("pk")))
    return report


def _switch(change: DayChange, shift: Shift, field: str, value: bool, words: str) -> None:
    if getattr(shift, field) == value:
        return
    setattr(shift, field, value)
    shift.revision += 1
    shift.save(update_fields=[field, "revision"])
    states = {"before": {field: not value}, "after": {field: value}}
    change.record(Change.Kind.CONTROL, f"{shift}: {words}", about=shift, replan=True, **states)
    change.needs_trim = True
