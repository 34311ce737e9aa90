from collections.abc import Iterable, Mapping
from math import asin, cos, radians, sin, sqrt
from typing import Any, NamedTuple

import numpy as np
from django.conf import settings
from django.db.models import Count, Max, QuerySet, Sum

from dispatch.models import Leg, Site

EARTH_RADIUS_KM = 6371.0088
_LEG_FIELDS = ("origin", "destination", "km", "minutes", "road_factor")


class Road(NamedTuple):
    km: float
    minutes: int
    factor: float = 1.0
    estimated: bool = False


class Matrices(NamedTuple):
    """The fields of `Road` for many pairs, from row to column."""

    km: np.ndarray
    minutes: np.ndarray
    factor: np.ndarray
    estimated: np.ndarray

    def put(self, where: Any, values: Iterable[Any]) -> None:
        for matrix, value in zip(self, values, strict=True):
            matrix[where] = value


class _Place(NamedTuple):
    """All that a site's roads depend on, apart from its legs."""

    lat: float | None
    lon: float | None
    has_moved: bool
    is_unreachable: bool


STAY = Road(0.0, 0)
# Longer than any shift, so that nothing is ever planned over it.
NO_ROAD = Road(0.0, 100_000, estimated=True)


def straight_line_km(lat_a: float, lon_a: float, lat_b: float, lon_b: float) -> float:
    north = sin(radians(lat_b - lat_a) / 2) ** 2
    east = cos(radians(lat_a)) * cos(radians(lat_b)) * sin(radians(lon_b - lon_a) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * asin(min(1.0, sqrt(north + east)))


def _minutes_for(km: np.ndarray) -> np.ndarray:
    return np.rint(60 * km / float(settings.BACKHAUL_SPEED_KMH)).astype(np.int64)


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
        """The roads of an `earlier` table are used again if it has these sites, and nothing has changed."""
        self._places = {pk: _place(site) for pk, site in sites.items()}
        # Ids are never used twice, and an edit raises the revision. Picking out these sites' legs is slower.
        self._marks = Leg.objects.aggregate(Count("pk"), Max("pk"), Sum("revision"))
        if earlier and earlier._marks == self._marks and self._places.items() <= earlier._places.items():
            self._places = earlier._places
            self._matrices: Matrices = earlier._matrices
        else:
            self._matrices = _read(self._places)
        self._index = {pk: index for index, pk in enumerate(self._places)}
        self._roads: dict[tuple[int, int], Road] = {}

    def between(self, origin: int, destination: int) -> Road:
        road = self._roads.get((origin, destination))
        if road is None:
            pair = self._index[origin], self._index[destination]
            road = self._roads[origin, destination] = Road(*(matrix.item(pair) for matrix in self._matrices))
        return road

    def among(self, sites: Iterable[int]) -> Matrices:
        """A copy, in the order of `sites`."""
        order = np.array([self._index[pk] for pk in sites], dtype=int)
        return Matrices(*(matrix.take(order, 0).take(order, 1) for matrix in self._matrices))

    def is_like(self, other: "RoadTable") -> bool:
        return (self._marks, self._places) == (other._marks, other._places)


def _place(site: Site) -> _Place:
    moved = has_moved(site)
    return _Place(site.lat, site.lon, moved, site.road_problem == Site.RoadProblem.UNREACHABLE and not moved)


def _read(places: Mapping[int, _Place]) -> Matrices:
    roads = _estimates(list(places.values()))
    unmoved = [pk for pk, place in places.items() if not place.has_moved]
    for source, sites in (Leg.Source.ROUTER, unmoved), (Leg.Source.ENTERED, list(places)):
        _lay(roads, list(places), Leg.objects.filter(source=source, origin__in=sites), sites)
    roads.put(np.diag_indices(len(places)), STAY)
    return roads


def _estimates(places: list[_Place]) -> Matrices:
    """`straight_line_km` for every pair, with the detour."""
    lat, lon = np.radians(np.array([place[:2] for place in places], dtype=float).reshape(-1, 2)).T
    north = np.sin((lat - lat[:, None]) / 2) ** 2
    east = np.outer(np.cos(lat), np.cos(lat)) * np.sin((lon - lon[:, None]) / 2) ** 2
    straight = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(1.0, np.sqrt(north + east)))
    km = np.nan_to_num(straight * settings.BACKHAUL_DETOUR_FACTOR).round(1)
    roads = Matrices(km, _minutes_for(km), np.ones_like(km), np.ones_like(km, dtype=bool))
    # Only the way in is barred, so that a truck that is there after all can still leave.
    barred = np.array([place.is_unreachable for place in places], dtype=bool)
    roads.put(np.isnan(straight) | barred, NO_ROAD)
    return roads


def _lay(roads: Matrices, order: list[int], legs: QuerySet[Leg], ends: list[int]) -> None:
    """Write the legs that lead to `ends` over what is there. The database is slow to filter on both sites."""
    rows = np.array(list(legs.values_list(*_LEG_FIELDS)), dtype=float).reshape(-1, len(_LEG_FIELDS))
    origin, destination, km, minutes, factor = rows[np.isin(rows[:, 1], ends)].T
    by_id = np.argsort(order)
    a, b = (by_id[np.searchsorted(order, ids, sorter=by_id)] for ids in (origin, destination))
    values = km, np.where(np.isnan(minutes), _minutes_for(km), minutes), factor, False
    roads.put((b, a), values)
    roads.put((a, b), values)
