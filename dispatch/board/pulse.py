"""What a board needs beside its items: the time, the latest event number, and GPS positions."""

from typing import Any

from django.db.models import F

from dispatch import clock
from dispatch.board import store
from dispatch.models import Day, Position


def time_now() -> dict[str, float]:
    return {"now_ms": clock.now().timestamp() * 1000, "speed": clock.speed()}


class Pulse:
    """Makes the heartbeats of one socket. Each carries only the positions that the socket has not had."""

    def __init__(self, day: Day) -> None:
        self._day = day
        self._sent: dict[str, list[float]] = {}

    def beat(self, down: list[str] | None) -> dict[str, Any] | None:
        """Returns None once the day is deleted. `down` names the parts that do not answer, if known."""
        rows = Day.objects.filter(pk=self._day.pk)
        if down and rows.filter(board_version__lt=F("version")).exists():
            store.refresh(self._day.pk)  # Nobody else will.
        number = rows.values_list("event_number", flat=True).first()
        if number is None:
            return None
        return {"type": "heartbeat", "number": number, "down": down, "positions": self._moved(), **time_now()}

    def _moved(self) -> dict[str, list[float]]:
        rows = Position.objects.filter(shift__day=self._day).values_list("shift", "lat", "lon", "at")
        latest = {str(shift): [lat, lon, at.timestamp() * 1000] for shift, lat, lon, at in rows}
        moved = {shift: fix for shift, fix in latest.items() if self._sent.get(shift) != fix}
        self._sent = latest
        return moved
