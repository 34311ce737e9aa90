"""A tap as it comes in, and the checks that turn it into a report."""

from dataclasses import dataclass, field
from datetime import datetime
from uuid import UUID, uuid4

from django.utils.translation import gettext as _

from dispatch import clock
from dispatch.errors import Refused
from dispatch.live.progress import standing_reports
from dispatch.live.stops import Action, Stop
from dispatch.live.truck import LiveTruck
from dispatch.models import Report
from dispatch.units import tonnes

Kind = Report.Kind

TAP_KINDS = frozenset(
    {
        Kind.LEAVE,
        Kind.ARRIVED,
        Kind.DONE,
        Kind.SIGN_OFF,
        Kind.DELAY,
        Kind.BREAKDOWN,
        Kind.SITE_CLOSED,
        Kind.UNDO,
    }
)
_AT_A_STOP = {Kind.LEAVE, Kind.ARRIVED, Kind.DONE, Kind.SITE_CLOSED}
# An overload is a fact to record. Far beyond that, it is a slip of the finger.
MOST_OVERLOAD = 1.5
MOST_DELAY_MIN = 12 * 60
MOST_REPORTS_A_SHIFT = 1000


@dataclass(frozen=True)
class Tap:
    kind: str
    # Made by the sender, so that sending it again changes nothing.
    uid: UUID = field(default_factory=uuid4)
    # For Leave, the stop that the truck leaves for. Empty means the first stop on the driver's list.
    stop: str = ""
    # For Done, where the driver goes next. Empty means the next stop on their list.
    next_stop: str = ""
    kg: int | None = None
    all_there_was: bool = False
    delay_min: int | None = None
    undoes: UUID | None = None
    # On the operation's clock. None means now.
    at: datetime | None = None
    # The number of the briefing that the driver was following.
    briefing: int | None = None
    ticket: str = ""
    note: str = ""


def to_report(tap: Tap, truck: LiveTruck, earlier: list[Report], from_driver: bool) -> Report:
    if tap.kind not in TAP_KINDS:
        raise Refused(_("%(kind)r is not a kind of report.") % {"kind": tap.kind})
    if len(earlier) >= MOST_REPORTS_A_SHIFT:
        raise Refused(_("A shift takes at most %(most)s reports.") % {"most": MOST_REPORTS_A_SHIFT})
    report = Report(
        uid=tap.uid,
        shift=truck.shift,
        kind=tap.kind,
        at=_sane_time(tap, truck, [r for r in earlier if r.from_driver == from_driver]),
        received_at=clock.now(),
        from_driver=from_driver,
        ticket=_limited(tap.ticket, 60),
        note=_limited(tap.note, 1000),
    )
    if tap.kind in _AT_A_STOP:
        stop = _known_stop(tap.stop, truck)
        report.stop, report.site_id = stop.id, stop.site
        if stop.site in truck.network.sites:
            report.site = truck.network.sites[stop.site]  # Spares a query under the lock.
    if tap.kind == Kind.DONE:
        report.kg = _weight(tap, stop, truck)
        report.all_there_was = tap.all_there_was and stop.action == Action.LOAD
        next_stop = (
            _known_stop(tap.next_stop, truck) if tap.next_stop else _stop_after(stop, report.kg, truck)
        )
        report.next_site_id = next_stop.site
    elif tap.kind == Kind.DELAY:
        report.expected_min = _expected_min(tap, truck, report.at)
    elif tap.kind == Kind.UNDO:
        report.undoes = _undoable(tap, earlier, from_driver)
    return report


def _sane_time(tap: Tap, truck: LiveTruck, same_sender: list[Report]) -> datetime:
    """Whatever the sender's clock says: not in the future, and not before their previous report."""
    earliest = same_sender[-1].at if same_sender else truck.shift.day.moment_of(0)
    return min(clock.now(), max(tap.at or clock.now(), earliest))


def _limited(text: str, most: int) -> str:
    if len(text) > most:
        raise Refused(_("That text is longer than %(most)s characters.") % {"most": most})
    return text.replace("\0", "")


def _known_stop(stop_id: str, truck: LiveTruck) -> Stop:
    shown = truck.shown_stops
    if not stop_id and not shown:
        raise Refused(_("This truck has no next stop."))
    for stop in (*shown, *truck.due_stops):
        if stop_id in {stop.id, ""}:
            return stop
    # A driver with no signal follows an older briefing.
    given = [Stop.parse(*stop) for briefing in truck.shift.briefings.all() for stop in briefing.stops]
    sites = {truck.home, truck.site, *(stop.site for stop in given)}
    for stop in (*given, *map(Stop.going_to, sites)):
        if stop.id == stop_id:
            return stop
    raise Refused(_("That stop is not on any route that this truck was given."))


def _weight(tap: Tap, stop: Stop, truck: LiveTruck) -> int:
    capacity = truck.shift.truck.capacity_kg
    if stop.action == Action.GO:
        raise Refused(_("There is nothing to load or unload at that stop."))
    if tap.kg is None or tap.kg < 0:
        raise Refused(_("Give the weight, or 0 if there was nothing."))
    if tap.kg > MOST_OVERLOAD * capacity:
        sizes = {"weight": tonnes(tap.kg), "capacity": tonnes(capacity)}
        raise Refused(_("%(weight)s cannot be right for a truck of %(capacity)s.") % sizes)
    return tap.kg


def _stop_after(stop: Stop, kg: int, truck: LiveTruck) -> Stop:
    stops = [other for other in (*truck.shown_stops, *truck.due_stops) if other.haul == stop.haul]
    if stop.action == Action.LOAD and kg:
        return stops[-1] if stops else stop
    shown = truck.shown_stops
    behind = max((index for index, other in enumerate(shown) if other.haul == stop.haul), default=-1)
    return next(iter(shown[behind + 1 :]), Stop.going_to(truck.home))


def _expected_min(tap: Tap, truck: LiveTruck, at: datetime) -> int:
    if tap.delay_min is None or not 0 < tap.delay_min <= MOST_DELAY_MIN:
        raise Refused(_("A delay is from 1 to %(most)s minutes.") % {"most": MOST_DELAY_MIN})
    due = max(truck.due_min or 0, truck.shift.expected_min or 0)
    return max(due, truck.shift.day.minute_of(at)) + tap.delay_min


def _undoable(tap: Tap, earlier: list[Report], from_driver: bool) -> Report:
    standing = [report for report in standing_reports(earlier) if report.from_driver or not from_driver]
    last = standing[-1] if standing else None
    if last is None or last.kind not in TAP_KINDS or tap.undoes not in {None, last.uid}:
        raise Refused(_("Only the last report can be undone."))
    return last
