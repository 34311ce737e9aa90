"""A driver's day as the phone is shown it.

It is built from the briefing and never from the plan, so a held route shows nowhere, not even in a time.
Times are when things are due and do not creep with the clock, so a day that is the same reads the same.
"""

from typing import Any

from dispatch import clock
from dispatch.live.itinerary import Visit, schedule
from dispatch.live.network import END_OF_TIME
from dispatch.live.progress import standing_reports
from dispatch.live.stops import Action, Stop, lane_of
from dispatch.live.truck import LiveTruck
from dispatch.models import Day, Driver, Report, Site
from dispatch.services.taps import MOST_OVERLOAD, TAP_KINDS
from dispatch.units import MINUTES_PER_DAY, format_minute

Json = dict[str, Any]


def describe(driver: Driver, truck: LiveTruck | None, history: list[Report]) -> Json:
    """`history` is the truck's reports, in the order they came in."""
    return {"driver": {"id": driver.pk, "name": driver.name}, "shift": truck and _shift(truck, history)}


def time_now() -> Json:
    return {"now": round(clock.now().timestamp() * 1000), "speed": clock.speed()}


def _shift(truck: LiveTruck, history: list[Report]) -> Json:
    shift, day = truck.shift, truck.shift.day
    stops = truck.shown_stops if day.status == Day.Status.LIVE else []
    briefing = shift.briefing.number if shift.briefing else 0
    acknowledged = shift.acknowledged.number if shift.acknowledged else 0
    previous = truck.acknowledged_stops if acknowledged < briefing else []
    reports = [r for r in standing_reports(history) if r.kind in TAP_KINDS]
    site_ids = {truck.home, truck.site, *(stop.site for stop in (*stops, *previous))}
    site_ids |= {report.site_id for report in reports if report.site_id} & truck.network.sites.keys()
    return {
        "id": shift.pk,
        "date": day.date.isoformat(),
        "status": day.status,
        "truck": shift.truck.code,
        "most_kg": int(shift.truck.capacity_kg * MOST_OVERLOAD),
        "starts": _time(day, truck.starts_min),
        "ends": _time(day, truck.ends_min) if truck.ends_min < END_OF_TIME else None,
        "in_service": truck.in_service,
        "phase": shift.phase,
        "site": truck.site,
        "home": truck.home,
        "briefing": briefing,
        "acknowledged": acknowledged,
        "stops": [_visit(truck, visit) for visit in _timetable(truck, stops)],
        "previous": [_stop(stop) for stop in previous],
        "reports": [_report(report) for report in reports],
        "sites": {str(pk): _site(truck.network.sites[pk]) for pk in sorted(site_ids)},
    }


def _timetable(truck: LiveTruck, stops: list[Stop]) -> list[Visit]:
    since = truck.due_arrival_min if truck.driving else truck.outset.arrived_min
    free = max(since, truck.shift.expected_min or 0)
    outset = truck.outset._replace(arrived_min=free if truck.driving else since, free_min=free)
    return schedule(truck.network, outset, stops, truck.home).jobs


def _visit(truck: LiveTruck, visit: Visit) -> Json:
    day, stop = truck.shift.day, visit.stop
    opens_min, closes_min = truck.network.hours[stop.site]
    is_job = stop.action != Action.GO
    cargo = truck.loads.get(stop.haul)
    due_min = visit.start_min if is_job else visit.arrive_min
    waits_for = "goods" if visit.opens_min > opens_min else "opening"
    return _stop(stop) | {
        "cargo": _cargo(truck, stop),
        "km": round(truck.network.roads.between(visit.origin, stop.site).km),
        "leave": _time(day, due_min - visit.travel_min),
        "arrive": _time(day, due_min),
        "finish": _time(day, visit.end_min),
        "ready": _time(day, visit.opens_min) | {"for": waits_for} if is_job and visit.opens_min else None,
        "closes": _time(day, closes_min) if is_job and opens_min <= closes_min < END_OF_TIME else None,
        "closed": cargo in truck.stranded if cargo else is_job and visit.closed,
    }


def _cargo(truck: LiveTruck, stop: Stop) -> str | None:
    if stop.action == Action.GO:
        return None
    return "material" if truck.network.is_supplier(lane_of(stop.haul)[0]) else "goods"


def _stop(stop: Stop) -> Json:
    return {"id": stop.id, "action": stop.action.value, "site": stop.site, "kg": stop.kg}


def _site(site: Site) -> Json:
    return {"name": site.name, "lat": site.lat, "lon": site.lon, "phone": site.phone, "notes": site.notes}


def _report(report: Report) -> Json:
    return {
        "uid": str(report.uid),
        "kind": report.kind,
        "stop": report.stop,
        "site": report.site_id,
        "kg": report.kg,
        "all_there_was": report.all_there_was,
        "ticket": report.ticket,
        "note": report.note,
        "photo": bool(report.photo),
        "from_driver": report.from_driver,
    }


def _time(day: Day, minute: int) -> Json:
    """The operation's wall clock to show, whatever zone the phone is in, and the instant to compare."""
    text = format_minute(day.wall(minute) % MINUTES_PER_DAY)
    return {"text": text, "ms": round(day.moment_of(minute).timestamp() * 1000)}
