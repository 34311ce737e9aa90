"""One day, played one way."""

from collections import deque
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from dispatch import clock, courier
from dispatch.live.day import LiveDay
from dispatch.live.figures import figures
from dispatch.live.network import END_OF_TIME
from dispatch.models import Briefing, Day
from dispatch.services.days import request_plan
from dispatch.services.problem_files import load_problem
from dispatch.services.replanning import Effort, replan
from dispatch.services.watch import watch
from dispatch.simulation.auditor import Auditor
from dispatch.simulation.drivers import Drivers
from dispatch.simulation.scratch import scratch_database
from dispatch.simulation.staff import draw_restatements, restate
from optimizer import Problem

DATE = date(2026, 1, 14)
# The product looks for overdue trucks every minute, and the simulator less often, to save time.
WATCH_EVERY_MIN = 10
# A weak morning plan would flatter replanning, which could then gain by merely searching longer.
MORNING_EFFORT = 20


class Way(StrEnum):
    STATIC = "static"
    REPLANNED = "replanned"
    HINDSIGHT = "hindsight"


@dataclass(frozen=True)
class Setup:
    problem: Problem
    seed: int = 1
    change_rate: float = 0.2
    iterations: int = 100
    # The product answers a change at once. Letting changes wait makes a large day far quicker to play.
    replan_every_min: int = 1


@dataclass(frozen=True)
class Played:
    profit: float
    unserved_kg: int
    reroutes: int
    solves: int
    violations: list[str]


def play(setup: Setup, way: Way) -> Played:
    with scratch_database(), courier.diverted(lambda parcel: None):
        return _Day(setup, way).play()


class _Day:
    def __init__(self, setup: Setup, way: Way) -> None:
        self.setup, self.way, self.minute = setup, way, 0
        self.day = Day(date=DATE)

    def play(self) -> Played:
        with clock.driven_by(lambda: self.day.moment_of(self.minute)):
            self.day = load_problem(self.setup.problem, DATE, None)
            self.coming = deque(draw_restatements(self.day, self.setup.change_rate, self.setup.seed))
            while self.way == Way.HINDSIGHT and self.coming:
                restate(self.day, self.coming.popleft())
            self.auditor = Auditor(self.day)
            self.drivers = Drivers(
                self.day, self.setup.seed, self.auditor.saw_tap, self.auditor.check_new_plans
            )
            request_plan(self.day, None)
            self._replan(MORNING_EFFORT)
            morning_briefings = Briefing.objects.count()
            self._run_clock()
            self.auditor.check_end_of_day()
            total = figures(LiveDay(self.day))
            return Played(
                profit=total.profit,
                unserved_kg=total.wanted_kg - total.delivered_kg,
                reroutes=Briefing.objects.count() - morning_briefings,
                solves=self.day.solves.count(),
                violations=self.auditor.violations,
            )

    def _run_clock(self) -> None:
        while self.minute <= END_OF_TIME:
            self._live_one_minute()
            upcoming = [self.coming[0].minute] if self.coming else []
            if self.drivers.next_minute is not None:
                upcoming.append(self.drivers.next_minute)
                if self.drivers.are_busy:
                    upcoming.append(self.minute + WATCH_EVERY_MIN - self.minute % WATCH_EVERY_MIN)
            if not upcoming:
                return
            self.minute = max(self.minute + 1, min(upcoming))

    def _live_one_minute(self) -> None:
        while self.coming and self.coming[0].minute <= self.minute:
            restate(self.day, self.coming.popleft())
            self.auditor.check_edit()
        self.drivers.act()
        plans_seen = self.auditor.plans_seen
        if self.minute % WATCH_EVERY_MIN == 0:
            watch(self.day)
            self.auditor.check_new_plans()
        if self.way != Way.STATIC and self.minute % self.setup.replan_every_min == 0:
            self._replan()
        if self.auditor.plans_seen != plans_seen:
            self.drivers.act()

    def _replan(self, effort: int = 1) -> None:
        seed = self.setup.seed * END_OF_TIME + self.minute
        for solve in replan(self.day.pk, Effort(iterations=effort * self.setup.iterations, seed=seed)):
            if solve.error:
                raise RuntimeError(f"A solve failed at minute {self.minute}: {solve.error}")
            self.auditor.check_new_plans()
