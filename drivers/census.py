"""A cheap answer to "may this driver's day have changed?", for heartbeats.

Wake-ups can be lost, and edits to a site send none. Reading each driver's day on every heartbeat would cost
a dozen queries a socket, so all the sockets of a process share one census, taken in a few queries.
"""

import threading
import time
from collections import defaultdict
from collections.abc import Iterable
from datetime import timedelta
from itertools import chain
from operator import attrgetter
from typing import Any

from django.db.models import Max

from dispatch import clock
from dispatch.models import Order, Report, Shift, Site, SiteHours, Stock
from drivers import phones
from drivers.briefing import Json

FRESH_S = 5
# What the census leaves out, such as road legs, is picked up by reading every day afresh this often.
REREAD_S = 900

_SHIFT_FIELDS = (
    *("driver_id", "pk", "revision", "day__status", "truck__revision", "driver__revision"),
    *("briefing_id", "acknowledged_id", "not_before_min"),
)
_fields_of = attrgetter(*(name.replace("__", ".") for name in _SHIFT_FIELDS))

# Those fields, and the id of the shift's last report.
ShiftState = tuple[Any, ...]


def state_of(shift: Shift, history: list[Report]) -> ShiftState:
    return *_fields_of(shift), history[-1].pk if history else None


class Census:
    def __init__(self) -> None:
        self.taken_at = time.monotonic()
        self._now, self._today = clock.now(), clock.today()
        self.phones = set(phones.signed_in().values_list("pk", flat=True))
        days = {"day__date__range": (self._today - timedelta(days=1), self._today)}
        shifts = Shift.objects.filter(**days).annotate(last_report=Max("reports"))
        self._shifts: defaultdict[int, list[ShiftState]] = defaultdict(list)
        for state in shifts.values_list(*_SHIFT_FIELDS, "last_report"):
            self._shifts[state[0]].append(state)
        self._sites = _digests(
            Site.objects.values_list("pk", "revision", "routed_as"),
            SiteHours.objects.filter(**days).values_list("site", "pk", "revision"),
            Stock.objects.filter(**days).exclude(ready_min=None).values_list("producer", "pk", "ready_min"),
            Order.objects.filter(**days).exclude(ready_min=None).values_list("supplier", "pk", "ready_min"),
        )

    def has(self, state: ShiftState) -> bool:
        return state in self._shifts.get(state[0], ())

    def mark(self, phone_id: int, day: Json) -> int:
        """A number that differs between two censuses if `day`, as shown on that phone, may be out of date.

        It leaves out the shift that is shown, which changes with every tap. Ask `has` about that.
        """
        driver, shift = day["driver"]["id"], day["shift"]
        shown = shift["id"] if shift else None
        others = frozenset(state for state in self._shifts.get(driver, ()) if state[1] != shown)
        sites = tuple(self._sites.get(int(site)) for site in shift["sites"]) if shift else ()
        # Last night's shift gives way to today's when its time is up, with no row changing.
        minute = self._now.minute if shift and shift["date"] != self._today.isoformat() else None
        period = (self.taken_at + driver) // REREAD_S
        return hash((phone_id in self.phones, others, sites, self._today, minute, period))


def _digests(*tables: Iterable[tuple[Any, ...]]) -> dict[int, int]:
    """A hash of all the rows that share a first column."""
    groups = defaultdict(set)
    for row in chain(*tables):
        groups[row[0]].add(row)
    return {key: hash(frozenset(rows)) for key, rows in groups.items()}


_latest: Census | None = None
_taking = threading.Lock()


def last() -> Census | None:
    return _latest


def fresh() -> Census | None:
    """The latest census if it is recent enough. This never touches the database."""
    return _latest if _latest and time.monotonic() - _latest.taken_at < FRESH_S else None


def current() -> Census:
    global _latest
    with _taking:
        _latest = fresh() or Census()
        return _latest
