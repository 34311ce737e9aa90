from collections.abc import Mapping
from math import asin, cos, radians, sin, sqrt
from typing import NamedTuple

from django.conf import settings
from django.db.models import Count, Max, QuerySet, Sum

from dispatch.models import Leg, Site

EARTH_RADIUS_KM = 6371.0088
_LEG_FIELDS = ("origin", "destination", "km", "minutes", "road_factor", "source")


class Road(NamedTuple):
    km: float
    minutes: int
    factor: float = 1.0
    estimated: bool = False


Roads = dict[tuple[int, int], Road]

STAY = Road(0.0, 0)
# Longer than any shift, so that nothing is ever planned over it.
NO_ROAD = Road(0.0, 100_000, estimated=True)


def straight_line_km(lat_a: float, lon_a: float, lat_b: float, lon_b: float) -> float:
    north = sin(radians(lat_b - lat_a) / 2) ** 2
    east = cos(radians(lat_a)) * cos(radians(lat_b)) * sin(radians(lon_b - lon_a) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * asin(min(1.0, sqrt(north + east)))


def _minutes_for(km: float) -> int:
    return round(60 * km / settings.BACKHAUL_SPEED_KMH)


def position_key(site: Site) -> str:
    return f"{site.lat},{site.lon}"


def has_moved(site: Site) -> bool:
    """Whether the router's legs and its verdict are about a place where the site no longer is."""
    return site.routed_as not in {"", position_key(site)}


class RoadTable:
    """The road between any two of some sites: an entered leg, else the router's, else an estimate.

    A leg stands for the way back too, unless that has its own from as good a source.
    """

    def __init__(self, sites: Mapping[int, Site], earlier: "RoadTable | None" = None) -> None:
        """The legs of an `earlier` table are used again if none has changed."""
        self._sites = sites
        moved = {pk for pk, site in sites.items() if has_moved(site)}
        legs = Leg.objects.filter(origin__in=sites, destination__in=sites)
        # Ids are never used twice, and an edit raises the revision.
        self._marks = set(sites), moved, legs.aggregate(Count("pk"), Max("pk"), Sum("revision"))
        self.stored: Roads = (
            earlier.stored if earlier and earlier._marks == self._marks else _read(legs, moved)
        )
        self._roads = dict(self.stored)

    def between(self, origin: int, destination: int) -> Road:
        road = self._roads.get((origin, destination))
        if road is None:
            road = self._roads[origin, destination] = self._estimate(origin, destination)
        return road

    def _estimate(self, origin: int, destination: int) -> Road:
        if origin == destination:
            return STAY
        a, b = self._sites[origin], self._sites[destination]
        if a.lat is None or a.lon is None or b.lat is None or b.lon is None:
            return NO_ROAD
        # Only the way in is barred, so that a truck that is there after all can still leave.
        if b.road_problem == Site.RoadProblem.UNREACHABLE and not has_moved(b):
            return NO_ROAD
        km = round(straight_line_km(a.lat, a.lon, b.lat, b.lon) * settings.BACKHAUL_DETOUR_FACTOR, 1)
        return Road(km, _minutes_for(km), estimated=True)


def _read(legs: QuerySet[Leg], moved: set[int]) -> Roads:
    entered: Roads = {}
    routed: Roads = {}
    for a, b, km, minutes, factor, source in legs.values_list(*_LEG_FIELDS):
        road = Road(km, _minutes_for(km) if minutes is None else minutes, factor)
        if source != "router":
            entered[a, b] = road
        elif a not in moved and b not in moved:
            routed[a, b] = road
    return _both_ways(routed) | _both_ways(entered)


def _both_ways(roads: Roads) -> Roads:
    return {(destination, origin): road for (origin, destination), road in roads.items()} | roads
