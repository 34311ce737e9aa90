"""The one way to change a day: under its lock, audited, with the plan, the drivers and the board in step."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from uuid import uuid4

from django.contrib.auth.models import User
from django.db.models import Model, OuterRef, Subquery
from django.utils.translation import gettext as _

from dispatch import courier
from dispatch.board import store as board
from dispatch.errors import Refused
from dispatch.live.day import LiveDay
from dispatch.live.figures import Figures
from dispatch.live.stops import Routes
from dispatch.live.truck import LiveTruck
from dispatch.locking import exclusively
from dispatch.models import Change, Day, Load, Plan, Shift
from dispatch.planning import plans
from dispatch.planning.foresight import Foresight
from dispatch.planning.trim import trim
from dispatch.prepared import Prepared, Slot
from dispatch.services import audit
from dispatch.services.briefings import brief_drivers

# The board's rows for more trucks than this are left to the worker, which makes them without the lock.
MOST_SHOWN_AT_ONCE = 10

_day = Prepared(lambda: Day.objects.filter(pk=Slot("id")))


class DayChange:
    def __init__(self, day: Day, by: User | None) -> None:
        self.day, self.by = day, by
        # Set when a fact may have made some route impossible.
        self.needs_trim = False
        # Cleared by changes so frequent that the board's totals can wait for the sweeper.
        self.refresh_board = True
        # Once the change is finished: the trucks that it touched or rerouted, as it left them.
        self.changed_trucks: dict[int, LiveTruck] = {}
        self._recorded: list[Change] = []
        self._touched: set[int] = set()
        self._rerouted: set[int] = set()
        self._wants_replan = False
        self._latest: LiveDay | None = None

    def record(
        self,
        kind: Change.Kind,
        summary: str,
        *,
        about: Model | None = None,
        before: dict[str, Any] | None = None,
        after: dict[str, Any] | None = None,
        replan: bool = False,
    ) -> Change:
        replan = replan and self.day.status == Day.Status.LIVE
        self._wants_replan |= replan
        line = audit.record(
            self.day, self.by, kind, summary, about=about, before=before, after=after, replan=replan
        )
        self._recorded.append(line)
        return line

    def shift(self, shift_id: int) -> Shift:
        """A shift of this day, read under the lock. Its driver and its row on the board will be updated."""
        shift = self.day.shifts.select_related("truck", "driver").filter(pk=shift_id).first()
        if shift is None:
            raise self._off_roster()
        self.touch(shift_id)
        return shift

    def truck(self, shift_id: int) -> LiveTruck:
        """Like `shift`, with the truck's state. Pass it to `update` after changing the shift or its loads."""
        self.touch(shift_id)
        self._latest = LiveDay(self.day, only=[shift_id])
        if shift_id not in self._latest.trucks:
            raise self._off_roster()
        return self._latest.trucks[shift_id]

    def update(self, shift: Shift, loads: list[Load]) -> LiveTruck:
        """The truck as it is now, without reading the day again unless it has gone somewhere new."""
        return (self._latest and self._latest.replace(shift, loads)) or self.truck(shift.pk)

    def _off_roster(self) -> Refused:
        return Refused(_("That truck is no longer on the roster for %(day)s.") % {"day": self.day})

    def unstamp_network(self) -> None:
        """Call this before changing a site, road, quantity or opening hour, so that nobody reuses the old."""
        if self.day.network_stamp:
            self.day.network_stamp = None
            self.day.save(update_fields=["network_stamp"])

    def touch(self, shift_id: int) -> None:
        self._touched.add(shift_id)
        self._latest = None

    def trimmed_day(self, sites: frozenset[int] = frozenset()) -> LiveDay:
        """The whole day as it is now, after publishing any cuts that the facts call for."""
        live = self._latest = LiveDay(self.day, sites=sites)
        self.needs_trim = False
        self.publish(live, trim(live, live.routes), Plan.Kind.TRIMMED)
        return live

    def trim_as_foreseen(self, foreseen: Foresight) -> None:
        if self.needs_trim and foreseen.came_true(self._recorded):
            self.needs_trim = False
            self.publish(foreseen.live, foreseen.routes, Plan.Kind.TRIMMED, foreseen.total)

    def publish(
        self, live: LiveDay, routes: Routes, kind: Plan.Kind, total: Figures | None = None
    ) -> Plan | None:
        """Put `routes` in force, in the database and in `live`. If no truck's hauls differ, do nothing."""
        if routes == live.routes:
            return None
        plan, rows = plans.store(live, routes, kind, Plan.Status.PUBLISHED, total)
        shift_ids = [live.amend(route.shift_id, route=route).id for route in rows]
        self._rerouted.update(shift_ids)
        own_route = plan.routes.filter(shift=OuterRef("pk")).values("pk")
        Shift.objects.filter(pk__in=shift_ids).update(route=Subquery(own_route))
        self.record(
            Change.Kind.PUBLICATION,
            f"{plan} ({kind}) changes {len(rows)} {'route' if len(rows) == 1 else 'routes'}",
            about=plan,
            before={"version": (plan.version or 1) - 1},
            after={"version": plan.version, "profit": round(plan.profit, 2)},
        )
        self._latest = live
        return plan

    def finish(self) -> None:
        if self.needs_trim and self.day.status == Day.Status.LIVE:
            self.trimmed_day()
        event_number = self.day.event_number
        if changed := self._touched | self._rerouted:
            self._pass_on(changed)
        self.day.version += 1
        if self.day.status == Day.Status.LIVE:
            self.day.network_stamp = self.day.network_stamp or uuid4()
        shown = ["event_number"] if self.day.event_number != event_number else []
        self.day.save(update_fields=["version", "network_stamp", *shown])
        if self._wants_replan:
            courier.wake("dispatch.tasks.replan", self.day.pk)
        if self.refresh_board:
            courier.wake("dispatch.tasks.refresh_board", self.day.pk)

    def _pass_on(self, changed: set[int]) -> None:
        live = self._latest
        if live is None or not changed <= live.trucks.keys():
            live = LiveDay(self.day, only=changed)
        trucks = brief_drivers(live, [live.trucks[pk] for pk in sorted(changed & live.trucks.keys())])
        self.changed_trucks = {truck.id: truck for truck in trucks}
        if len(trucks) <= MOST_SHOWN_AT_ONCE:
            board.show_trucks(self.day, trucks)
        else:
            self.refresh_board = True
        for truck in trucks:
            # A route that is held shows nowhere on the phone.
            if truck.id in self._touched or not truck.driving:
                tell_driver(truck.shift.driver_id, version=[self.day.pk, self.day.version + 1])


def tell_driver(driver_id: int, version: list[int] | None = None) -> None:
    """Make the driver's open pages read their day again, unless they have it at this [day id, version]."""
    courier.broadcast(courier.driver_group(driver_id), {"type": "shift.changed", "version": version})


@contextmanager
def changing(
    day_id: int, by: User | None = None, *, even_if_closed: bool = False, trucks_only: bool = False
) -> Iterator[DayChange]:
    """`trucks_only` promises to change only trucks' progress and plans, which is cheaper."""
    with exclusively():
        day = next(iter(_day(id=day_id)), None)
        if day is None:
            raise Refused(_("That day has been deleted."))
        if day.status == Day.Status.CLOSED and not even_if_closed:
            raise Refused(_("%(day)s is closed, and can no longer change.") % {"day": day})
        change = DayChange(day, by)
        if not trucks_only:
            change.unstamp_network()
        yield change
        change.finish()
