"""The planning problem as plain data. Mass is in kg, distance in km, time in minutes from the day's start.

Every field that format 2 adds has a default that gives the behaviour of format 1.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

Span = tuple[int, int]
"""From one minute until another, which is excluded."""


@dataclass(frozen=True, slots=True)
class Site:
    id: str
    kind: str = ""  # "depot", "supplier", "producer" or "customer"; in format 2 only a label
    name: str = ""
    lat: float | None = None
    lon: float | None = None
    service_min: int = 0
    opens_min: int = 0
    closes_min: int | None = None
    bays: int | None = None  # None means any number of trucks at once
    booked: tuple[Span, ...] = ()  # each takes a bay
    pauses: tuple[Span, ...] = ()  # no stop starts in one
    max_capacity_kg: int | None = None  # of the trucks that may stop here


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
    products: tuple[str, ...] | None = None  # None means all
    max_loads: int = 1  # hauls on board at once
    cost_per_tonne: float = 0.0
    driven_min: int = 0  # since the driver's last break


@dataclass(frozen=True, slots=True)
class Breaks:
    """Nobody drives more than `after_driving_min` without an idle spell of `minutes`."""

    after_driving_min: int
    minutes: int


@dataclass(frozen=True, slots=True)
class Stock:
    """A lot that may go to any demand for its product at another site."""

    producer: str  # its site, of any kind in format 2
    kg: int
    ready_min: int = 0
    id: str = ""
    product: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class _Terms:
    """What demands and orders share."""

    id: str = ""
    product: str = ""
    shortfall_per_tonne: float | None = None  # None means the problem's
    from_min: int = 0  # the window in which unloading starts
    due_min: int | None = None
    whole: bool = False  # in one haul or not at all


@dataclass(frozen=True, slots=True)
class Demand(_Terms):
    """A need that any stock of its product may meet."""

    depot: str  # its site, of any kind in format 2
    kg: int
    value_per_tonne: float = 0.0

    @property
    def destination(self) -> str:
        return self.depot


@dataclass(frozen=True, slots=True)
class Order(_Terms):
    """A need that names its source, and draws on no stock."""

    supplier: str  # the sites it goes from and to, of any kind in format 2
    producer: str
    kg: int
    value_per_tonne: float = 0.0
    ready_min: int = 0

    @property
    def destination(self) -> str:
        return self.producer


Need = Demand | Order


@dataclass(frozen=True, slots=True)
class Haul:
    """So many kg for one need from one source, on one truck.

    With no `need`, its two sites say what it is for. With no stop numbers, it is loaded after the haul
    before it is unloaded. With no minutes, its stops are as early as the rules allow.
    """

    origin: str
    destination: str
    kg: int
    need: str | None = None
    stock: str | None = None  # None for an order
    load_stop: int | None = None
    unload_stop: int | None = None
    # A time that slips is no change of route.
    load_min: int | None = field(default=None, compare=False)
    unload_min: int | None = field(default=None, compare=False)


Routes = Mapping[str, Sequence[Haul]]
"""Each truck's hauls in order of loading, by truck id. A truck that is left out has none."""


def stop_numbers(hauls: Sequence[Haul]) -> list[tuple[int, int]]:
    """For each haul of a route, the stops at which it is loaded and unloaded, counted from 0."""
    numbers, last = [], -1
    for haul in hauls:
        load = last + 1 if haul.load_stop is None else haul.load_stop
        last = load if load > last else last  # several times quicker than max
        unload = last + 1 if haul.unload_stop is None else haul.unload_stop
        last = unload if unload > last else last
        numbers.append((load, unload))
    return numbers


def changed_trucks(before: Routes, after: Routes) -> set[str]:
    """The trucks whose hauls or order of stops differ between two plans. Times do not count."""

    def duties(hauls: Sequence[Haul]) -> list[tuple[object, ...]]:
        return sorted(
            (*stops, haul.origin, haul.destination, haul.need or "", haul.stock or "", haul.kg)
            for haul, stops in zip(hauls, stop_numbers(hauls), strict=True)
        )

    pairs = ((truck, before.get(truck, ()), after.get(truck, ())) for truck in {*before, *after})
    return {truck for truck, old, new in pairs if old != new and duties(old) != duties(new)}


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


