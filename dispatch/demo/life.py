"""Keep the demo moving: drivers drive, staff change their minds, and one day follows another."""

import random
import time
from contextlib import suppress

from dispatch import clock
from dispatch.demo import operation
from dispatch.errors import Refused
from dispatch.models import Day, Demand, Load, Order, Stock, Truck
from dispatch.services import cargo, days, edits
from dispatch.simulation.drivers import Drivers

PAUSE_S = 0.25
EDIT_EVERY_MIN = 25
LAST_EDIT_MIN = 14 * 60


def live_forever() -> None:
    while True:
        _live_today()


def _live_today() -> None:
    today = clock.today()
    for earlier in Day.objects.filter(date__lt=today).exclude(status=Day.Status.CLOSED).order_by("date"):
        _close(earlier)
    day = days.open_day(today)
    if day.status == Day.Status.DRAFT:
        operation.begin_day(today)
    visitor = Truck.objects.filter(driver__user__username="driver").values_list("pk", flat=True)
    drivers, rng = Drivers(day, today.toordinal(), leave_alone=list(visitor)), random.Random()
    next_edit_min = day.minute_of(clock.now()) + EDIT_EVERY_MIN
    while clock.today() == today:
        # The visitor may have closed the day, or changed what a simulated driver was about to report.
        with suppress(Refused):
            if Day.objects.filter(pk=day.pk, status=Day.Status.LIVE).exists():
                drivers.act()
            if next_edit_min <= min(LAST_EDIT_MIN, day.minute_of(clock.now())):
                next_edit_min += EDIT_EVERY_MIN
                _change_a_quantity(day, rng)
        time.sleep(PAUSE_S)


def _change_a_quantity(day: Day, rng: random.Random) -> None:
    rows = [row for model in (Stock, Demand, Order) for row in model.objects.filter(day=day)]
    if rows:
        row = rng.choice(rows)
        row.kg = max(0, row.kg + rng.choice([1, 1, -1]) * rng.randint(5, 20) * 1000)
        edits.save(row, None)


def _close(day: Day) -> None:
    for load in Load.objects.filter(shift__day=day, status=Load.Status.ON_BOARD):
        cargo.write_off(load.shift, load.haul, None)
    days.close_day(day, None)
