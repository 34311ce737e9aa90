from collections.abc import Mapping
from math import asin, cos, radians, sin, sqrt
from typing import NamedTuple

from django.conf import settings

from dispatch.models import Leg, Site

EARTH_RADIUS_KM = 6371.0088


class Road(NamedTuple):
    km: float
    minutes: int
    factor: float = 1.0
    estimated: bool = False


STAY = Road(0.0, 0)
# Longer than any shift, so that nothing is ever planned over it.
NO_ROAD = Road(0.0, 100_000, estimated=True)


def straight_line_km(lat_a: float, lon_a: float, lat_b: float, lon_b: float) -> float:
    north = sin(radians(lat_b - lat_a) / 2) ** 2
    east = cos(radians(lat_a)) * cos(radians(lat_b)) * sin(radians(lon_b - lon_a) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * asin(min(1.0, sqrt(north + east)))


def _minutes_for(km: float) -> int:
    return round(60 * km / settings.BACKHAUL_SPEED_KMH)


class RoadTable:
    """The road between any two of some sites: the stored leg, else the one back, else an estimate."""

    def __init__(self, sites: Mapping[int, Site]) -> None:
        self._sites = sites
        legs = Leg.objects.filter(origin__in=sites, destination__in=sites)
        rows = legs.values_list("origin", "destination", "km", "minutes", "road_factor")
        stored = {
            (origin, destination): Road(km, _minutes_for(km) if minutes is None else minutes, factor)
            for origin, destination, km, minutes, factor in rows
        }
        self._roads = {(destination, origin): road for (origin, destination), road in stored.items()} | stored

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
        km = round(straight_line_km(a.lat, a.lon, b.lat, b.lon) * settings.BACKHAUL_DETOUR_FACTOR, 1)
        return Road(km, _minutes_for(km), estimated=True)
