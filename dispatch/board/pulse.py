"""What a board needs beside its items: the time, the latest event number, and GPS positions."""

import math
import time
from datetime import UTC, datetime
from typing import Any

from django.db.models import F, TextField
from django.db.models.functions import Cast

from dispatch import clock
from dispatch.board import store
from dispatch.live.memory import Memory
from dispatch.models import Day, Position

# A process's boards share one reading of the positions for this long, which is just under a heartbeat.
SHARED_FOR_S = 2.9

# By shift id: latitude, longitude and time in ms.
Fixes = dict[str, list[float]]
_last_read: Memory[tuple[float, Fixes]] = Memory()


def time_now() -> dict[str, float]:
    return {"now_ms": clock.now().timestamp() * 1000, "speed": clock.speed()}


class Pulse:
    """Makes the heartbeats of one socket. Each carries only the positions that the socket has not had."""

    def __init__(self, day: Day) -> None:
        self._day = day
        self._sent: Fixes = {}

    def beat(self, down: list[str] | None) -> dict[str, Any] | None:
        """Returns None once the day is deleted. `down` names the parts that do not answer, if known."""
        rows = Day.objects.filter(pk=self._day.pk)
        if down and rows.filter(board_version__lt=F("version")).exists():
            store.refresh(self._day.pk)  # Nobody else will.
        number = rows.values_list("event_number", flat=True).first()
        if number is None:
            return None
        return {"type": "heartbeat", "number": number, "down": down, "positions": self._moved(), **time_now()}

    def _moved(self) -> Fixes:
        latest = _positions(self._day)
        moved = {shift: fix for shift, fix in latest.items() if self._sent.get(shift) != fix}
        self._sent = latest
        return moved


def _positions(day: Day) -> Fixes:
    read_at, fixes = _last_read.of(day) or (-math.inf, {})
    if time.monotonic() - read_at > SHARED_FOR_S:
        # Read as text, because Django's own conversion took longer than all the rest.
        rows = Position.objects.filter(shift__day=day).values_list(
            "shift", "lat", "lon", Cast("at", TextField())
        )
        fixes = {str(shift): [lat, lon, _milliseconds(at)] for shift, lat, lon, at in rows}
        _last_read.keep(day, (time.monotonic(), fixes))
    return fixes


def _milliseconds(stored: str) -> float:
    """SQLite leaves the zone out, and means UTC."""
    moment = datetime.fromisoformat(stored)
    return (moment if moment.tzinfo else moment.replace(tzinfo=UTC)).timestamp() * 1000
