"""What is left of each stock, demand and order: the stated totals less the loads."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from dispatch.live.network import Network
from dispatch.live.stops import Haul, Lane, kg_by_lane
from dispatch.models import Demand, Load, Order, Stock

# A demand is (None, depot), an order is (supplier, producer) and a stock is (None, producer).
Key = tuple[int | None, int]


def key_of(row: Stock | Demand | Order) -> Key:
    if isinstance(row, Order):
        return row.supplier_id, row.producer_id
    return None, row.producer_id if isinstance(row, Stock) else row.depot_id


def source_key(network: Network, origin: int, destination: int) -> Key:
    return (origin, destination) if network.is_supplier(origin) else (None, origin)


def need_key(network: Network, origin: int, destination: int) -> Key:
    return origin if network.is_supplier(origin) else None, destination


class Ledger:
    def __init__(self, network: Network, loads: Iterable[Load]) -> None:
        self.network = network
        self.taken: Counter[Key] = Counter()
        self.on_board: Counter[Key] = Counter()
        self.delivered: Counter[Key] = Counter()
        for load in loads:
            self._enter(load)

    def _enter(self, load: Load) -> None:
        if load.status == Load.Status.HANDED_OVER:
            return
        source = source_key(self.network, load.origin_id, load.loaded_for_id)
        self.taken[source] += load.loaded_kg
        if load.destination_id == load.origin_id:
            self.taken[source] -= min(load.unloaded_kg, load.loaded_kg)
            return
        need = need_key(self.network, load.origin_id, load.destination_id)
        self.delivered[need] += load.unloaded_kg
        if load.status == Load.Status.ON_BOARD:
            self.on_board[need] += load.loaded_kg

    def needs(self) -> Iterator[Demand | Order]:
        yield from self.network.demands.values()
        yield from self.network.orders.values()

    def left_kg(self, source: Stock | Order) -> int:
        """What can still be loaded from a stock, or at the supplier of an order."""
        if source.suspended:
            return 0
        if isinstance(source, Stock):
            return max(0, source.total_kg - self.taken[key_of(source)])
        if source.available_kg is None:
            return source.total_kg
        return max(0, source.available_kg - self.taken[key_of(source)])

    def open_kg(self, need: Demand | Order) -> int:
        """What is wanted and neither delivered nor on its way."""
        key = key_of(need)
        return max(0, need.total_kg - self.delivered[key] - self.on_board[key])

    def excess_kg(self) -> dict[Key, int]:
        """What is delivered or on its way beyond what is wanted. It earns nothing."""
        wanted = Counter({key_of(need): need.total_kg for need in self.needs()})
        return dict(self.delivered + self.on_board - wanted)

    def pool(self) -> "Pool":
        sources: list[Stock | Order] = [*self.network.stocks.values(), *self.network.orders.values()]
        return Pool(
            self.network,
            Counter({key_of(source): self.left_kg(source) for source in sources}),
            Counter({key_of(need): self.open_kg(need) for need in self.needs()}),
        )


@dataclass
class Pool:
    """What is still free to plan. Each haul that is taken makes it smaller."""

    network: Network
    sources: Counter[Key]
    needs: Counter[Key]

    def room_kg(self, origin: int, destination: int) -> int:
        return max(0, self._margin_kg(origin, destination))

    def overdrawn_lanes(self, hauls: Iterable[Haul]) -> set[Lane]:
        """The lanes whose source or need would run out, if all these hauls were taken."""
        rest = Pool(self.network, self.sources.copy(), self.needs.copy())
        lanes = kg_by_lane(hauls)
        for lane, kg in lanes.items():
            rest.take(Haul(*lane, kg))
        return {lane for lane in lanes if rest._margin_kg(*lane) < 0}

    def _margin_kg(self, origin: int, destination: int) -> int:
        source = self.sources[source_key(self.network, origin, destination)]
        return min(source, self.needs[need_key(self.network, origin, destination)])

    def take(self, haul: Haul) -> None:
        self.sources[source_key(self.network, haul.origin, haul.destination)] -= haul.kg
        self.needs[need_key(self.network, haul.origin, haul.destination)] -= haul.kg
