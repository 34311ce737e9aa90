"""Whether the database, the broker and a worker answer."""

import threading
import time
from collections.abc import Callable

import redis
from django.conf import settings

from dispatch.celery import app
from dispatch.models import Day

TIMEOUT_S = 2
# The check is open to anyone, so its answer is reused for a moment.
REUSE_S = 1

_asking = threading.Lock()
_latest: tuple[float, dict[str, bool]] = (float("-inf"), {})


def check() -> dict[str, bool]:
    global _latest
    with _asking:
        if time.monotonic() - _latest[0] > REUSE_S:
            parts = {"database": _answers(_ask_database), "broker": _answers(_ask_broker)}
            parts["worker"] = parts["broker"] and _answers(_ask_worker)
            _latest = time.monotonic(), parts
        return _latest[1]


def _answers(ask: Callable[[], bool]) -> bool:
    try:
        return ask()
    except Exception:
        return False


def _ask_database() -> bool:
    Day.objects.exists()
    return True


def _ask_broker() -> bool:
    limits = {"socket_timeout": TIMEOUT_S, "socket_connect_timeout": TIMEOUT_S, "retry": None}
    with redis.Redis.from_url(settings.BACKHAUL_REDIS_URL, **limits) as broker:
        return bool(broker.ping())


def _ask_worker() -> bool:
    return bool(app.control.ping(timeout=TIMEOUT_S, limit=1))
