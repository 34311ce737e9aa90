"""Which day a person means, when days overlap."""

from datetime import timedelta

from django.db.models import DateField

from dispatch import clock
from dispatch.live.day import live_truck
from dispatch.models import Day, Driver, Shift
from dispatch.prepared import Prepared, Slot

_shifts_between = Prepared(
    lambda: (
        Shift.objects.filter(driver=Slot("driver"))
        .filter(day__date__gte=Slot("first", DateField()), day__date__lte=Slot("last", DateField()))
        .select_related("day")
        .order_by("day__date")
    )
)


def current_day() -> Day | None:
    """Today if it is open, else the next open day, else the latest day there is."""
    open_days = Day.objects.exclude(status=Day.Status.CLOSED)
    return open_days.filter(date__gte=clock.today()).order_by("date").first() or Day.objects.first()


def current_shift(driver: Driver) -> Shift | None:
    """Last night's shift for as long as it runs, then today's."""
    today = clock.today()
    for shift in _shifts_between(driver=driver.pk, first=today - timedelta(days=1), last=today):
        if shift.day.date == today or _still_runs(shift):
            return shift
    return None


def _still_runs(shift: Shift) -> bool:
    if shift.day.status != Day.Status.LIVE or shift.phase == Shift.Phase.SIGNED_OFF:
        return False
    truck = live_truck(shift)
    return bool(truck.shown_stops) or (shift.ends_min is not None and truck.now_min < truck.ends_min)
