from collections.abc import Collection
from copy import copy
from typing import NamedTuple, TypeVar
from uuid import UUID

from dispatch.live.memory import Memory
from dispatch.models import Day, Demand, Order, Quantity, Site, SiteHours, Stock
from dispatch.models.base import MAX_MINUTE
from dispatch.roads.table import RoadTable

# Stands for "never" in closing times and shift ends.
END_OF_TIME = MAX_MINUTE

Row = TypeVar("Row", bound=Quantity)

_road_tables: Memory[RoadTable] = Memory()


class Hours(NamedTuple):
    opens_min: int
    closes_min: int


class Network:
    """Everything about a day that is not a truck: sites, hours, roads and the stated quantities."""

    def __init__(self, day: Day, other_sites: Collection[int]) -> None:
        self.day = day
        self.stocks = {row.producer_id: row for row in Stock.objects.filter(day=day).order_by("pk")}
        self.demands = {row.depot_id: row for row in Demand.objects.filter(day=day).order_by("pk")}
        self.orders = {
            (o.supplier_id, o.producer_id): o for o in Order.objects.filter(day=day).order_by("pk")
        }
        self._other_sites = set(other_sites)
        used = {*other_sites, *self.stocks, *self.demands, *(site for lane in self.orders for site in lane)}
        self.sites = {site.pk: site for site in Site.objects.filter(pk__in=used).order_by("pk")}
        self._suppliers = {pk for pk, site in self.sites.items() if site.kind == Site.Kind.SUPPLIER}
        self.roads = RoadTable(self.sites, _road_tables.of(day))
        _road_tables.keep(day, self.roads)
        special = {row.site_id: row for row in SiteHours.objects.filter(day=day)}
        self.hours = {pk: self._hours(site, special.get(pk)) for pk, site in self.sites.items()}
        self._ready: dict[tuple[int, int], int] = {}

    def with_totals(self, rows: Collection[Quantity]) -> "Network":
        """A copy in which these rows have their `kg`. Stating a total also confirms it."""
        totals = {row: row.kg for row in rows}

        def restated(row: Row) -> Row:
            if row in totals:
                row = copy(row)
                row.kg = totals[row]
                if isinstance(row, Stock | Order):
                    row.suspended = False
            return row

        other = copy(self)
        other.stocks = {key: restated(row) for key, row in self.stocks.items()}
        other.demands = {key: restated(row) for key, row in self.demands.items()}
        other.orders = {key: restated(row) for key, row in self.orders.items()}
        return other

    def is_for(self, other_sites: set[int]) -> bool:
        return self._other_sites == other_sites

    def is_like(self, other: "Network") -> bool:
        """Whether only quantities differ, so that every route has the same times and costs on both."""
        return self is other or (
            self.roads.is_like(other.roads)
            and self._apart_from_quantities() == other._apart_from_quantities()
        )

    def _apart_from_quantities(self) -> tuple[object, ...]:
        sources: list[Stock | Order] = [*self.stocks.values(), *self.orders.values()]
        ready = [(row.producer_id, getattr(row, "supplier_id", None), row.ready_min) for row in sources]
        return [(pk, site.revision) for pk, site in self.sites.items()], self.hours, ready

    def is_supplier(self, site: int) -> bool:
        return site in self._suppliers

    def source_of(self, origin: int, destination: int) -> Stock | Order | None:
        """The row that a haul between two sites draws on."""
        return self.orders.get((origin, destination)) if self.is_supplier(origin) else self.stocks.get(origin)

    def ready_min(self, origin: int, destination: int) -> int:
        if (origin, destination) not in self._ready:
            source = self.source_of(origin, destination)
            self._ready[origin, destination] = self.day.elapsed(source.ready_min or 0) if source else 0
        return self._ready[origin, destination]

    def lane_name(self, origin: int, destination: int) -> str:
        return f"{self.sites[origin]} → {self.sites[destination]}"

    def _hours(self, site: Site, special: SiteHours | None) -> Hours:
        if special and special.closed:
            return Hours(1, 0)
        opens = special.opens_min if special and special.opens_min is not None else site.opens_min
        closes = special.closes_min if special and special.closes_min is not None else site.closes_min
        return Hours(
            self.day.elapsed(opens or 0), END_OF_TIME if closes is None else self.day.elapsed(closes)
        )


MOST_REMEMBERED = 8
_remembered: dict[UUID, Network] = {}


def remembered_network(day: Day, stamp: UUID | None, sites: set[int]) -> Network:
    """A network changes far less often than drivers tap, so a process reads it once for each stamp."""
    known = _remembered.get(stamp) if stamp else None
    if known and sites <= known.sites.keys():
        return known
    network = Network(day, sites.union(known.sites) if known else sites)
    if stamp:
        if len(_remembered) >= MOST_REMEMBERED:
            _remembered.clear()
        _remembered[stamp] = network
    return network
