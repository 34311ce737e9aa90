"""The planning problem as plain data. Mass is in kg, distance in km, time in minutes from the day's start."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True, slots=True)
class Site:
    id: str
    kind: str  # "depot", "supplier" or "producer"
    name: str = ""
    lat: float | None = None
    lon: float | None = None
    service_min: int = 0
    opens_min: int = 0
    closes_min: int | None = None


@dataclass(frozen=True, slots=True)
class Truck:
    id: str
    home: str
    capacity_kg: int
    cost_per_km: float
    cost_per_tonne_km: float
    efficiency: float = 1.0
    wage: float = 0.0
    start: str | None = None  # None means at home
    available_min: int = 0
    shift_end_min: int | None = None


@dataclass(frozen=True, slots=True)
class Stock:
    """Goods that a producer can send to any depot."""

    producer: str
    kg: int
    ready_min: int = 0


@dataclass(frozen=True, slots=True)
class Demand:
    """Goods that a depot wants, from any producer."""

    depot: str
    kg: int
    value_per_tonne: float = 0.0


@dataclass(frozen=True, slots=True)
class Order:
    """Material that a producer wants from one supplier."""

    supplier: str
    producer: str
    kg: int
    value_per_tonne: float = 0.0
    ready_min: int = 0


@dataclass(frozen=True, slots=True)
class Haul:
    """One load on one truck."""

    origin: str
    destination: str
    kg: int


Routes = Mapping[str, Sequence[Haul]]
"""Each truck's hauls in order, by truck id. A truck that is left out has none."""


def changed_trucks(before: Routes, after: Routes) -> set[str]:
    """The trucks whose hauls differ between two plans, in lanes or in kg."""
    return {truck for truck in {*before, *after} if [*before.get(truck, ())] != [*after.get(truck, ())]}


@dataclass(frozen=True, slots=True)
class Lane:
    """A pair of sites that a haul may join, with the quantities it draws on."""

    origin: str
    destination: str
    need: Demand | Order
    stock: Stock | None  # None for material

    @property
    def ready_min(self) -> int:
        source = self.stock or self.need
        return 0 if isinstance(source, Demand) else source.ready_min

    @property
    def most_kg(self) -> int:
        return min(self.need.kg, self.stock.kg) if self.stock else self.need.kg


@dataclass(frozen=True, eq=False)
class Problem:
    """A day, or the rest of one. The matrices run from row to column, in the order of `sites`.

    The constructor trusts its arguments; `parse_problem` is the way in for anything unchecked.
    """

    sites: tuple[Site, ...]
    km: np.ndarray
    minutes: np.ndarray
    trucks: tuple[Truck, ...]
    shortfall_per_tonne: float
    stocks: tuple[Stock, ...] = ()
    demands: tuple[Demand, ...] = ()
    orders: tuple[Order, ...] = ()
    road_factor: np.ndarray | None = None
    one_trip: bool = False
    name: str = ""

    @cached_property
    def site_index(self) -> dict[str, int]:
        return {site.id: index for index, site in enumerate(self.sites)}

    @cached_property
    def charged_km(self) -> np.ndarray:
        """Distance weighted by the state of the road, which is what a leg is paid by."""
        km = np.asarray(self.km, dtype=float)
        return km if self.road_factor is None else km * self.road_factor

    @cached_property
    def lanes(self) -> dict[tuple[str, str], Lane]:
        """Every lane by its origin and destination: material first, then goods."""
        material = [Lane(order.supplier, order.producer, order, None) for order in self.orders]
        goods = [Lane(s.producer, d.depot, d, s) for s in self.stocks for d in self.demands]
        return {(lane.origin, lane.destination): lane for lane in material + goods}

    @property
    def needs(self) -> tuple[Demand | Order, ...]:
        return (*self.demands, *self.orders)

    def site(self, site_id: str) -> Site:
        return self.sites[self.site_index[site_id]]

    def loss_per_kg(self, need: Demand | Order) -> float:
        """What each unserved kg of a need adds to the objective."""
        return (need.value_per_tonne + self.shortfall_per_tonne) / 1000
