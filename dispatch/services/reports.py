"""Take reports from the road. A fact is accepted even when it contradicts the plan, which then adapts."""

from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Q, UUIDField
from django.utils.translation import gettext as _

from dispatch import clock
from dispatch.errors import Refused
from dispatch.live.progress import standing_reports
from dispatch.live.stops import Action, Stop
from dispatch.live.truck import LiveTruck
from dispatch.models import Change, Day, Report, Shift
from dispatch.planning.trim import fit_time
from dispatch.prepared import Prepared, Slot
from dispatch.services.changing import DayChange, changing
from dispatch.services.consequences import apply_consequences, restore_haul
from dispatch.services.facts import replay_reports
from dispatch.services.taps import Tap, to_report
from dispatch.units import format_minute, tonnes

Kind = Report.Kind

# Arriving less early than this seldom makes room for another haul.
EARLY_MIN = 60

_earlier_or_same = Prepared(
    lambda: Report.objects.filter(Q(shift=Slot("shift")) | Q(uid=Slot("uid", UUIDField()))).order_by("pk")
)


def submit(shift: Shift, tap: Tap, by: User | None = None, *, from_driver: bool = True) -> Report:
    """Record a tap from the shift's driver, or one that the dispatcher makes for them."""
    with reporting(shift.day_id, by) as change:
        return record_tap(change, change.truck(shift.pk), tap, from_driver)


def acknowledge(shift: Shift, number: int, by: User | None = None) -> None:
    """The driver has seen the briefing with this number. Repeats and stale numbers change nothing."""
    with reporting(shift.day_id, by) as change:
        record_acknowledgement(change, change.truck(shift.pk), number)


@contextmanager
def reporting(day_id: int, by: User | None) -> Iterator[DayChange]:
    with changing(day_id, by, even_if_closed=True, trucks_only=True) as change:
        change.refresh_board = False
        yield change


def record_tap(change: DayChange, before: LiveTruck, tap: Tap, from_driver: bool = True) -> Report:
    shift = copy(before.shift)
    earlier = _earlier_or_same(shift=shift.pk, uid=tap.uid)
    if repeated := next((report for report in earlier if report.uid == tap.uid), None):
        if repeated.shift_id != shift.pk:
            raise Refused(_("Another truck's report has that id."))
        return repeated
    for other in earlier:
        other.shift = shift
    report = to_report(tap, before, earlier, from_driver)
    report.by = change.by
    report.save()
    if change.day.status == Day.Status.CLOSED:
        summary = f"{_describe(report, None)}. The day was already closed, so its totals leave this out"
        change.record(Change.Kind.OFF_PLAN, summary, about=report, after=_facts(report))
    else:
        _apply(change, shift, tap, report, before, earlier)
    return report


def record_acknowledgement(change: DayChange, truck: LiveTruck, number: int) -> None:
    shift = truck.shift
    is_latest = shift.briefing is not None and shift.briefing.number == number
    seen = shift.briefing if is_latest else shift.briefings.filter(number=number).first()
    if seen is None or shift.briefing is None:
        raise Refused(_("This truck was given no route with that number."))
    if (shift.acknowledged.number if shift.acknowledged else 0) < number <= shift.briefing.number:
        shift.acknowledged, seen.acknowledged_at = seen, clock.now()
        seen.save(update_fields=["acknowledged_at"])
        shift.save(update_fields=["acknowledged"])
        if change.by and change.by.pk != shift.driver.user_id:
            summary = f"{shift}: the driver was told the route by phone"
            change.record(Change.Kind.CONTROL, summary, about=shift)


def _apply(
    change: DayChange, shift: Shift, tap: Tap, report: Report, before: LiveTruck, earlier: list[Report]
) -> None:
    loads = replay_reports(shift, [*earlier, report])
    _withdraw_unseen_briefing(shift, tap)
    corrected = _corrected_by(report, earlier)
    overwritten = apply_consequences(change, report, corrected, before)
    after = change.truck(shift.pk) if overwritten or report.undoes else change.update(shift, loads)
    off_plan = report.kind == Kind.DONE and corrected is None and not _was_planned(report, before)
    reweighed = _alters_quantities(report, corrected, before)
    if (
        off_plan
        or (reweighed and not _is_only_lighter(report, corrected, before))
        or fit_time(after, after.planned) != after.planned
    ):
        change.needs_trim = True
    change.refresh_board |= change.needs_trim or reweighed
    change.record(
        Change.Kind.OFF_PLAN if off_plan else Change.Kind.REPORT,
        _describe(report, corrected)
        + (", which the plan no longer had" if off_plan else _lateness(report, after)),
        about=report,
        before=overwritten | (_facts(corrected) if corrected else {}),
        after=_facts(report),
        replan=change.needs_trim or reweighed or _alters_times(report, before, after),
    )
    if report.undoes:
        restore_haul(change, report.undoes, before, after)


