"""What a report changes beyond its own truck's progress, and how undoing it puts that back."""

from typing import Any

from django.db.models import F, QuerySet

from dispatch.live.day import LiveDay
from dispatch.live.stops import Action, Haul, Stop, lane_of
from dispatch.live.truck import LiveTruck
from dispatch.models import Order, Plan, Report, Shift, SiteHours, Stock
from dispatch.models.changes import subject_of
from dispatch.planning.trim import trim
from dispatch.services.changing import DayChange

Kind = Report.Kind


def apply_consequences(
    change: DayChange, report: Report, corrected: Report | None, truck: LiveTruck
) -> dict[str, Any]:
    """Returns what was overwritten, for the audit trail. An undo reads it back from there."""
    if report.kind in {Kind.UNDO, Kind.SITE_CLOSED} or report.all_there_was or corrected:
        change.unstamp_network()
    if report.undoes:
        _take_back(change, report.undoes, truck)
    elif report.kind == Kind.BREAKDOWN:
        _set_in_service(truck.shift, False)
        change.needs_trim = change.refresh_board = True
        return {"in_service": truck.shift.in_service}
    elif report.kind == Kind.SITE_CLOSED:
        return _close_site(change, report, truck)
    elif report.kind == Kind.DONE and report.all_there_was != bool(corrected and corrected.all_there_was):
        source = _source(change, report)
        was_suspended = source.filter(suspended=True).exists()
        source.update(suspended=report.all_there_was)
        return {"suspended": was_suspended}
    return {}


def restore_haul(change: DayChange, undone: Report, before: LiveTruck, after: LiveTruck) -> None:
    """A plan made while a load was on board leaves it out. When the load is undone, it is to do again."""
    haul = Stop.parse(undone.stop).haul if undone.kind == Kind.DONE else ""
    if haul not in before.loads or haul in after.loads or after.planned != before.planned:
        return
    briefed = [stop for stop in after.briefed_stops if stop.haul == haul and stop.action == Action.LOAD]
    kg = briefed[0].kg if briefed else before.loads[haul].loaded_kg
    live = LiveDay(change.day, sites=lane_of(haul))
    routes = live.routes | {after.id: (Haul(*lane_of(haul), kg), *after.planned)}
    change.publish(live, trim(live, routes), Plan.Kind.TRIMMED)


def _take_back(change: DayChange, undone: Report, truck: LiveTruck) -> None:
    overwritten = change.day.changes.get(subject=subject_of(undone)).before
    if "in_service" in overwritten:
        _set_in_service(truck.shift, overwritten["in_service"])
    if "suspended" in overwritten:
        _source(change, undone).update(suspended=overwritten["suspended"])
    if "closes_min" in overwritten:
        hours = change.day.site_hours.filter(site=undone.site_id)
        hours.update(closes_min=overwritten["closes_min"], revision=F("revision") + 1)
        hours.filter(closed=False, opens_min=None, closes_min=None).delete()


def _set_in_service(shift: Shift, in_service: bool) -> None:
    Shift.objects.filter(pk=shift.pk).update(in_service=in_service, revision=F("revision") + 1)


def _source(change: DayChange, loading: Report) -> QuerySet[Stock] | QuerySet[Order]:
    origin, destination = lane_of(Stop.parse(loading.stop).haul)
    order = Order.objects.filter(day=change.day, supplier=origin, producer=destination)
    return order if order.exists() else Stock.objects.filter(day=change.day, producer=origin)


def _close_site(change: DayChange, report: Report, truck: LiveTruck) -> dict[str, Any]:
    # The site was closed before this truck's own job there could start.
    starts = [visit.start_min for visit in truck.itinerary().jobs if visit.stop.site == report.site_id]
    closes_min = max(0, change.day.wall(min([change.day.minute_of(report.at), *starts]) - 1))
    hours, _ = SiteHours.objects.get_or_create(day=change.day, site=report.site)
    overwritten = {"closes_min": hours.closes_min}
    usual = hours.site.closes_min if hours.closes_min is None else hours.closes_min
    hours.closes_min = closes_min if usual is None else min(usual, closes_min)
    hours.revision += 1
    hours.save()
    return overwritten
