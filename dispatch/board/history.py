"""A day's plans and solves, read once for all the items that need them."""

from collections import defaultdict
from typing import Any, NamedTuple

from dispatch.live.memory import Memory
from dispatch.live.truck import LiveTruck
from dispatch.models import Day, Plan, Route, Solve

# Routes are read only for the plans that the feed can show. An approved proposal is two plans.
RECENT_PLANS = 64

# By shift and haul id, the latest published version of each haul.
Hauls = dict[int, dict[str, dict[str, Any]]]
_hauls_so_far: Memory[tuple[int, Hauls]] = Memory()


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
        recent = [*list(self.plans)[-RECENT_PLANS:], *([self.proposal.pk] if self.proposal else [])]
        rows = Route.objects.filter(plan__in=recent).order_by("pk")
        for plan_id, shift_id, hauls, replaced in rows.values_list("plan", "shift", "hauls", "replaced"):
            self.routes[plan_id].append(RouteChange(shift_id, hauls, replaced))
        self._hauls = _published_hauls(day)

    def plan_of(self, solve: Solve) -> Plan | None:
        return self.plans.get(solve.plan_id or 0)

    def took_effect(self, solve: Solve) -> bool:
        plan = self.plan_of(solve)
        return plan is not None and plan.status == Plan.Status.PUBLISHED

    def planned_times(self, truck: LiveTruck) -> dict[str, list[int]]:
        """By haul: when loading was to start and end, and unloading to end, in the last plan that had it."""
        sites = truck.network.sites
        current = truck.once_for_all_times(_haul_ids)
        return {
            name: [
                haul["load_min"],
                haul["load_min"] + sites[haul["from"]].service_min,
                haul["unload_min"] + sites[haul["to"]].service_min,
            ]
            for name, haul in self._hauls.get(truck.id, {}).items()
            if name in current
        }


def _haul_ids(truck: LiveTruck) -> set[str]:
    return {*truck.loads, *(stop.haul for stop in truck.due_stops)}


def _published_hauls(day: Day) -> Hauls:
    """A day's routes only ever grow in number, so each is read once."""
    last_read, known = _hauls_so_far.of(day) or (0, {})
    latest = dict(known)
    rows = Route.objects.filter(plan__day=day, plan__status=Plan.Status.PUBLISHED, pk__gt=last_read)
    for pk, shift_id, hauls in rows.order_by("pk").values_list("pk", "shift", "hauls"):
        last_read, latest[shift_id] = pk, latest.get(shift_id, {}) | {haul["id"]: haul for haul in hauls}
    _hauls_so_far.keep(day, (last_read, latest))
    return latest
