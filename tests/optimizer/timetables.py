"""Every choice of start minutes for a sequence of stops, for the brute force."""

import math
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from optimizer import Problem, Site, Truck


class Call(NamedTuple):
    """A stop, and the window in which its hauls let it start."""

    site: int
    first_min: int
    last_min: float


Stay = tuple[int, int]  # a site with bays, and the minute at which a stop starts there
State = tuple[int, int]  # the clock, and the minutes driven since a break


def step_min(problem: Problem) -> int:
    """If any timetable works, its earliest form does, and that has only multiples of this step."""
    minutes = [*problem.minutes.flat, *(record.ready_min for record in (*problem.stocks, *problem.orders))]
    minutes += [need.from_min for need in problem.needs] + [truck.available_min for truck in problem.trucks]
    for site in problem.sites:
        minutes += [site.service_min, site.opens_min, *(until for _, until in site.pauses + site.booked)]
    return math.gcd(*minutes, problem.breaks.minutes if problem.breaks else 0) or 1


class Timetables:
    def __init__(self, problem: Problem, truck: Truck) -> None:
        assert truck.shift_end_min is not None
        self.problem, self.truck = problem, truck
        self.minutes = problem.minutes.tolist()
        grid = range(0, truck.shift_end_min + 1, step_min(problem))
        self.open_minutes = [[m for m in grid if self._is_open(site, m)] for site in problem.sites]
        self.states, self.complete = cache(self._states), cache(self._complete)

    def site_after(self, calls: tuple[Call, ...]) -> int:
        return calls[-1].site if calls else self.problem.site_index[self.truck.start or self.truck.home]

    def allows(self, calls: tuple[Call, ...]) -> bool:
        return bool(self.states(calls))

    def gets_home(self, calls: tuple[Call, ...]) -> bool:
        return any(self._is_home_in_time(calls, state) for state in self.states(calls))

    def _states(self, calls: tuple[Call, ...]) -> set[State]:
        if not calls:
            return {(self.truck.available_min, self.truck.driven_min)}
        earliest = {}  # bays aside, a later state with the same driving behind it is no use
        for state in self.states(calls[:-1]):
            for _, (clock, driven_min) in self._starts(calls, state):
                earliest[driven_min] = min(clock, earliest.get(driven_min, clock))
        return {(clock, driven_min) for driven_min, clock in earliest.items()}

    def _complete(self, calls: tuple[Call, ...]) -> dict[tuple[Stay, ...], tuple[int, ...]]:
        """Start minutes that get the truck home, once for each way in which they use bays."""
        tables = {(state, ()): () for state in self.states(())}
        for count, call in enumerate(calls, 1):
            has_bays = self.problem.sites[call.site].bays is not None
            tables = {
                (after, stays + ((call.site, start),) * has_bays): (*starts, start)
                for (state, stays), starts in tables.items()
                for start, after in self._starts(calls[:count], state)
            }
        return {stays: at for (state, stays), at in tables.items() if self._is_home_in_time(calls, state)}

    def _starts(self, calls: tuple[Call, ...], state: State) -> Iterator[tuple[int, State]]:
        """Each minute at which the last stop can start, and the state after it."""
        site, first_min, last_min = calls[-1]
        leg_min = self.minutes[self.site_after(calls[:-1])][site]
        for start in self.open_minutes[site]:
            if first_min <= start <= last_min and (driven := self._driven(state, leg_min, start)) is not None:
                yield start, (start + self.problem.sites[site].service_min, driven)

    def _is_home_in_time(self, calls: tuple[Call, ...], state: State) -> bool:
        leg_min = self.minutes[calls[-1].site][self.problem.site_index[self.truck.home]]
        return self._driven(state, leg_min, self.truck.shift_end_min) is not None

    def _driven(self, state: State, leg_min: int, by_min: int) -> int | None:
        """The driving since a break at the end of a leg, or None if it cannot be done by that minute."""
        (clock, driven_min), rule = state, self.problem.breaks
        if (idle_min := by_min - clock - leg_min) < 0:
            return None
        if rule is None:
            return 0
        driven_min += leg_min - idle_min // rule.minutes * rule.after_driving_min
        return max(driven_min, 0) if driven_min <= rule.after_driving_min else None

    def _is_open(self, site: Site, start: int) -> bool:
        return (
            site.opens_min <= start
            and start + site.service_min <= self.truck.shift_end_min
            and (site.closes_min is None or start <= site.closes_min)
            and (site.max_capacity_kg is None or self.truck.capacity_kg <= site.max_capacity_kg)
            and not any(first <= start < until for first, until in site.pauses)
            and (site.bays is None or _has_room(site, [start]))
        )


def share_bays(problem: Problem, fleet: list[dict[tuple[Stay, ...], tuple[int, ...]]]) -> list[tuple] | None:
    """Start minutes for each truck with which no site is crowded, if there are any."""

    @cache
    def has_room(site: int, starts: tuple[int, ...]) -> bool:
        return _has_room(problem.sites[site], starts)

    for choice in product(*fleet):
        stays = [stay for stays in choice for stay in stays]
        if all(has_room(site, tuple(m for s, m in stays if s == site)) for site in dict(stays)):
            return [timetables[stays] for timetables, stays in zip(fleet, choice, strict=True)]
    return None


def _has_room(site: Site, starts: list[int] | tuple[int, ...]) -> bool:
    served = [(start, start + site.service_min) for start in starts]
    spans = [*served, *site.booked]
    return all(
        sum(first <= minute < until for first, until in spans) <= site.bays
        for minute, _ in spans
        if any(first <= minute < until for first, until in served)
    )
