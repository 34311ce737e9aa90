"""Which day a person means, when days overlap."""

from datetime import timedelta

from dispatch import clock
from dispatch.live.day import live_truck
from dispatch.models import Day, Driver, Shift


def current_day() -> Day | None:
    """Today if it is open, else the next open day, else the latest day there is."""
    open_days = Day.objects.exclude(status=Day.Status.CLOSED)
    return open_days.filter(date__gte=clock.today()).order_by("date").first() or Day.objects.first()


def current_shift(driver: Driver) -> Shift | None:
    """Last night's shift for as long as it runs, then today's."""
    today = clock.today()
    shifts = driver.shifts.filter(day__date__range=(today - timedelta(days=1), today)).select_related("day")
    for shift in shifts.order_by("day__date"):
        if shift.day.date == today or _still_runs(shift):
            return shift
    return None


def _still_runs(shift: Shift) -> bool:
    if shift.day.status != Day.Status.LIVE or shift.phase == Shift.Phase.SIGNED_OFF:
        return False
    truck = live_truck(shift)
    return bool(truck.shown_stops) or (shift.ends_min is not None and truck.now_min < truck.ends_min)
