"""What the clients saw, held against the database."""

from collections.abc import Iterator
from dataclasses import dataclass

from benchmarks.live.office import Board
from benchmarks.live.play import Crowd
from dispatch.live.day import LiveDay
from dispatch.live.figures import figures
from dispatch.models import Change, Day, Report
from dispatch.planning.problem import Remainder
from dispatch.planning.verdict import change_cost_per_truck
from dispatch.services.replanning import Effort
from optimizer import changed_trucks, evaluate
from optimizer.solver import solve

LONG_SOLVE_S = 10


def decision_seconds(crowd: Crowd) -> Iterator[float]:
    """For each edit that was decided: from pressing Save until the last of the boards showed the decision."""
    solves = Change.objects.filter(kind=Change.Kind.EDIT).exclude(by=None).order_by("pk")
    for saved_at, solve_id in zip(crowd.clerk.saved_at, solves.values_list("solve", flat=True), strict=False):
        shown = [_shown_at(board, solve_id) for board in crowd.boards] if solve_id else [None]
        if None not in shown:
            yield max(filter(None, shown)) - saved_at


def _shown_at(board: Board, solve_id: int) -> float | None:
    return min((at for shown, at in list(board.shown_at.items()) if shown >= solve_id), default=None)


def losses(crowd: Crowd, day: Day) -> dict[str, int]:
    stored = {str(uid) for uid in Report.objects.exclude(by=None).values_list("uid", flat=True)}
    briefings = dict(day.shifts.values_list("pk", "briefing__number"))
    shifts = [phone.day["shift"] for phone in crowd.phones]
    items = dict(day.board_items.values_list("key", "data"))
    return {
        "reports": len(stored ^ crowd.taps.accepted) + len(crowd.taps.refused),
        "unanswered": sum(len(phone.outbox) for phone in crowd.phones),
        "edits": len(crowd.clerk.saved_at) + crowd.clerk.refused - len(list(decision_seconds(crowd))),
        "routes": sum(shift["briefing"] != (briefings[shift["id"]] or 0) for shift in shifts),
        "boards": sum(board.items != items for board in crowd.boards),
    }


@dataclass
class Moment:
    """The plan in force, and the problem that it is an answer to."""

    remainder: Remainder
    day_objective: float
    change_cost: float
    usual_seconds: float | None

    @classmethod
    def of(cls, day: Day) -> "Moment":
        live = LiveDay(day)
        return cls(
            Remainder(live), figures(live).objective, change_cost_per_truck(live), Effort.usual(live).seconds
        )

    def gaps_percent(self) -> dict[str, float]:
        """How far it is above a long replan, and above a long solve that is free to disturb every driver."""
        problem, start = self.remainder.problem, self.remainder.start
        in_force = evaluate(problem, start).objective
        replan = solve(problem, seconds=LONG_SOLVE_S, start=start, change_cost=self.change_cost)
        fresh = solve(problem, seconds=LONG_SOLVE_S)
        afresh = fresh.evaluation.objective
        hurried = solve(problem, seconds=self.usual_seconds).evaluation.objective
        gaps = {
            "above_a_long_replan": in_force / replan.evaluation.objective - 1,
            "above_a_fresh_solve": in_force / afresh - 1,
            "the_same_over_the_whole_day": (in_force - afresh) / (self.day_objective - in_force + afresh),
            "a_short_fresh_solve_above_the_long": hurried / afresh - 1,
            "trucks_the_fresh_solve_reroutes": len(changed_trucks(start, fresh.routes)) / len(problem.trucks),
        }
        return {name: round(100 * gap, 2) for name, gap in gaps.items()}
