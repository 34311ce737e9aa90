from collections.abc import Collection
from copy import copy
from functools import cached_property
from typing import Any

from dispatch import clock
from dispatch.live.ledger import Ledger
from dispatch.live.reading import read_all, read_some, sites_of
from dispatch.live.stops import Hauls
from dispatch.live.truck import LiveTruck
from dispatch.models import Day, Load, Shift


class LiveDay:
    """A day as it is now, read in a fixed number of queries.

    With `only`, it holds just those shifts, so that a driver's tap costs the same in any fleet. `sites`
    adds sites that nothing on the day mentions yet.
    """

    def __init__(self, day: Day, only: Collection[int] | None = None, sites: Collection[int] = ()) -> None:
        self.day = day
        self.now = clock.now()
        self.now_min = day.minute_of(self.now)
        self._whole = only is None
        self.network, self.trucks = (
            read_all(day, sites, self.now_min) if only is None else read_some(day, only, sites, self.now_min)
        )

    @cached_property
    def ledger(self) -> Ledger:
        assert self._whole, "A ledger needs every truck's loads."
        return Ledger(self.network, (load for truck in self.trucks.values() for load in truck.loads.values()))

    @property
    def routes(self) -> dict[int, Hauls]:
        return {truck.id: truck.planned for truck in self.trucks.values()}

    def amend(self, shift_id: int, **fields: Any) -> LiveTruck:
        """Give a truck's shift new values, unsaved. It works on a copy, because readings share shifts."""
        truck = self.trucks[shift_id]
        shift = copy(truck.shift)
        for name, value in fields.items():
            setattr(shift, name, value)
        self.trucks[shift_id] = LiveTruck(shift, list(truck.loads.values()), self.network, self.now_min)
        return self.trucks[shift_id]

    def replace(self, shift: Shift, loads: list[Load]) -> LiveTruck | None:
        """Take in a shift's newer state. Returns None if that involves a site that was not read."""
        if not self.network.sites.keys() >= set(sites_of(shift, loads)):
            return None
        self.trucks[shift.pk] = LiveTruck(shift, loads, self.network, self.now_min)
        return self.trucks[shift.pk]


def live_truck(shift: Shift) -> LiveTruck:
    return LiveDay(shift.day, only=[shift.pk]).trucks[shift.pk]
