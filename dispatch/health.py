"""Whether the database, the broker, the workers and the scheduler are at work."""

import threading
import time
from contextlib import suppress
from functools import cache

import redis
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection

from dispatch.celery import QUEUES
from dispatch.models import Day

TIMEOUT_S = 2
# The check is open to anyone, so its answer is reused for a moment.
REUSE_S = 1
# Workers and the scheduler give a sign of life every 2 s.
PRESUMED_DEAD_S = 7

_asking = threading.Lock()
_latest: tuple[float, dict[str, bool]] = (float("-inf"), {})


def check() -> dict[str, bool]:
    global _latest
    with _asking:
        if time.monotonic() - _latest[0] > REUSE_S:
            parts = {"database": _database_answers(), **_background_parts()}
            _latest = time.monotonic(), parts
        return _latest[1]


def note_alive(name: str) -> None:
    """Called for each queue that a worker serves, and for "scheduler" when one of its tasks arrives."""
    with suppress(redis.RedisError, OSError):
        _broker().set(_key(name), 1, ex=PRESUMED_DEAD_S)


def _database_answers() -> bool:
    try:
        Day.objects.exists()
    except DatabaseError:
        connection.close()  # Or a thread that keeps its connection would never see the database again.
        return False
    return True


def _background_parts() -> dict[str, bool]:
    try:
        scheduler, *queues = _broker().mget([_key(name) for name in ("scheduler", *QUEUES)])
    except (redis.RedisError, OSError):
        return {"broker": False, "worker": False}
    if not all(queues):
        # The scheduler is heard of only through a worker.
        return {"broker": True, "worker": False}
    return {"broker": True, "worker": True, "scheduler": bool(scheduler)}


def _key(name: str) -> str:
    return f"backhaul.alive.{name}"


@cache
def _broker() -> redis.Redis:
    return redis.Redis.from_url(
        settings.BACKHAUL_REDIS_URL, socket_timeout=TIMEOUT_S, socket_connect_timeout=TIMEOUT_S, retry=None
    )