class Purpose(NamedTuple):
    """What a haul draws on, as positions in `Problem.needs` and `Problem.stocks`."""

    need: int
    stock: int | None  # None for an order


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
    min_haul_kg: int = 1
    breaks: Breaks | None = None
    least_format: int = 1  # 2 keeps a problem in format 2 even if format 1 could hold it

    @cached_property
    def format(self) -> int:
        """The file format that holds this problem. In 2, a plan names needs, stops and times."""
        return 2 if self.least_format == 2 or self._outgrows_format_1() else 1

    @cached_property
    def site_index(self) -> dict[str, int]:
        return {site.id: index for index, site in enumerate(self.sites)}

    @cached_property
    def charged_km(self) -> np.ndarray:
        """Distance weighted by the state of the road, which is what a leg is paid by."""
        km = np.asarray(self.km, dtype=float)
        return km if self.road_factor is None else km * self.road_factor

    @cached_property
    def needs(self) -> tuple[Need, ...]:
        return (*self.demands, *self.orders)

    @cached_property
    def lanes(self) -> dict[tuple[str, str], Lane]:
        """Every lane of a format-1 problem by its two sites. It grows as stocks × demands."""
        material = [Lane(order.supplier, order.producer, order, None) for order in self.orders]
        goods = [Lane(s.producer, d.depot, d, s) for s in self.stocks for d in self.demands]
        return {(lane.origin, lane.destination): lane for lane in material + goods}

    @cached_property
    def need_ids(self) -> tuple[str, ...]:
        """In the order of `needs`. A record with no id is named after its position."""
        return tuple(need.id or f"needs[{index}]" for index, need in enumerate(self.needs))

    @cached_property
    def stock_ids(self) -> tuple[str, ...]:
        return tuple(stock.id or f"stocks[{index}]" for index, stock in enumerate(self.stocks))

    def site(self, site_id: str) -> Site:
        return self.sites[self.site_index[site_id]]

    def loss_per_kg(self, need: Need) -> float:
        """What each unserved kg of a need adds to the objective."""
        own = need.shortfall_per_tonne
        return (need.value_per_tonne + (self.shortfall_per_tonne if own is None else own)) / 1000

    def least_haul_kg(self, need: Need) -> int:
        return max(need.kg if need.whole else min(self.min_haul_kg, need.kg), 1)

    def purpose_of(self, haul: Haul) -> Purpose | None:
        """None if no such need or stock exists, or if they do not fit each other and the haul's sites."""
        needs, stocks = self._positions
        ends = haul.origin, haul.destination
        position = (
            needs.get(ends, needs.get((haul.destination,))) if haul.need is None else needs.get(haul.need)
        )
        if position is None or haul.origin == haul.destination:
            return None
        need = self.needs[position]
        if isinstance(need, Order):
            fits = haul.stock is None and (need.supplier, need.producer) == ends
            return Purpose(position, None) if fits else None
        lot = stocks.get((haul.origin, need.product) if haul.need is haul.stock is None else haul.stock)
        if lot is None or self.stocks[lot].product != need.product:
            return None
        return Purpose(position, lot) if (self.stocks[lot].producer, need.depot) == ends else None

    @cached_property
    def _positions(self) -> tuple[dict[object, int], dict[object, int]]:
        """Needs and stocks by id, and the first of each by where it is."""
        needs: dict[object, int] = {name: index for index, name in enumerate(self.need_ids)}
        stocks: dict[object, int] = {name: index for index, name in enumerate(self.stock_ids)}
        for index, need in enumerate(self.needs):
            needs.setdefault(_sites_of(need), index)
        for index, stock in enumerate(self.stocks):
            stocks.setdefault((stock.producer, stock.product), index)
        return needs, stocks

    def _outgrows_format_1(self) -> bool:
        return (
            self.min_haul_kg > 1
            or self.breaks is not None
            or len({*map(_sites_of, self.needs)}) < len(self.needs)
            or len({stock.producer for stock in self.stocks}) < len(self.stocks)
            or any(stock.id or stock.product for stock in self.stocks)
            or any(n.id or n.product or n.from_min or n.whole for n in self.needs)
            or any((n.shortfall_per_tonne, n.due_min) != (None, None) for n in self.needs)
            or any(s.booked or s.pauses or (s.bays, s.max_capacity_kg) != (None, None) for s in self.sites)
            or any(s.kind in ("", "customer") for s in self.sites)
            or any(t.products is not None or t.max_loads != 1 for t in self.trucks)
            or any(t.cost_per_tonne or t.driven_min for t in self.trucks)
        )


def _sites_of(need: Need) -> tuple[str, ...]:
    return (need.supplier, need.producer) if isinstance(need, Order) else (need.depot,)
