"""Notice what nobody reports: a truck that is overdue, and last night's route eating into today."""

from datetime import timedelta

from django.conf import settings

from dispatch.live.day import LiveDay
from dispatch.live.truck import LiveTruck
from dispatch.models import Change, Day
from dispatch.planning.trim import fit_time
from dispatch.services.changing import DayChange, changing
from dispatch.units import format_minute


def watch(day: Day) -> None:
    # Look without the lock first: most of the time there is nothing to see.
    suspects = [
        truck.id for truck in LiveDay(day).trucks.values() if _is_later(truck) or _no_longer_fits(truck)
    ]
    with changing(day.pk, trucks_only=True) as change:
        inherit_availability(change)
        for truck in LiveDay(change.day, only=suspects).trucks.values() if suspects else ():
            _notice(change, truck)


def inherit_availability(change: DayChange) -> None:
    """A truck is not available until the route it has on the day before ends."""
    day = change.day
    yesterday = Day.objects.filter(date=day.date - timedelta(days=1), status=Day.Status.LIVE).first()
    if yesterday is None and not day.shifts.exclude(not_before_min=0).exists():
        return
    busy = {}
    for truck in LiveDay(yesterday).trucks.values() if yesterday else ():
        if truck.on_duty and (truck.driving or truck.due_stops):
            busy[truck.shift.truck_id] = day.minute_of(truck.shift.day.moment_of(truck.itinerary().home_min))
    waiting = day.shifts.filter(since_min=None).select_related("truck")
    for shift in waiting.filter(truck__in=busy) | waiting.exclude(not_before_min=0):
        usual = day.elapsed(shift.starts_min)
        was, now = max(usual, shift.not_before_min), max(usual, busy.get(shift.truck_id, 0))
        # Small slips wait until they add up, or a truck that is overdue would replan the day every minute.
        if was != now and (usual in {was, now} or abs(now - was) >= settings.BACKHAUL_LATE_MIN):
            shift.not_before_min = 0 if now == usual else now
            shift.save(update_fields=["not_before_min"])
            summary = f"{shift} is free of the previous day's route at {format_minute(day.wall(now))}"
            change.record(Change.Kind.LATE, summary, about=shift, replan=True)
            change.needs_trim = True


def _is_later(truck: LiveTruck) -> bool:
    has_work = bool(truck.due_stops) or truck.now_min < truck.ends_min
    return has_work and bool(truck.late_min >= truck.shift.noticed_late_min + settings.BACKHAUL_LATE_MIN)


def _no_longer_fits(truck: LiveTruck) -> bool:
    return fit_time(truck, truck.planned) != truck.planned


def _notice(change: DayChange, truck: LiveTruck) -> None:
    unfit = _no_longer_fits(truck)
    if not (unfit or _is_later(truck)):
        return
    summary = f"{truck} is {truck.late_min} min late" if truck.late_min else f"{truck} is behind its plan"
    change.record(
        Change.Kind.LATE,
        summary + (", and its route no longer fits" if unfit else ""),
        about=truck.shift,
        before={"late_min": truck.shift.noticed_late_min},
        after={"late_min": truck.late_min},
        replan=truck.now_min < truck.ends_min or unfit,
    )
    truck.shift.noticed_late_min = truck.late_min
    truck.shift.save(update_fields=["noticed_late_min"])
    change.touch(truck.id)
    change.needs_trim |= unfit
