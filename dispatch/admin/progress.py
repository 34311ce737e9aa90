"""How far each stock, demand and order has come, and which trucks will call for it."""

from collections import defaultdict
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from dispatch.live.day import LiveDay
from dispatch.live.figures import Coverage, coverage
from dispatch.live.ledger import Key, key_of, need_key, source_key
from dispatch.live.stops import Action, lane_of
from dispatch.live.truck import LiveTruck
from dispatch.models import Day, Demand, Order, Stock
from dispatch.planning.unserved import Shortfall, shortfalls
from dispatch.units import format_minute

Row = Stock | Demand | Order


class Progress(NamedTuple):
    # Collected from a site that sends, or delivered to one that receives.
    done_kg: int
    on_its_way_kg: int
    planned_kg: int
    uncovered_kg: int


class Call(NamedTuple):
    """A truck's visit to a site. It names no other site, because staff see it."""

    minute: int
    time: str
    truck: str
    driver: str
    kg: int
    # The truck is there, or this is where it is driving to.
    next_up: bool
    driving: bool


class DayProgress:
    """Reads the day once, in a number of queries that does not depend on the fleet."""

    def __init__(self, day: Day) -> None:
        self.live = LiveDay(day)

    def sent(self, row: Stock | Order) -> Progress:
        calls = self.calls(row, Action.LOAD)
        collected_kg = self.live.ledger.taken[key_of(row)]
        coming_kg = sum(call.kg for call in calls if call.next_up)
        later_kg = sum(call.kg for call in calls) - coming_kg
        left_kg = row.total_kg - collected_kg - coming_kg - later_kg
        return Progress(collected_kg, coming_kg, later_kg, max(0, left_kg))

    def received(self, row: Demand | Order) -> Progress:
        key, ledger = key_of(row), self.live.ledger
        parts = self._coverage.get(key, Coverage(0, 0, 0, 0, row.total_kg))
        on_its_way_kg = ledger.on_board[key] - parts.stranded_kg
        uncovered_kg = parts.unserved_kg + parts.stranded_kg
        return Progress(ledger.delivered[key], on_its_way_kg, parts.planned_kg, uncovered_kg)

    def calls(self, row: Row, action: Action) -> list[Call]:
        return sorted(self._calls[action, key_of(row)])

    def reasons(self, row: Demand | Order) -> list[Shortfall]:
        """Why part of it is in no truck's route."""
        key = key_of(row)
        unserved = key in self._coverage and self._coverage[key].unserved_kg
        return [shortfall for shortfall in self._shortfalls if shortfall.need == key] if unserved else []

    @cached_property
    def _coverage(self) -> dict[Key, Coverage]:
        return coverage(self.live)

    @cached_property
    def _shortfalls(self) -> list[Shortfall]:
        return shortfalls(self.live)

    @cached_property
    def _calls(self) -> dict[tuple[Action, Key], list[Call]]:
        calls = defaultdict(list)
        for truck in self.live.trucks.values():
            for action, key, call in self._calls_of(truck) if truck.on_duty else ():
                calls[action, key].append(call)
        return calls

    def _calls_of(self, truck: LiveTruck) -> Iterator[tuple[Action, Key, Call]]:
        for place, visit in enumerate(truck.itinerary().jobs):
            stop, shift = visit.stop, truck.shift
            origin, destination = lane_of(stop.haul)
            if stop.action == Action.LOAD:
                key = source_key(self.live.network, origin, destination)
            else:
                # Cargo may have been redirected since it was loaded.
                key = need_key(self.live.network, origin, stop.site)
            time = format_minute(self.live.day.wall(visit.start_min))
            next_up = place == 0 and stop.site == truck.site
            call = Call(visit.start_min, time, str(truck), shift.driver.name, stop.kg, next_up, truck.driving)
            yield stop.action, key, call
