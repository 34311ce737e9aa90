"""Drivers who do what their phone shows, and report it through the same services as real ones."""

import random
from collections.abc import Callable, Collection

from dispatch import clock
from dispatch.live.day import LiveDay
from dispatch.live.stops import Action, Stop
from dispatch.live.truck import LiveTruck
from dispatch.models import Day, Report, Shift
from dispatch.services import cargo, reports
from dispatch.services.taps import Tap

Kind = Report.Kind

LEG_SIGMA = 0.1
# A driver with no work is woken by a new briefing, and otherwise looks at the phone this often.
GLANCE_MIN = 240


class Drivers:
    """Call `act` as time passes.

    `on_tap` is told of each tap, with the truck as it was just before, and `on_plan` of each trim it causes.
    """

    def __init__(
        self,
        day: Day,
        seed: int,
        on_tap: Callable[[LiveTruck, Tap], None] = lambda truck, tap: None,
        on_plan: Callable[[], None] = lambda: None,
        leave_alone: Collection[int] = (),
    ) -> None:
        self.day, self._seed, self._on_tap, self._on_plan = day, seed, on_tap, on_plan
        shifts = day.shifts.filter(in_service=True).exclude(truck__in=leave_alone)
        self._on_duty = shifts.exclude(phase=Shift.Phase.SIGNED_OFF).values_list(
            "pk", "briefing", "acknowledged"
        )
        self._plans = day.plans.all()
        self._busy: set[int] = set()
        self._next_look: dict[int, int] = {}

    @property
    def next_minute(self) -> int | None:
        """When somebody next has something to do. None once all have signed off."""
        return min(self._next_look.values(), default=None)

    @property
    def are_busy(self) -> bool:
        return bool(self._busy)

    def act(self) -> None:
        now_min = self.day.minute_of(clock.now())
        while True:
            briefings = list(self._on_duty.all())
            self._next_look = {pk: self._next_look.get(pk, now_min) for pk, _, _ in briefings}
            due = [pk for pk, given, seen in briefings if given != seen or self._next_look[pk] <= now_min]
            if not due or not self._step_all(due):
                return

    def _step_all(self, due: list[int]) -> bool:
        """Returns whether anybody tapped."""
        plans, tapped = self._plans.count(), False
        for truck in LiveDay(self.day, only=due).trucks.values():
            if self._step(truck):
                tapped = True
                # A tap can trim other trucks' routes, and then what was read of them is out of date.
                if self._plans.count() != plans:
                    self._on_plan()
                    break
        return tapped

    def _step(self, truck: LiveTruck) -> bool:
        shift = truck.shift
        if shift.briefing and shift.briefing_id != shift.acknowledged_id:
            reports.acknowledge(shift, shift.briefing.number, shift.driver.user)
        if truck.stranded:
            # A dispatcher who rings the site and is always told yes.
            cargo.deliver_anyway(shift, truck.stranded[0].haul, None)
            self._next_look[truck.id] = truck.now_min
            return True
        minute, tap = self._next_tap(truck)
        self._next_look[truck.id] = minute
        (self._busy.add if truck.shown_stops else self._busy.discard)(truck.id)
        if tap is None or minute > truck.now_min:
            return False
        reports.submit(shift, tap, shift.driver.user)
        self._on_tap(truck, tap)
        return True

    def _next_tap(self, truck: LiveTruck) -> tuple[int, Tap | None]:
        stops = truck.shown_stops
        if not stops:
            if truck.now_min >= truck.ends_min:
                return truck.now_min, Tap(Kind.SIGN_OFF)
            return min(truck.ends_min, truck.now_min + GLANCE_MIN), None
        stop = stops[0]
        if truck.driving:
            return self._arrival_min(truck), Tap(Kind.ARRIVED, stop=stop.id)
        if stop.site != truck.site or stop.action == Action.GO:
            return truck.outset.free_min, Tap(Kind.LEAVE, stop=stop.id)
        following = stops[1] if len(stops) > 1 else Stop.going_to(truck.home)
        done = Tap(Kind.DONE, stop=stop.id, next_stop=following.id, kg=stop.kg)
        return truck.itinerary().visits[0].end_min, done

    def _arrival_min(self, truck: LiveTruck) -> int:
        """A truck's nth drive is slowed or sped up by the same factor, whichever plan it follows."""
        journey = truck.shift.journey
        luck = random.Random(f"{self._seed} {truck} {len(journey)}").lognormvariate(0, LEG_SIGMA)
        left = journey[-1]["left_min"]
        return int(left + round((truck.due_arrival_min - left) * luck))
