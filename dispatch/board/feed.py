"""Why the plan changed, or did not: an entry for each solve, trim and change by hand."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import timedelta
from typing import Any

from dispatch.board.history import History, RouteChange
from dispatch.live.day import LiveDay
from dispatch.models import Change, Day, Plan, Solve
from dispatch.models.changes import subject_of

# Counted apart, so that a run of solves that change nothing never pushes the changes out of sight.
MOST_CHANGES, MOST_KEPT = 30, 10
MOST_CAUSES, MOST_ROUTES = 4, 8
LONGEST_CAUSE = 240
SAME_MOMENT = timedelta(minutes=1)


def feed_items(live: LiveDay, history: History) -> dict[str, Any]:
    solved = {solve.plan_id: solve for solve in history.solves if solve.plan_id}
    plans = [p for p in history.plans.values() if p.pk in solved or p.kind != Plan.Kind.SOLVED][
        -MOST_CHANGES:
    ]
    kept = [solve for solve in history.solves if not solve.plan_id][-MOST_KEPT:]
    solves = [*kept, *(solved[plan.pk] for plan in plans if plan.pk in solved)]
    causes: defaultdict[int | None, list[Change]] = defaultdict(list)
    for change in Change.objects.filter(solve__in=solves).defer("before", "after").order_by("pk"):
        causes[change.solve_id].append(change)
    items = {f"feed:solve.{solve.pk}": _solve(live, history, solve, causes[solve.pk]) for solve in solves}
    return items | _direct_changes(live, history, [plan for plan in plans if plan.pk not in solved])


def route_difference(route: RouteChange) -> dict[str, Any]:
    """Hauls as [from, to, kg]. With none gained and none lost, only their order has changed."""
    before = Counter((origin, destination, kg) for origin, destination, kg in route.replaced)
    after = Counter((haul["from"], haul["to"], haul["kg"]) for haul in route.hauls)
    return {
        "truck": route.shift,
        "lost": [list(haul) for haul in (before - after).elements()],
        "gained": [list(haul) for haul in (after - before).elements()],
    }


def _solve(live: LiveDay, history: History, solve: Solve, causes: list[Change]) -> dict[str, Any]:
    plan = history.plan_of(solve)
    gain = (solve.objective_before or 0) - (solve.objective_after or 0)
    return {
        "id": f"solve.{solve.pk}",
        "minute": live.day.minute_of(solve.started_at),
        "order": (plan.created_at if plan else solve.started_at).timestamp(),
        "outcome": "first"
        if plan and plan == history.first_plan
        else str(plan.status if plan else solve.outcome),
        "profit_before": solve.profit_before,
        "profit_after": solve.profit_after if plan else None,
        "offer": {"gain": round(gain, 2), "trucks": solve.trucks_changed, "cost": solve.change_cost},
        "error": solve.error[:LONGEST_CAUSE],
        "plan": _plan(history, plan) if plan else None,
        **_causes(causes),
    }


def _direct_changes(live: LiveDay, history: History, plans: list[Plan]) -> dict[str, Any]:
    """Trims and changes by hand need no solve. Their cause is the line of the audit trail before them."""
    trail = live.day.changes.defer("before", "after")
    subjects = {subject_of(plan): plan for plan in plans}
    publications = trail.filter(kind=Change.Kind.PUBLICATION, subject__in=subjects)
    announced = {subjects[change.subject]: change.pk for change in publications}
    earlier = trail.filter(pk__in=[pk - 1 for pk in announced.values()], wants_replan=True).in_bulk()
    items = {}
    for plan in plans:
        cause = earlier.get(announced.get(plan, 0) - 1)
        cause = cause if cause and plan.created_at - cause.at <= SAME_MOMENT else None
        is_closing = live.day.status == Day.Status.CLOSED and plan == history.published[-1] and not cause
        index = history.published.index(plan)
        items[f"feed:plan.{plan.pk}"] = {
            "id": f"plan.{plan.pk}",
            "minute": live.day.minute_of(plan.created_at),
            "order": plan.created_at.timestamp(),
            "outcome": "closing" if is_closing else str(plan.kind),
            "profit_before": history.published[index - 1].profit if index else None,
            "profit_after": plan.profit,
            "plan": _plan(history, plan),
            **_causes([cause] if cause else []),
        }
    return items


def _plan(history: History, plan: Plan) -> dict[str, Any]:
    routes = history.routes[plan.pk]
    after_kg = sum(haul["kg"] for route in routes for haul in route.hauls)
    return {
        "id": plan.pk,
        "version": plan.version,
        "more_kg": after_kg - sum(kg for route in routes for *_, kg in route.replaced),
        "trucks": [route.shift for route in routes],
        "routes": [route_difference(route) for route in routes[:MOST_ROUTES]],
    }


def _causes(changes: Iterable[Change]) -> dict[str, Any]:
    """What people did comes before what Backhaul noticed."""
    ranked = sorted(changes, key=lambda change: not change.by_name)
    return {
        "causes": [{"by": c.by_name, "text": c.summary[:LONGEST_CAUSE]} for c in ranked[:MOST_CAUSES]],
        "more_causes": max(0, len(ranked) - MOST_CAUSES),
    }
