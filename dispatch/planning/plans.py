"""Routes as rows: storing a plan, and reading one back."""

from typing import Any

from django.db.models import Max

from dispatch.live.day import LiveDay
from dispatch.live.figures import Figures, figures
from dispatch.live.stops import Haul, Routes
from dispatch.live.truck import LiveTruck
from dispatch.models import Plan, Route
from dispatch.planning.verdict import Offer


def store(
    live: LiveDay, routes: Routes, kind: Plan.Kind, status: Plan.Status, total: Figures | None = None
) -> tuple[Plan, list[Route]]:
    """Write a plan, with a route for each truck whose hauls it changes. `total` saves pricing it again."""
    total = total or figures(live, routes)
    latest = live.day.plans.aggregate(version=Max("version"))["version"] or 0
    plan = Plan.objects.create(
        day=live.day,
        kind=kind,
        status=status,
        version=latest + 1 if status == Plan.Status.PUBLISHED else None,
        created_at=live.now,
        objective=total.objective,
        profit=total.profit,
        unserved_kg=total.unserved_kg,
    )
    changed = [truck for truck in live.trucks.values() if routes[truck.id] != truck.planned]
    return plan, Route.objects.bulk_create(
        Route(
            plan=plan,
            shift=truck.shift,
            hauls=_timed_hauls(truck, routes),
            replaced=[list(haul) for haul in truck.planned],
            basis=truck.basis if status == Plan.Status.PROPOSED else "",
        )
        for truck in changed
    )


def offers_in(proposal: Plan) -> dict[int, Offer]:
    return {
        route.shift_id: Offer(tuple(Haul(h["from"], h["to"], h["kg"]) for h in route.hauls), route.basis)
        for route in proposal.routes.all()
    }


def routes_in_force(plan: Plan) -> list[Route]:
    """Every truck's route as of a published plan: its own, or the latest from a version before it."""
    earlier = Route.objects.filter(plan__day=plan.day_id, plan__version__lte=plan.version)
    latest = earlier.values("shift").annotate(latest=Max("pk")).values("latest")
    return list(Route.objects.filter(pk__in=latest).select_related("shift__truck").order_by("shift"))


def _timed_hauls(truck: LiveTruck, routes: Routes) -> list[dict[str, Any]]:
    jobs = truck.itinerary(routes[truck.id]).jobs[len(truck.cargo) :]
    return [
        {
            "id": loading.stop.haul,
            "from": loading.stop.site,
            "to": unloading.stop.site,
            "kg": loading.stop.kg,
            "load_min": loading.start_min,
            "unload_min": unloading.start_min,
        }
        for loading, unloading in zip(jobs[::2], jobs[1::2], strict=True)
    ]
