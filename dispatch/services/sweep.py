"""The round that the scheduler starts every few seconds. It also makes up for wake-ups that were lost."""

from contextlib import suppress
from datetime import timedelta

from django.conf import settings
from django.db.models import F
from django.utils import timezone

from dispatch import clock, courier
from dispatch.errors import Refused
from dispatch.models import Change, Day, Demand, Order, Truck
from dispatch.services.days import open_day, request_plan
from dispatch.services.watch import watch

# A day that nobody closed is left alone once its last shift must have ended.
WATCHED_FOR = timedelta(days=2)


def sweep() -> None:
    _start_today()
    live_days = Day.objects.filter(status=Day.Status.LIVE)
    for day in live_days.filter(date__gte=clock.today() - WATCHED_FOR).order_by("date"):
        minute = day.minute_of(clock.now())
        if Day.objects.filter(pk=day.pk).exclude(watched_min=minute).update(watched_min=minute):
            with suppress(Refused):  # It was closed a moment ago.
                watch(day)
    for day_id in set(
        Change.objects.awaiting_solve().filter(day__in=live_days).values_list("day", flat=True)
    ):
        courier.wake("dispatch.tasks.replan", day_id)
    for day_id in Day.objects.filter(board_version__lt=F("version")).values_list("pk", flat=True):
        courier.wake("dispatch.tasks.refresh_board", day_id)


def _start_today() -> None:
    """Open today for staff to fill in, and plan it once it is time and there is something to haul."""
    if not Truck.objects.exists():
        return
    today, plan_at = open_day(clock.today()), settings.BACKHAUL_MORNING_PLAN_AT
    if (
        today.status != Day.Status.DRAFT
        or plan_at is None
        or timezone.localtime(clock.now()).time() < plan_at
    ):
        return
    if today.shifts.exists() and any(model.objects.filter(day=today).exists() for model in (Demand, Order)):
        request_plan(today, None)
