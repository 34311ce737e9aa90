"""What needs the dispatcher, apart from what a truck's own item says."""

from collections.abc import Iterator
from typing import Any

from dispatch import clock
from dispatch.board.alerts import Alert, admin_form, admin_list, control, link, ring
from dispatch.board.history import History
from dispatch.board.shortages import shortage_alerts
from dispatch.live.day import LiveDay
from dispatch.models import Change, Day, Demand, Report, Solve, Stock
from dispatch.units import format_minute, tonnes

MOST_OFF_PLAN = 50


def alert_items(live: LiveDay, history: History) -> dict[str, Any]:
    day = live.day
    if day.status == Day.Status.CLOSED:
        return notice_items(day)
    alerts = [*_planning(live, history), *_trucks(live), *_sites(live), *_earlier_days(day), *_off_plan(day)]
    if day.status == Day.Status.LIVE and (history.published or not (history.is_waiting or history.proposal)):
        alerts += shortage_alerts(live)
    return _unseen(day, alerts)


def notice_items(day: Day) -> dict[str, Any]:
    """All that can still happen on a closed day: a phone that was offline sends its reports."""
    return _unseen(day, list(_off_plan(day)))


def _unseen(day: Day, alerts: list[Alert]) -> dict[str, Any]:
    marks = day.changes.filter(kind=Change.Kind.CONTROL, after__has_key="seen")
    seen = {after["seen"] for after in marks.values_list("after", flat=True)}
    return {f"alert:{a.id}": a.as_item() for a in alerts if not (a.is_notice and a.id in seen)}


def _planning(live: LiveDay, history: History) -> Iterator[Alert]:
    if live.day.status == Day.Status.DRAFT:
        network = live.network
        counts = f"Trucks: {len(live.trucks)}. Stocks: {len(network.stocks)}. "
        counts += f"Demands: {len(network.demands)}. Orders: {len(network.orders)}."
        remedies = [
            control("Plan the day", "plan"),
            link("Stocks", admin_list(Stock, live.day)),
            link("Demands", admin_list(Demand, live.day)),
        ]
        yield Alert("unplanned", "day", "This day has no plan yet", counts, remedies)
    if history.solves and history.solves[-1].outcome == Solve.Outcome.FAILED:
        detail = f"The plan in force stays, and Backhaul keeps trying. {history.solves[-1].error[:300]}"
        yield Alert("failed", "solve", "Planning failed", detail, [control("Try again", "plan")])
    if plan := history.proposal:
        count = len(history.routes[plan.pk])
        yield Alert(
            "proposal",
            plan.pk,
            "A better plan awaits your approval",
            f"It changes {count} {'route' if count == 1 else 'routes'}.",
            [control("Approve", "approve", plan=plan.pk), control("Reject", "reject", plan=plan.pk)],
        )


def _trucks(live: LiveDay) -> Iterator[Alert]:
    breakdowns = Report.objects.filter(shift__day=live.day, kind=Report.Kind.BREAKDOWN, undone_by=None)
    for shift_id, report in {report.shift_id: report for report in breakdowns.order_by("pk")}.items():
        truck = live.trucks.get(shift_id)
        if truck and not truck.in_service:
            at = format_minute(live.day.wall(live.day.minute_of(report.at)))
            yield Alert(
                "breakdown",
                report.pk,
                f"{truck} broke down at {at}",
                (f"“{report.note[:200]}” " if report.note else "") + ring(truck.shift.driver),
                [control("Call out", "call_out", truck=truck.id)],
                truck=truck.id,
                is_notice=True,
            )
    for truck in live.trucks.values():
        capacity = truck.shift.truck.capacity_kg
        for load in (load for load in truck.loads.values() if load.loaded_kg > capacity):
            yield Alert(
                "overload",
                f"{truck.id}.{load.haul}",
                f"{truck} was overloaded",
                f"It took {tonnes(load.loaded_kg)}, and carries {tonnes(capacity)}.",
                [],
                truck=truck.id,
                is_notice=True,
            )


def _sites(live: LiveDay) -> Iterator[Alert]:
    for site in live.network.sites.values():
        remedies = [link("Open site", admin_form(site))]
        if site.lat is None:
            detail = "It is not on the map, and is planned only over distances that were entered."
            yield Alert("site", site.pk, f"{site} has no position", detail, remedies, is_notice=True)
        elif site.road_problem:
            detail = f"{site.get_road_problem_display().capitalize()}."
            about = f"{site.pk}.{site.road_problem}"
            yield Alert("site", about, f"Check the road to {site}", detail, remedies, is_notice=True)


def _earlier_days(day: Day) -> Iterator[Alert]:
    for earlier in Day.objects.filter(status=Day.Status.LIVE, date__lt=min(day.date, clock.today())):
        detail = "What is left of it is carried forward only when it is closed."
        remedies = [link("Open that day", f"/board/{earlier}/")]
        yield Alert("open_day", earlier.pk, f"{earlier} is still open", detail, remedies)


def _off_plan(day: Day) -> Iterator[Alert]:
    changes = list(day.changes.filter(kind=Change.Kind.OFF_PLAN).order_by("-pk")[:MOST_OFF_PLAN])
    reports = {change: int(change.subject.partition(":")[2]) for change in changes}
    shifts = dict(Report.objects.filter(pk__in=reports.values()).values_list("pk", "shift"))
    for change, report in reports.items():
        title = f"Report against the plan at {format_minute(day.wall(day.minute_of(change.at)))}"
        yield Alert("off_plan", change.pk, title, f"{change}.", [], shifts.get(report), change.pk, True)
