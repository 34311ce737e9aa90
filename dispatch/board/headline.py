"""The state of the day, and its figures."""

from dataclasses import asdict
from typing import Any

from dispatch.board.history import History
from dispatch.live.day import LiveDay
from dispatch.live.figures import Figures, figures
from dispatch.models import Day


def day_item(live: LiveDay, history: History) -> dict[str, Any]:
    day = live.day
    return {
        "status": str(day.status),
        "needs_approval": day.needs_approval,
        "plan": history.published[-1].version if history.published else None,
        "planning": day.status == Day.Status.LIVE and history.is_waiting,
        "closed_min": live.now_min if day.status == Day.Status.CLOSED else None,
    }


def totals_item(live: LiveDay, history: History) -> dict[str, Any]:
    total = Figures(**live.day.final_figures) if live.day.final_figures else figures(live)
    return {**rounded(total), "trucks": len(live.trucks), **_gain(history), **_distance_from_best(history)}


def rounded(total: Figures) -> dict[str, float]:
    return {name: round(value, 2) for name, value in (asdict(total) | {"profit": total.profit}).items()}


def _gain(history: History) -> dict[str, float]:
    """Each replan is compared with the plan that it replaced, priced on the same facts."""
    gains = [
        (solve.profit_after or 0) - (solve.profit_before or 0)
        for solve in history.solves
        if history.took_effect(solve) and history.plan_of(solve) != history.first_plan
    ]
    return {"gain": round(sum(gains), 2), "replans": len(gains)}


def _distance_from_best(history: History) -> dict[str, float | None]:
    """How far the objective of the plan that the last search left in force is above the proven bound."""
    for solve in reversed(history.solves if history.published else []):
        objective = solve.objective_after if history.took_effect(solve) else solve.objective_before
        if solve.bound is not None and solve.bound > 0 and objective is not None:
            room = max(0.0, objective - solve.bound)
            return {"gap_percent": round(100 * room / solve.bound, 2), "gap_money": round(room, 2)}
    return {"gap_percent": None, "gap_money": None}
