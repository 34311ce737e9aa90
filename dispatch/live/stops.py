"""Hauls, stops and their ids.

An id says what it names: haul "3-7-2" is this truck's second from site 3 to site 7 today, and
"3-7-2.unload.7" is its unloading. So ids are the same in every plan, and a report made on an old route
needs nothing but its id to be understood.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from enum import StrEnum
from functools import lru_cache
from itertools import count
from typing import NamedTuple


class Haul(NamedTuple):
    origin: int
    destination: int
    kg: int


# An origin and a destination.
Lane = tuple[int, int]
Hauls = tuple[Haul, ...]
# The hauls that each truck has yet to load, by shift id.
Routes = Mapping[int, Hauls]


class Action(StrEnum):
    LOAD = "load"
    UNLOAD = "unload"
    # Nothing to do there: the way home, or a pickup that was cancelled while the truck drove to it.
    GO = "go"


class Stop(NamedTuple):
    haul: str
    action: Action
    site: int
    kg: int = 0

    @property
    def id(self) -> str:
        return f"{self.haul}.{self.action}.{self.site}"

    @classmethod
    @lru_cache(maxsize=2**15)
    def parse(cls, stop_id: str, kg: int = 0) -> "Stop":
        haul, action, site = stop_id.split(".")
        return cls(haul, Action(action), int(site), kg)

    @classmethod
    def going_to(cls, site: int) -> "Stop":
        return cls("0", Action.GO, site)


@lru_cache(maxsize=2**15)
def lane_of(haul_id: str) -> tuple[int, int]:
    origin, destination, _ = haul_id.split("-")
    return int(origin), int(destination)


def kg_by_lane(hauls: Iterable[Haul]) -> dict[Lane, int]:
    totals: defaultdict[Lane, int] = defaultdict(int)
    for origin, destination, kg in hauls:
        totals[origin, destination] += kg
    return totals


def unused_haul_id(origin: int, destination: int, used: Collection[str]) -> str:
    return next(name for n in count(1) if (name := f"{origin}-{destination}-{n}") not in used)


def stops_of(hauls: Iterable[Haul], loaded: Collection[str]) -> Iterator[Stop]:
    """The two stops of each haul, for a truck that has already loaded the hauls named in `loaded`."""
    used = set(loaded)
    for origin, destination, kg in hauls:
        name = unused_haul_id(origin, destination, used)
        used.add(name)
        yield Stop(name, Action.LOAD, origin, kg)
        yield Stop(name, Action.UNLOAD, destination, kg)


def to_json(stops: Iterable[Stop]) -> list[list[str | int]]:
    return [[stop.id, stop.kg] for stop in stops]
