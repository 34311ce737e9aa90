"""A shift's reports, replayed into where the truck is and what it has carried.

Replaying from the start each time is what makes late, repeated, corrected and undone reports safe.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypedDict

from dispatch.live.stops import Action, Stop, lane_of
from dispatch.models import Day, Load, Report, Shift

Kind = Report.Kind


class Drive(TypedDict):
    origin: int
    destination: int
    kg: int
    left_min: int
    # None while the truck is on its way.
    arrived_min: int | None


@dataclass
class Progress:
    site: int
    phase: Shift.Phase = Shift.Phase.AT_SITE
    since_min: int | None = None
    expected_min: int | None = None
    journey: list[Drive] = field(default_factory=list)
    loads: dict[str, Load] = field(default_factory=dict)

    def is_done(self, stop: Stop) -> bool:
        return is_done(stop, self.loads.get(stop.haul))

    def leave_for(self, site: int, minute: int) -> None:
        if site == self.site:
            return
        if self.phase == Shift.Phase.DRIVING:
            self._turn_to(site)
            return
        kg = sum(load.loaded_kg for load in self.loads.values() if load.status == Load.Status.ON_BOARD)
        self.journey.append(
            Drive(origin=self.site, destination=site, kg=kg, left_min=minute, arrived_min=None)
        )
        self.site = site
        self.enter(Shift.Phase.DRIVING, minute)

    def arrive_at(self, site: int, minute: int) -> None:
        """Taps that were skipped on the way are implied."""
        self.leave_for(site, minute if self.since_min is None else self.since_min)
        if self.phase == Shift.Phase.DRIVING:
            self.journey[-1]["arrived_min"] = minute
            self.enter(Shift.Phase.AT_SITE, minute)

    def enter(self, phase: Shift.Phase, minute: int) -> None:
        self.phase, self.since_min, self.expected_min = phase, minute, None

    def _turn_to(self, site: int) -> None:
        """The driver went somewhere else than we thought. Their word counts."""
        self.site = self.journey[-1]["destination"] = site


def is_done(stop: Stop, load: Load | None) -> bool:
    if load is None:
        return False
    return stop.action == Action.LOAD or load.status != Load.Status.ON_BOARD


def standing_reports(reports: Sequence[Report]) -> list[Report]:
    """Those that have not been undone, in the order they came in."""
    undone = {report.undoes_id for report in reports}
    return [report for report in reports if report.pk not in undone and report.kind != Kind.UNDO]


def replay(day: Day, start_site: int, reports: Sequence[Report]) -> Progress:
    standing = standing_reports(reports)
    # Movement follows the time of each tap, but the weight that came in last is the one that counts.
    weights = {Stop.parse(r.stop)[:2]: r.kg or 0 for r in standing if r.kind == Kind.DONE}
    progress = Progress(start_site)
    for report in sorted(standing, key=lambda report: report.at):
        minute = day.minute_of(report.at)
        if report.kind == Kind.DONE:
            _finish_stop(progress, report, weights[Stop.parse(report.stop)[:2]], minute)
        elif report.kind in {Kind.LEAVE, Kind.ARRIVED}:
            _move(progress, report, minute)
        elif report.kind in _CARGO_KINDS:
            _settle(progress, report, minute)
        else:
            _change_duty(progress, report, minute)
    return progress


def _move(progress: Progress, report: Report, minute: int) -> None:
    stop = Stop.parse(report.stop)
    load = progress.loads.get(stop.haul)
    # A second account of a stop that is behind the truck. Cargo settled on the way does not count as that.
    if (
        load
        and progress.is_done(stop)
        and (stop.action == Action.LOAD or load.status == Load.Status.UNLOADED)
    ):
        return
    if report.kind == Kind.LEAVE:
        progress.leave_for(stop.site, minute)
    else:
        progress.arrive_at(stop.site, minute)


def _finish_stop(progress: Progress, report: Report, kg: int, minute: int) -> None:
    stop = Stop.parse(report.stop)
    load = progress.loads.get(stop.haul)
    if load and (stop.action == Action.LOAD or load.unloaded_min is not None):
        return
    progress.arrive_at(stop.site, minute)
    load = load or _take_on(progress, stop.haul, kg, minute)
    if stop.action == Action.UNLOAD and load.status != Load.Status.HANDED_OVER:
        load.status, load.destination_id = Load.Status.UNLOADED, stop.site
        load.unloaded_kg, load.unloaded_min = kg, minute
    if progress.phase == Shift.Phase.AT_SITE:
        progress.enter(Shift.Phase.AT_SITE, minute)
        progress.leave_for(report.next_site_id or stop.site, minute)


def _take_on(progress: Progress, haul: str, kg: int, minute: int) -> Load:
    origin, destination = lane_of(haul)
    load = progress.loads[haul] = Load(
        haul=haul,
        origin_id=origin,
        loaded_for_id=destination,
        destination_id=destination,
        status=Load.Status.ON_BOARD if kg else Load.Status.UNLOADED,
        loaded_kg=kg,
        loaded_min=minute,
    )
    return load


_CARGO_KINDS = {Kind.DELIVER_ANYWAY, Kind.REDIRECT, Kind.HAND_OVER, Kind.TAKE_OVER, Kind.WRITE_OFF}


def _settle(progress: Progress, report: Report, minute: int) -> None:
    stop = Stop.parse(report.stop)
    if report.kind == Kind.TAKE_OVER:
        _take_on(progress, stop.haul, report.kg or 0, minute).destination_id = stop.site
        return
    load = progress.loads.get(stop.haul)
    if load is None or load.status != Load.Status.ON_BOARD:
        return
    if report.kind == Kind.DELIVER_ANYWAY:
        load.deliver_anyway = True
    elif report.kind == Kind.REDIRECT:
        load.destination_id, load.deliver_anyway = stop.site, False
    else:
        load.status = Load.Status.HANDED_OVER if report.kind == Kind.HAND_OVER else Load.Status.WRITTEN_OFF


def _change_duty(progress: Progress, report: Report, minute: int) -> None:
    if report.kind == Kind.SIGN_OFF:
        progress.arrive_at(progress.site, minute)
        progress.enter(Shift.Phase.SIGNED_OFF, minute)
    elif report.kind == Kind.CALL_OUT and progress.phase == Shift.Phase.SIGNED_OFF:
        progress.enter(Shift.Phase.AT_SITE, minute)
    elif report.kind == Kind.DELAY:
        progress.expected_min = report.expected_min
