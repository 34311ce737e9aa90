"""One truck's item."""

from collections.abc import Iterator
from typing import Any

from django.conf import settings

from dispatch.board.alerts import Alert, control, ring
from dispatch.board.timeline import cargo_kind, spans
from dispatch.live.figures import truck_figures
from dispatch.live.network import END_OF_TIME
from dispatch.live.stops import Action, Stop, lane_of
from dispatch.live.truck import Delivery, LiveTruck, State
from dispatch.models import Day, Load
from dispatch.units import format_minute, tonnes


def truck_item(truck: LiveTruck) -> dict[str, Any]:
    shift, total, shown = truck.shift, truck_figures(truck), truck.shown_stops
    is_live = shift.day.status == Day.Status.LIVE
    return {
        "id": truck.id,
        "code": str(truck),
        "driver": {"id": shift.driver_id, "name": shift.driver.name, "phone": shift.driver.phone},
        "home": truck.home,
        "capacity_kg": shift.truck.capacity_kg,
        "starts_min": truck.starts_min,
        "ends_min": None if truck.ends_min == END_OF_TIME else truck.ends_min,
        "state": truck.state.value,
        "doing": _doing(truck),
        "pinned": shift.pinned,
        "delivery": truck.delivery.value,
        "briefing": shift.briefing.number if shift.briefing else None,
        "late_min": truck.late_min if is_live and _is_late(truck) else 0,
        "site": truck.site,
        "drive": _drive(truck),
        "next_stop": _stop(shown[0]) if shown else None,
        "hauls": [*_loaded_hauls(truck), *_planned_hauls(truck)],
        "spans": [list(span) for span in spans(truck)],
        "km": round(total.km, 1),
        "empty_km": round(total.empty_km, 1),
        "estimated": any(truck.network.roads.between(*leg).estimated for leg in legs_of(truck)),
        "cost": round(total.cost, 2),
        "alerts": [alert.as_item() for alert in _alerts(truck)] if is_live else [],
    }


def legs_of(truck: LiveTruck) -> set[tuple[int, int]]:
    """The roads that it has driven or will drive."""
    driven = {(drive["origin"], drive["destination"]) for drive in truck.shift.journey}
    return driven | {(visit.origin, visit.stop.site) for visit in truck.itinerary().visits if truck.on_duty}


def _doing(truck: LiveTruck) -> str:
    site, first = truck.network.sites[truck.site], truck.itinerary().visits[0].stop
    if not truck.on_duty:
        return "Signed off" if truck.in_service else "Out of service"
    if truck.driving:
        return f"{tonnes(truck.outset.on_board_kg) if truck.cargo else 'Empty'} to {site}"
    if truck.state == State.WORKING:
        return f"{'Loading' if first.action == Action.LOAD else 'Unloading'} at {site}"
    if first.site != truck.site:
        return f"Due to leave for {truck.network.sites[first.site]}"
    return f"Idle at {site}" if first.action == Action.GO else f"Waiting at {site}"


def _is_late(truck: LiveTruck) -> bool:
    return bool(truck.late_min >= settings.BACKHAUL_LATE_MIN)


def _stop(stop: Stop) -> dict[str, Any]:
    return {"id": stop.id, "action": stop.action.value, "site": stop.site, "kg": stop.kg}


def _drive(truck: LiveTruck) -> dict[str, int] | None:
    if not truck.driving:
        return None
    drive = truck.shift.journey[-1]
    arrives = truck.outset.arrived_min if truck.on_duty else truck.due_arrival_min
    return {"from": drive["origin"], "left_min": drive["left_min"], "arrives_min": arrives}


def _haul(truck: LiveTruck, name: str, destination: int, kg: int, **progress: Any) -> dict[str, Any]:
    origin = lane_of(name)[0]
    road = truck.network.roads.between(origin, destination)
    return {
        "id": name,
        "cargo": cargo_kind(truck.network, origin),
        "from": origin,
        "to": destination,
        "kg": kg,
        "km": road.km,
        "estimated": road.estimated,
        "unloaded_kg": None,
        **progress,
    }


def _loaded_hauls(truck: LiveTruck) -> Iterator[dict[str, Any]]:
    expected = {visit.stop.haul: visit.end_min for visit in truck.itinerary().jobs if truck.on_duty}
    for load in truck.loads.values():
        yield _haul(
            truck,
            load.haul,
            load.destination_id,
            load.loaded_kg,
            status="stranded" if load in truck.stranded else str(load.status),
            loaded_min=load.loaded_min,
            unloaded_min=expected.get(load.haul, load.unloaded_min),
            unloaded_kg=load.unloaded_kg if load.status == Load.Status.UNLOADED else None,
        )


def _planned_hauls(truck: LiveTruck) -> Iterator[dict[str, Any]]:
    jobs = truck.itinerary().jobs[len(truck.cargo) :]
    for loading, unloading in zip(jobs[::2], jobs[1::2], strict=True):
        times = {"loaded_min": loading.end_min, "unloaded_min": unloading.end_min}
        yield _haul(truck, loading.stop.haul, unloading.stop.site, loading.stop.kg, status="planned", **times)


def _alerts(truck: LiveTruck) -> Iterator[Alert]:
    shift, sites = truck.shift, truck.network.sites
    for load in truck.stranded:
        depot = sites[load.destination_id]
        yield Alert(
            "stranded",
            f"{truck.id}.{load.haul}",
            f"{tonnes(load.loaded_kg)} stranded on {truck}",
            f"{depot} is closed when it would unload."
            if truck.on_duty
            else f"It is for {depot}, and the truck is {_doing(truck).lower()}.",
            [control("Settle", "settle", truck=truck.id, haul=load.haul)],
            truck=truck.id,
            weight=load.loaded_kg,
        )
    if shift.briefing and truck.delivery == Delivery.SENT:
        # Nobody is expected to look at the phone before their shift.
        since = max(shift.day.minute_of(shift.briefing.given_at), truck.starts_min)
        if truck.now_min - since >= settings.BACKHAUL_ACKNOWLEDGE_MIN:
            yield Alert(
                "unacknowledged",
                truck.id,
                f"{truck} has not acknowledged its route",
                f"Waiting since {format_minute(shift.day.wall(since))}. {ring(shift.driver)}",
                [control("Told by phone", "told", truck=truck.id, briefing=shift.briefing.number)],
                truck=truck.id,
                weight=-since,
            )
    if _is_late(truck):
        announced = (shift.expected_min or 0) >= truck.now_min
        yield Alert(
            "late",
            truck.id,
            f"{truck} is {truck.late_min} min late",
            f"{_doing(truck)}. {'The driver reported the delay.' if announced else ring(shift.driver)}",
            [control("Report for driver", "report", truck=truck.id)],
            truck=truck.id,
            weight=truck.late_min,
        )
