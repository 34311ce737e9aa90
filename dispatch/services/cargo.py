"""Settle cargo that cannot be delivered as planned. Until then it stays counted as on its way."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib.auth.models import User

from dispatch.errors import Refused
from dispatch.live.day import LiveDay, live_truck
from dispatch.live.stops import Action, Stop, unused_haul_id
from dispatch.live.truck import State
from dispatch.models import Change, Load, Report, Shift, Site
from dispatch.roads.table import NO_ROAD
from dispatch.services.changing import DayChange, changing
from dispatch.services.controls import add_decision
from dispatch.units import tonnes

Kind = Report.Kind


def deliver_anyway(shift: Shift, haul_id: str, by: User | None) -> None:
    """The site has agreed to take it outside its hours."""
    with _settling(shift, haul_id, by, "to be delivered anyway") as (change, load):
        _check_can_drive(load.shift)
        _decide(change, load, Kind.DELIVER_ANYWAY, load.destination)


def redirect(shift: Shift, haul_id: str, to: Site, by: User | None) -> None:
    """Goods can go to any depot, and material to any producer."""
    with _settling(shift, haul_id, by, f"redirected to {to}") as (change, load):
        if to.kind != load.loaded_for.kind:
            raise Refused(f"This cargo is for a {load.loaded_for.kind}, and {to} is a {to.kind}.")
        _send_to(change, load, to)


def send_back(shift: Shift, haul_id: str, by: User | None) -> None:
    with _settling(shift, haul_id, by, "sent back") as (change, load):
        _send_to(change, load, load.origin)


def write_off(shift: Shift, haul_id: str, by: User | None) -> None:
    with _settling(shift, haul_id, by, "written off") as (change, load):
        _decide(change, load, Kind.WRITE_OFF, load.destination)


def hand_over(shift: Shift, haul_id: str, to: Shift, by: User | None) -> None:
    """Record that the cargo is now on another truck. The drive to the meeting is not planned or priced."""
    with _settling(shift, haul_id, by, f"handed to {to}") as (change, load):
        taker = live_truck(change.shift(to.pk))
        if not taker.on_duty:
            raise Refused(f"{taker} is signed off or out of service. Call it out first.")
        if taker.cargo or taker.state == State.WORKING:
            raise Refused(f"{taker} is not empty, and a truck carries one load at a time.")
        if load.loaded_kg > taker.shift.truck.capacity_kg:
            raise Refused(f"{taker} carries only {tonnes(taker.shift.truck.capacity_kg)}.")
        briefed = {
            Stop.parse(*stop).haul for briefing in taker.shift.briefings.all() for stop in briefing.stops
        }
        used = {*taker.loads, *briefed, *(stop.haul for stop in taker.due_stops)}
        stop = Stop(
            unused_haul_id(load.origin_id, load.loaded_for_id, used), Action.UNLOAD, load.destination_id
        )
        _decide(change, load, Kind.HAND_OVER, load.destination)
        add_decision(
            change, taker.shift, Kind.TAKE_OVER, stop=stop.id, site=load.destination, kg=load.loaded_kg
        )


@contextmanager
def _settling(shift: Shift, haul_id: str, by: User | None, words: str) -> Iterator[tuple[DayChange, Load]]:
    with changing(shift.day_id, by) as change:
        shift = change.shift(shift.pk)
        load = shift.loads.filter(haul=haul_id, status=Load.Status.ON_BOARD).first()
        if load is None:
            raise Refused(f"That cargo is no longer on {shift}.")
        summary = f"{shift}: {tonnes(load.loaded_kg)} for {load.destination} {words}"
        before = _state_of(load)
        yield change, load
        load.refresh_from_db()
        change.record(
            Change.Kind.CONTROL, summary, about=shift, before=before, after=_state_of(load), replan=True
        )
        change.needs_trim = True


def _state_of(load: Load) -> dict[str, object]:
    return {"status": load.status, "destination": load.destination_id, "deliver_anyway": load.deliver_anyway}


def _decide(change: DayChange, load: Load, kind: Report.Kind, site: Site) -> None:
    add_decision(change, load.shift, kind, stop=Stop(load.haul, Action.UNLOAD, site.pk).id, site=site)


def _send_to(change: DayChange, load: Load, site: Site) -> None:
    _check_can_drive(load.shift)
    live = LiveDay(change.day, only=[load.shift_id], sites=[site.pk])
    if live.network.roads.between(live.trucks[load.shift_id].site, site.pk) == NO_ROAD:
        raise Refused(f"No road to {site} is known. Give it a position first.")
    _decide(change, load, Kind.REDIRECT, site)


def _check_can_drive(shift: Shift) -> None:
    if not live_truck(shift).on_duty:
        raise Refused(
            f"{shift} is signed off or out of service. Call it out, or hand its cargo to another truck."
        )
