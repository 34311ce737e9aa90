"""Whether routes that were planned a moment ago are better than the plan in force now."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from django.conf import settings

from dispatch.live.day import LiveDay
from dispatch.live.figures import Figures, figures
from dispatch.live.stops import Hauls, Routes
from dispatch.live.truck import LiveTruck
from dispatch.models import Briefing
from dispatch.planning.trim import trim

# Below this, a gain is rounding.
LEAST_GAIN = 0.01
# A flat change cost lets small gains add up to a day of interruptions. So it rises, slowly at first, and this
# many times the cost has been added when drivers have had one reroute each: as many as we want them to have.
WEARINESS = 30


class Offer(NamedTuple):
    """A new route for a truck, with the `LiveTruck.basis` it was planned on."""

    hauls: Hauls
    basis: str


@dataclass(frozen=True)
class Verdict:
    live: LiveDay
    routes: Routes
    changed: list[int]
    # Trucks that moved on during the solve, and so keep their route.
    passed_over: list[int]
    before: Figures
    after: Figures
    change_cost: float

    @property
    def gain(self) -> float:
        return self.before.objective - self.after.objective

    @property
    def is_better(self) -> bool:
        return self.gain > self.change_cost + LEAST_GAIN


def change_cost_per_truck(live: LiveDay) -> float:
    """Nothing for the day's first plan. After that it grows with the reroutes that drivers have had today."""
    shifts = [truck.shift for truck in live.trucks.values()]
    if not any(shift.route_id for shift in shifts):
        return 0.0
    acknowledged = Briefing.objects.filter(shift__day=live.day, acknowledged_at__isnull=False).count()
    reroutes = acknowledged - sum(shift.acknowledged_id is not None for shift in shifts)
    return float(settings.BACKHAUL_CHANGE_COST) * (1 + WEARINESS * min(1.0, reroutes / len(shifts)) ** 2)


def weigh(live: LiveDay, offers: Mapping[int, Offer]) -> Verdict:
    """Merge the offers into the current plan, which must already be trimmed, and price both."""
    offered = {shift_id: offer for shift_id, offer in offers.items() if shift_id in live.trucks}
    taken = {
        shift_id: offer.hauls
        for shift_id, offer in offered.items()
        if offer.basis == live.trucks[shift_id].basis and _sites_are_known(live, offer.hauls)
    }
    routes = trim(live, live.routes | taken, new=taken)
    changed = [truck for truck in live.trucks.values() if routes[truck.id] != truck.planned]
    disturbed = sum(_disturbs(truck, routes[truck.id]) for truck in changed)
    return Verdict(
        live=live,
        routes=routes,
        changed=[truck.id for truck in changed],
        passed_over=[shift_id for shift_id in offered if shift_id not in taken],
        before=figures(live),
        after=figures(live, routes),
        change_cost=disturbed * change_cost_per_truck(live),
    )


def _sites_are_known(live: LiveDay, hauls: Hauls) -> bool:
    return all(site in live.network.sites for haul in hauls for site in haul[:2])


def _disturbs(truck: LiveTruck, hauls: Hauls) -> bool:
    return truck.stops(hauls) != truck.acknowledged_stops
