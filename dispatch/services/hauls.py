"""Change routes by hand. Each change is checked first, and pins the routes it touches."""

from django.contrib.auth.models import User

from dispatch.errors import Refused
from dispatch.live.day import LiveDay
from dispatch.live.stops import Action, Haul, Hauls
from dispatch.live.truck import LiveTruck
from dispatch.models import Change, Day, Plan, Shift
from dispatch.planning.rules import broken_rules
from dispatch.services.changing import DayChange, changing
from dispatch.units import tonnes


def add_haul(shift: Shift, haul: Haul, by: User | None, position: int | None = None) -> None:
    """Insert a haul among those not yet loaded. `position` counts from 0, and None means last."""
    with changing(shift.day_id, by) as change:
        live = change.trimmed_day(sites=frozenset(haul[:2]))
        if not live.network.sites.keys() >= set(haul[:2]):
            raise Refused("There is no such site.")
        truck = _truck(live, shift)
        summary = f"{truck}: {_name(live, haul)} added"
        _set_routes(change, live, {truck.id: _inserted(truck.planned, haul, position)}, summary)


def remove_haul(shift: Shift, haul_id: str, by: User | None) -> None:
    with changing(shift.day_id, by) as change:
        live = change.trimmed_day()
        truck = _truck(live, shift)
        haul, rest = _taken_from(truck, haul_id)
        _set_routes(change, live, {truck.id: rest}, f"{truck}: {_name(live, haul)} removed")


def move_haul(shift: Shift, haul_id: str, to: Shift, by: User | None, position: int | None = None) -> None:
    """Move a haul to another truck, or to another place in its own route."""
    with changing(shift.day_id, by) as change:
        live = change.trimmed_day()
        giver, taker = _truck(live, shift), _truck(live, to)
        haul, rest = _taken_from(giver, haul_id)
        routes = {giver.id: rest}
        routes[taker.id] = _inserted(routes.get(taker.id, taker.planned), haul, position)
        _set_routes(change, live, routes, f"{_name(live, haul)} moved from {giver} to {taker}")


def _truck(live: LiveDay, shift: Shift) -> LiveTruck:
    if shift.pk not in live.trucks:
        raise Refused(f"{shift} is not on the roster for {live.day}.")
    return live.trucks[shift.pk]


def _name(live: LiveDay, haul: Haul) -> str:
    return f"{tonnes(haul.kg)} {live.network.lane_name(*haul[:2])}"


def _inserted(hauls: Hauls, haul: Haul, position: int | None) -> Hauls:
    index = len(hauls) if position is None else position
    return (*hauls[:index], haul, *hauls[index:])


def _taken_from(truck: LiveTruck, haul_id: str) -> tuple[Haul, Hauls]:
    ids = [stop.haul for stop in truck.due_stops if stop.action == Action.LOAD]
    if haul_id not in ids:
        raise Refused(f"That haul is already loaded, or is no longer in the route of {truck}.")
    index = ids.index(haul_id)
    return truck.planned[index], truck.planned[:index] + truck.planned[index + 1 :]


def _set_routes(change: DayChange, live: LiveDay, routes: dict[int, Hauls], summary: str) -> None:
    if change.day.status != Day.Status.LIVE:
        raise Refused(f"{change.day} has not been planned yet. Make its plan first.")
    if broken := broken_rules(live, routes):
        raise Refused(*broken)
    shifts = [live.trucks[shift_id].shift for shift_id in routes]
    change.record(
        Change.Kind.CONTROL,
        summary,
        about=shifts[0],
        before={str(shift): live.trucks[shift.pk].planned for shift in shifts},
        after={str(shift): routes[shift.pk] for shift in shifts},
        replan=True,
    )
    for shift in shifts:
        pinned = live.amend(shift.pk, pinned=True, revision=shift.revision + 1).shift
        pinned.save(update_fields=["pinned", "revision"])
    change.publish(live, live.routes | routes, Plan.Kind.MANUAL)