def _withdraw_unseen_briefing(shift: Shift, tap: Tap) -> None:
    """A truck that set off on an older briefing is moving now, so the newer one waits for its arrival."""
    if shift.phase != Shift.Phase.DRIVING or shift.briefing is None or tap.briefing is None:
        return
    if tap.briefing < shift.briefing.number and (
        followed := shift.briefings.filter(number=tap.briefing).first()
    ):
        if shift.acknowledged and shift.acknowledged.number > followed.number:
            return
        shift.briefing = followed
        shift.save(update_fields=["briefing"])


def _corrected_by(report: Report, earlier: list[Report]) -> Report | None:
    if report.kind != Kind.DONE:
        return None
    job = Stop.parse(report.stop)[:2]
    same = [r for r in standing_reports(earlier) if r.kind == Kind.DONE and Stop.parse(r.stop)[:2] == job]
    return same[-1] if same else None


def _was_planned(report: Report, before: LiveTruck) -> bool:
    return not report.kg or any(stop.id == report.stop for stop in before.due_stops)


def _alters_quantities(report: Report, corrected: Report | None, before: LiveTruck) -> bool:
    if report.kind != Kind.DONE:
        return report.kind in {Kind.UNDO, Kind.SITE_CLOSED}
    if corrected:
        return (corrected.kg, corrected.all_there_was) != (report.kg, report.all_there_was)
    return report.all_there_was or Stop.parse(report.stop, report.kg or 0) not in before.due_stops


def _is_only_lighter(report: Report, corrected: Report | None, before: LiveTruck) -> bool:
    """Less than planned leaves more for the others, so the fleet need not be read for a trim."""
    if report.kind != Kind.DONE or corrected or report.all_there_was or not report.kg:
        return False
    return any(stop.id == report.stop and report.kg < stop.kg for stop in before.due_stops)


def _alters_times(report: Report, before: LiveTruck, after: LiveTruck) -> bool:
    if report.kind in {Kind.DELAY, Kind.BREAKDOWN} or after.plannable > before.plannable:
        return True
    if report.kind == Kind.ARRIVED and before.driving:
        return _is_off_schedule(_minutes_late(after))
    first = after.due_stops[0] if after.due_stops else None
    return after.driving and first is not None and first.site != after.site and after.site != before.site


def _minutes_late(truck: LiveTruck) -> int:
    arrived = truck.shift.journey[-1]["arrived_min"] if truck.shift.journey else None
    return 0 if arrived is None else int(arrived) - truck.due_arrival_min


def _is_off_schedule(late_min: int) -> bool:
    return bool(late_min >= settings.BACKHAUL_LATE_MIN or -late_min >= EARLY_MIN)


def _lateness(report: Report, truck: LiveTruck) -> str:
    late = _minutes_late(truck) if report.kind == Kind.ARRIVED else 0
    return f", {abs(late)} min {'late' if late > 0 else 'early'}" if _is_off_schedule(late) else ""


def _facts(report: Report) -> dict[str, object]:
    facts = {"stop": report.stop, "kg": report.kg, "all_there_was": report.all_there_was or None}
    return {"kind": report.kind} | {name: value for name, value in facts.items() if value not in {None, ""}}


def _describe(report: Report, corrected: Report | None) -> str:
    truck, site = report.shift, report.site
    if report.undoes:
        return f"Undone: {_describe(report.undoes, None)}"
    if report.kind == Kind.DONE:
        verb = "loaded" if Stop.parse(report.stop).action == Action.LOAD else "unloaded"
        text = f"{truck} {verb} {tonnes(report.kg or 0)} at {site}"
        text += f" (corrected from {tonnes(corrected.kg or 0)})" if corrected else ""
        return text + (", which was all there was" if report.all_there_was else "")
    if report.expected_min is not None:
        return f"{truck} is delayed until {format_minute(truck.day.wall(report.expected_min))}"
    wording: dict[str, str] = {
        Kind.LEAVE: f"left for {site}",
        Kind.ARRIVED: f"arrived at {site}",
        Kind.SIGN_OFF: "signed off",
        Kind.BREAKDOWN: "broke down",
        Kind.SITE_CLOSED: f"found {site} closed",
    }
    return f"{truck} {wording[report.kind]}"
