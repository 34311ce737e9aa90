"""A solve's hold on its day. One that lapses has lost its worker, and another may take over."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta

from django.db.models import Q
from django.utils import timezone

from dispatch.models import Solve

LEASE = timedelta(seconds=10)
RENEW_EVERY_S = 2

# The solves that this process is running. After a pause they are alive, whatever their leases say.
_held_here: set[int] = set()


class Lease:
    def __init__(self, record: Solve) -> None:
        self._row = Solve.objects.filter(pk=record.pk, outcome=Solve.Outcome.RUNNING)
        self._renewed = time.monotonic()
        self._is_held = True

    def keep(self) -> bool:
        """Renew it if that is due. False once another worker has taken over."""
        if self._is_held and time.monotonic() - self._renewed >= RENEW_EVERY_S:
            self._renewed = time.monotonic()
            self._is_held = bool(self._row.update(lease_until=timezone.now() + LEASE))
        return self._is_held


@contextmanager
def holding(record: Solve) -> Iterator[Lease]:
    _held_here.add(record.pk)
    try:
        yield Lease(record)
    finally:
        _held_here.discard(record.pk)


def is_taken(day_id: int) -> bool:
    """Whether a solve of this day is running, or has just failed and waits to be tried again."""
    unfinished = Solve.objects.filter(day=day_id, outcome__in=[Solve.Outcome.RUNNING, Solve.Outcome.FAILED])
    is_ours = Q(outcome=Solve.Outcome.RUNNING, pk__in=_held_here.copy())
    return unfinished.filter(Q(lease_until__gt=timezone.now()) | is_ours).exists()
