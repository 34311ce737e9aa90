"""A day's plans and solves, read once for all the items that need them."""

from collections import defaultdict
from typing import Any, NamedTuple

from dispatch.live.truck import LiveTruck
from dispatch.models import Day, Plan, Route, Solve


class RouteChange(NamedTuple):
    shift: int
    hauls: list[dict[str, Any]]
    replaced: list[list[int]]


class History:
    def __init__(self, day: Day) -> None:
        self.is_waiting = day.changes.awaiting_solve().exists()
        self.plans = {plan.pk: plan for plan in day.plans.order_by("pk")}
        self.published = [plan for plan in self.plans.values() if plan.status == Plan.Status.PUBLISHED]
        self.proposal = next((p for p in self.plans.values() if p.status == Plan.Status.PROPOSED), None)
        self.first_plan = next((plan for plan in self.published if plan.kind == Plan.Kind.SOLVED), None)
        unfinished = [Solve.Outcome.RUNNING, Solve.Outcome.CUT_SHORT]
        self.solves = list(day.solves.exclude(outcome__in=unfinished).order_by("pk"))
        self.routes: defaultdict[int, list[RouteChange]] = defaultdict(list)
        self._hauls: defaultdict[int, dict[str, dict[str, Any]]] = defaultdict(dict)
        rows = Route.objects.filter(plan__in=self.plans).order_by("pk")
        for plan_id, shift_id, hauls, replaced in rows.values_list("plan", "shift", "hauls", "replaced"):
            self.routes[plan_id].append(RouteChange(shift_id, hauls, replaced))
            if self.plans[plan_id].status == Plan.Status.PUBLISHED:
                self._hauls[shift_id].update({haul["id"]: haul for haul in hauls})

    def plan_of(self, solve: Solve) -> Plan | None:
        return self.plans.get(solve.plan_id or 0)

    def took_effect(self, solve: Solve) -> bool:
        plan = self.plan_of(solve)
        return plan is not None and plan.status == Plan.Status.PUBLISHED

    def planned_times(self, truck: LiveTruck) -> dict[str, list[int]]:
        """By haul: when loading was to start and end, and unloading to end, in the last plan that had it."""
        sites = truck.network.sites
        current = {*truck.loads, *(stop.haul for stop in truck.due_stops)}
        return {
            name: [
                haul["load_min"],
                haul["load_min"] + sites[haul["from"]].service_min,
                haul["unload_min"] + sites[haul["to"]].service_min,
            ]
            for name, haul in self._hauls[truck.id].items()
            if name in current
        }
