"""Where trucks are. Only the latest position of a shift is kept, and not for long."""

import math
import threading
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from django.conf import settings

from dispatch import clock
from dispatch.models import Day, Position, Shift
from drivers.briefing import Json
from drivers.messages import moment

_waiting: dict[int, Position] = {}
_storing = threading.Lock()


class FixTimer:
    """Dates the fixes of one socket, so that one which was held up on the way does not pass for new.

    The gap between our clock and the phone's is smallest for the message that came quickest.
    """

    def __init__(self) -> None:
        self._gap_ms = math.inf
        self._latest_ms = -1

    def date(self, fix: Mapping[str, Any], received_ms: float) -> datetime | None:
        """None for a fix that is no newer than one already seen."""
        self._gap_ms = min(self._gap_ms, received_ms - fix["sent_at"])
        taken_ms = min(fix["at"], fix["sent_at"])
        if taken_ms <= self._latest_ms:
            return None
        self._latest_ms = taken_ms
        return moment(received_ms - self._gap_ms - taken_ms)


def is_on_shift(shift: Json) -> bool:
    """From its start or first report, until sign-off or until both its hours and its stops have run out."""
    if shift["status"] != Day.Status.LIVE or shift["phase"] == Shift.Phase.SIGNED_OFF:
        return False
    now_ms = clock.now().timestamp() * 1000
    begun = shift["reports"] or shift["starts"]["ms"] <= now_ms
    return bool(begun and (shift["stops"] or shift["ends"] is None or now_ms < shift["ends"]["ms"]))


def record_later(shift_id: int, fix: Mapping[str, Any], at: datetime) -> None:
    """Makes no query. The next `store_waiting` keeps the fix, unless a newer one is stored."""
    place = {name: fix[name] for name in ("lat", "lon", "accuracy_m")}
    _waiting[shift_id] = Position(shift_id=shift_id, at=at, **place)


def are_waiting() -> bool:
    return bool(_waiting)


def store_waiting() -> None:
    with _storing:
        batch = dict(_waiting.popitem() for _ in range(len(_waiting)))
        stored = Shift.objects.filter(pk__in=batch).order_by("pk").values_list("pk", "position__at")
        Position.objects.bulk_create(
            [batch[pk] for pk, at in stored if at is None or at < batch[pk].at],
            update_conflicts=True,
            unique_fields=["shift"],
            update_fields=["lat", "lon", "accuracy_m", "at"],
        )


def forget(driver_id: int) -> None:
    store_waiting()
    Position.objects.filter(shift__driver=driver_id).delete()


def delete_old() -> None:
    Position.objects.filter(at__lt=clock.now() - timedelta(hours=settings.BACKHAUL_POSITION_HOURS)).delete()
