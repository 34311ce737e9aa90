"""What one phone shows, and whether that may be out of date."""

import time
from typing import NamedTuple

from dispatch import clock
from dispatch.live.calendar import current_shift
from dispatch.live.day import live_truck
from dispatch.live.truck import LiveTruck
from dispatch.models import Day, Driver, Report
from dispatch.prepared import Prepared, Slot
from dispatch.services.changing import DayChange
from drivers import census
from drivers.briefing import Json, describe, time_now

_reports = Prepared(lambda: Report.objects.filter(shift=Slot("shift")).order_by("pk"))


class Moment(NamedTuple):
    """Note this before reading anything, so that whatever changes meanwhile shows in the next census."""

    at: float
    last_census: census.Census | None

    @classmethod
    def now(cls) -> "Moment":
        return cls(time.monotonic(), census.last())


class Screen:
    def __init__(self, phone_id: int) -> None:
        self._phone_id = phone_id
        self._shown: Json = {"shift": None}
        self._read_at = 0.0
        self._mark: int | None = None
        self._state: census.ShiftState | None = None
        self.day_id = self._day_version = 0

    @property
    def shift(self) -> Json | None:
        shift: Json | None = self._shown["shift"]
        return shift

    def shows(self, shift_id: int) -> bool:
        return self.shift is not None and self.shift["id"] == shift_id

    def has_seen(self, version: list[int] | None) -> bool:
        """Whether it was read after the change that brought a day to this [id, version]."""
        return bool(version and version[0] == self.day_id and version[1] <= self._day_version)

    def is_current(self, latest: census.Census) -> bool:
        if self._mark is None or self._mark != latest.mark(self._phone_id, self._shown):
            return False
        return self._state is None or latest.taken_at < self._read_at or latest.has(self._state)

    def refresh(self, driver: Driver, since: Moment, change: DayChange | None = None) -> list[Json]:
        """The message with the driver's day, unless the phone already shows exactly that."""
        day, truck = self._left_by(change) or _read(driver)
        history = _reports(shift=truck.id) if truck else []
        earlier, self._shown = self._shown, describe(driver, truck, history)
        self.day_id, self._day_version = (day.pk, day.version) if day else (0, 0)
        self._read_at, self._state = since.at, census.state_of(truck.shift, history) if truck else None
        self._mark = since.last_census.mark(self._phone_id, self._shown) if since.last_census else None
        return [] if self._shown == earlier else [{"type": "day", **self._shown, **time_now()}]

    def _left_by(self, change: DayChange | None) -> tuple[Day, LiveTruck] | None:
        """The driver's own tap leaves their truck at hand. But last night's may have ended with that tap."""
        if change is None or self.shift is None or change.day.date != clock.today():
            return None
        truck = change.changed_trucks.get(self.shift["id"])
        return (change.day, truck) if truck else None


def _read(driver: Driver) -> tuple[Day | None, LiveTruck | None]:
    shift = current_shift(driver)
    return (shift.day, live_truck(shift)) if shift else (None, None)
