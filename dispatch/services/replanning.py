"""Answer a day's waiting changes with a solve, and publish the result if it is better.

Only workers and the simulator import this, because it loads the compiled optimiser.
"""

import logging
import time
from dataclasses import dataclass
from datetime import timedelta
from functools import partial

from django.conf import settings
from django.db.models import Max
from django.utils import timezone

from dispatch import clock
from dispatch.live.day import LiveDay
from dispatch.live.figures import figures
from dispatch.models import Change, Day, Plan, Solve
from dispatch.planning import plans
from dispatch.planning.bookmark import Bookmark
from dispatch.planning.problem import Remainder
from dispatch.planning.trim import trim
from dispatch.planning.verdict import LEAST_GAIN, Offer, Verdict, change_cost_per_truck, weigh
from dispatch.services.changing import DayChange, changing
from dispatch.services.lease import LEASE, Lease, holding, is_taken
from dispatch.stack.priority import giving_way
from optimizer import evaluate
from optimizer.solver import solve

logger = logging.getLogger(__name__)

Outcome = Solve.Outcome

LOOK_EVERY_S = 0.1
RETRY_AFTER = timedelta(seconds=5)
# After this many solves in a row were cut short, the next runs to its end: a busy day must get plans too.
MOST_CUTS = 2
# Later than this, starting again would cost the changes in hand more time than it saves the new one.
CUT_WITHIN_S = 1
# The search grows with the fleet, up to this many times its setting. An edit may have to wait for two.
LONGEST_SCALE = 4.0
# Reports come all the time in a large fleet, so only a person's change cuts a solve short.
_URGENT = (Change.Kind.EDIT, Change.Kind.CONTROL)


@dataclass(frozen=True)
class Effort:
    """How long to search. With `iterations` and no `seconds`, a solve is repeatable."""

    seconds: float | None = None
    iterations: int | None = None
    seed: int = 0
    # A large fleet is being replanned all day, and its taps need the processor too.
    gives_way: bool = False

    @classmethod
    def usual(cls, live: LiveDay) -> "Effort":
        scale = min(LONGEST_SCALE, max(1.0, len(live.trucks) / 640))
        if any(truck.shift.route_id for truck in live.trucks.values()):
            return cls(settings.BACKHAUL_SOLVE_SECONDS * scale, gives_way=scale > 1)
        # Change costs keep much of the first plan all day, and many sites make a good one harder to find.
        scale = min(LONGEST_SCALE, max(scale, len(live.network.sites) / 60))
        return cls(settings.BACKHAUL_SOLVE_SECONDS * scale * 3)


def replan(day_id: int, effort: Effort | None = None) -> list[Solve]:
    """Solve until no change is waiting. Returns at once if another worker is solving the day."""
    finished = []
    while _is_due(day_id) and (claim := _claim(day_id)):
        record, live = claim
        try:
            with holding(record) as lease:
                # Read again if need be, so that the solve sees every change that it is going to answer.
                live = live if record.day.version == live.day.version + 1 else LiveDay(record.day)
                _run(record, lease, live, effort or Effort.usual(live))
        except Exception as error:
            logger.exception("Solve %s failed. The plan in force stays.", record.pk)
            _fail(record, f"{type(error).__name__}: {error}")
        logger.info("%s, solve %s, %.2f s: %s", live.day, record.pk, record.seconds, _account(record))
        finished.append(record)
    return finished


def _account(record: Solve) -> str:
    """What happened to a solve, for the log."""
    outcome = record.get_outcome_display()
    if record.objective_before is None or record.objective_after is None:
        return f"{outcome} {record.error}".strip()
    gain = record.objective_before - record.objective_after
    return (
        f"{outcome} (changes answered: {record.changes.count()}, gain: {gain:,.0f}, "
        f"routes changed: {record.trucks_changed}, change cost: {record.change_cost:,.0f})"
    )


def _is_due(day_id: int) -> bool:
    waiting = Change.objects.awaiting_solve().filter(day=day_id, day__status=Day.Status.LIVE)
    return waiting.exists() and not is_taken(day_id)


def _trimmed_day(day_id: int) -> LiveDay:
    """Look without the lock, so that taps do not wait. Most of the time there is nothing to cut."""
    live = LiveDay(Day.objects.get(pk=day_id))
    if trim(live, live.routes) == live.routes:
        return live
    with changing(day_id, even_if_closed=True, trucks_only=True) as change:
        return change.trimmed_day() if change.day.status == Day.Status.LIVE else live


def _claim(day_id: int) -> tuple[Solve, LiveDay] | None:
    live = _trimmed_day(day_id)
    with changing(day_id, even_if_closed=True, trucks_only=True) as change:
        change.refresh_board = False
        if not _is_due(day_id):
            return None
        day = change.day
        for lapsed in day.solves.filter(outcome=Outcome.RUNNING):
            lapsed.outcome, lapsed.error = Outcome.FAILED, "Its worker stopped."
            lapsed.save()
            logger.warning("%s, solve %s: its worker stopped. Solving again.", day, lapsed.pk)
        record = day.solves.create(
            started_at=clock.now(),
            lease_until=timezone.now() + LEASE,
            last_change_id=day.changes.aggregate(last=Max("pk"))["last"],
        )
    return record, live


