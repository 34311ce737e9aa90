"""The operation's time. Everything about a day asks here, so the demo and the simulator can run faster.

Leases, sign-ins and other plumbing use real time instead.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime, timedelta

from django.conf import settings
from django.utils import timezone

# The demo skips the night: its days are this long, and follow each other without a pause.
DEMO_DAY = timedelta(hours=14)

_override: Callable[[], datetime] | None = None


def now() -> datetime:
    if _override:
        return _override()
    if settings.BACKHAUL_DEMO_CLOCK:
        real_start, demo_start, rate = map(float, settings.BACKHAUL_DEMO_CLOCK.split(","))
        days, rest = divmod(timedelta(seconds=(time.time() - real_start) * rate), DEMO_DAY)
        return datetime.fromtimestamp(demo_start, UTC) + timedelta(days=days) + rest
    return timezone.now()


def today() -> date:
    return timezone.localdate(now())


def speed() -> float:
    """Seconds of the operation's time that pass in one real second."""
    return float(settings.BACKHAUL_DEMO_CLOCK.split(",")[2]) if settings.BACKHAUL_DEMO_CLOCK else 1.0


def demo_setting(start: datetime, rate: float) -> str:
    """The value of BACKHAUL_DEMO_CLOCK that makes it `start` now, in every process that is given it."""
    return f"{time.time()},{start.timestamp()},{rate}"


@contextmanager
def driven_by(source: Callable[[], datetime]) -> Iterator[None]:
    """Take the time from `source`, in this process."""
    global _override
    previous, _override = _override, source
    try:
        yield
    finally:
        _override = previous
