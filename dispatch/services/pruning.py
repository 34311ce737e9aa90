"""Delete the working history of old days. What happened on them, and what people did, stays."""

import logging
from collections.abc import Callable
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.sessions.models import Session
from django.db.models import Exists, Min, OuterRef, Q, QuerySet
from django.utils import timezone

from dispatch import clock
from dispatch.locking import exclusively
from dispatch.models import Briefing, Change, Day, Plan, Route, Shift, Solve

logger = logging.getLogger(__name__)

# Small enough that today's taps do not notice the lock.
BATCH = 200
_KEPT_CHANGES = (Change.Kind.EDIT, Change.Kind.CONTROL, Change.Kind.OFF_PLAN)


def prune() -> int:
    """Returns how many rows were deleted."""
    deleted = _delete(Session.objects.filter(expire_date__lt=timezone.now()))
    if settings.BACKHAUL_KEEP_DAYS:
        before = clock.today() - timedelta(days=settings.BACKHAUL_KEEP_DAYS)
        old = Day.objects.filter(status=Day.Status.CLOSED, date__lt=before)
        # Solves go last, so a day that still has one is a day that is still to do.
        for day in old.filter(Exists(Solve.objects.filter(day=OuterRef("pk")))):
            rows = _prune_day(day)
            logger.info("%s: pruned %s rows of old plans and events.", day, rows)
            deleted += rows
    return deleted


def _prune_day(day: Day) -> int:
    shifts = Shift.objects.filter(day=day)
    first = day.plans.filter(status=Plan.Status.PUBLISHED).aggregate(first=Min("pk"))["first"]
    routes = Route.objects.filter(plan__day=day).exclude(plan=first)
    briefings = Briefing.objects.filter(shift__day=day)
    shown = shifts.filter(Q(briefing=OuterRef("pk")) | Q(acknowledged=OuterRef("pk")))
    _in_batches(day.changes.exclude(solve=None), lambda rows: rows.update(solve=None, wants_replan=False))
    return sum(
        map(
            _delete,
            [
                day.changes.exclude(kind__in=_KEPT_CHANGES),
                routes.exclude(Exists(shifts.filter(route=OuterRef("pk")))),
                day.plans.filter(routes=None),
                briefings.exclude(Exists(shown)),
                day.solves.all(),
            ],
        )
    )


def _delete(rows: QuerySet[Any]) -> int:
    return _in_batches(rows, lambda batch: batch.delete()[0])


def _in_batches(rows: QuerySet[Any], act: Callable[[QuerySet[Any]], int]) -> int:
    keys, total = list(rows.values_list("pk", flat=True)), 0
    for start in range(0, len(keys), BATCH):
        with exclusively():
            total += act(rows.model.objects.filter(pk__in=keys[start : start + BATCH]))
    return total