class _Lookout:
    """Polled by the search: keeps the lease, and says to stop if that is lost or a newer change has come."""

    def __init__(self, record: Solve, lease: Lease) -> None:
        self._lease = lease
        previous = record.day.solves.exclude(pk=record.pk).order_by("-pk").values_list("outcome", flat=True)
        may_cut = list(previous[:MOST_CUTS]) != [Outcome.CUT_SHORT] * MOST_CUTS
        self._cut_until = time.monotonic() + CUT_WITHIN_S if may_cut else 0
        self._newer = record.day.changes.filter(
            pk__gt=record.last_change_id, wants_replan=True, kind__in=_URGENT
        )
        self._looked = time.monotonic()

    def __call__(self) -> bool:
        if not self._lease.keep():
            return True
        now = time.monotonic()
        if now > self._cut_until or now - self._looked < LOOK_EVERY_S:
            return False
        self._looked = now
        return self._newer.exists()


def _run(record: Solve, lease: Lease, live: LiveDay, effort: Effort) -> None:
    began = time.monotonic()
    remainder = Remainder(live)
    search = partial(
        solve,
        remainder.problem,
        seconds=effort.seconds,
        iterations=effort.iterations,
        seed=effort.seed,
        start=remainder.start,
        change_cost=change_cost_per_truck(live),
        cancelled=_Lookout(record, lease),
    )
    result = giving_way(search) if effort.gives_way else search()
    total = figures(live)
    record.objective_before, record.profit_before = total.objective, total.profit
    if result.bound is not None:
        # The day's objective is the remainder's, plus what has happened or is committed.
        record.bound = result.bound + total.objective - evaluate(remainder.problem, remainder.start).objective
    offers = {
        shift_id: Offer(hauls, live.trucks[shift_id].basis)
        for shift_id, hauls in remainder.routes_from(result.routes).items()
        if hauls != live.trucks[shift_id].planned
    }
    lease.keep()
    bookmark = Bookmark()
    verdict = None if result.cancelled else weigh(_trimmed_day(record.day_id), offers)
    lease.keep()
    with changing(record.day_id, even_if_closed=True, trucks_only=True) as change:
        if not Solve.objects.filter(pk=record.pk, outcome=Outcome.RUNNING).exists():
            record.refresh_from_db()  # The lease lapsed, and another worker has taken over.
            return
        if verdict is None or change.day.status != Day.Status.LIVE:
            outcome = Outcome.CUT_SHORT
        else:
            # An old verdict is enough to keep the plan, but not to change it.
            if verdict.is_better and not bookmark.upholds(verdict.live, verdict.changed, change.day):
                verdict = weigh(change.trimmed_day(), offers)
            _follow_up(change, verdict, offers, live.now_min)
            outcome = _decide(change, record, verdict)
        record.seconds = time.monotonic() - began
        _conclude(record, outcome)


def _follow_up(change: DayChange, verdict: Verdict, offers: dict[int, Offer], began_min: int) -> None:
    """Ask for one more solve if the world has outrun this one, because nothing else may."""
    live = verdict.live
    if verdict.passed_over:
        names = ", ".join(str(live.trucks[shift_id]) for shift_id in verdict.passed_over)
        change.record(Change.Kind.FOLLOW_UP, f"{names} moved on during the solve", replan=True)
    elif live.now_min > began_min and any(verdict.routes.get(pk) != new.hauls for pk, new in offers.items()):
        change.record(Change.Kind.FOLLOW_UP, "New routes no longer fitted when the solve ended", replan=True)


def _decide(change: DayChange, record: Solve, verdict: Verdict) -> Solve.Outcome:
    live = verdict.live
    record.objective_before, record.profit_before = verdict.before.objective, verdict.before.profit
    record.objective_after, record.profit_after = verdict.after.objective, verdict.after.profit
    record.trucks_changed, record.change_cost = len(verdict.changed), verdict.change_cost
    change.day.plans.filter(status=Plan.Status.PROPOSED).update(status=Plan.Status.OVERTAKEN)
    if not verdict.is_better:
        return Outcome.SMALL_GAIN if verdict.gain > LEAST_GAIN else Outcome.NO_GAIN
    if change.day.needs_approval:
        record.plan, _ = plans.store(live, verdict.routes, Plan.Kind.SOLVED, Plan.Status.PROPOSED)
        return Outcome.PROPOSED
    record.plan = change.publish(live, verdict.routes, Plan.Kind.SOLVED, verdict.after)
    return Outcome.PUBLISHED


def _conclude(record: Solve, outcome: Solve.Outcome) -> None:
    record.outcome = outcome
    record.save()
    if outcome != Outcome.CUT_SHORT:
        answered = Change.objects.awaiting_solve().filter(day=record.day_id, pk__lte=record.last_change_id)
        answered.update(solve=record)


def _fail(record: Solve, error: str) -> None:
    """The changes keep waiting, and the lease becomes the pause before the next try."""
    with changing(record.day_id, even_if_closed=True, trucks_only=True):
        Solve.objects.filter(pk=record.pk, outcome=Outcome.RUNNING).update(
            outcome=Outcome.FAILED, error=error, lease_until=timezone.now() + RETRY_AFTER
        )
    record.refresh_from_db()
