"""Loads, the quantities that they draw on, and the trucks that take them."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace

from benchmarks.optimizer.peers.linear import Linear
from optimizer import Demand, Haul, Order, Problem, Site, Truck

NEVER_MIN = 10**6


@dataclass(frozen=True)
class Load:
    """So many kg for one need from one source, not yet on any truck."""

    need: Demand | Order
    need_id: str
    stock_id: str | None
    origin: Site
    destination: Site
    ready_min: int
    kg: int

    @property
    def loading(self) -> tuple[int, int]:
        """The first and last minute at which it may start, pauses apart."""
        return max(self.origin.opens_min, self.ready_min), or_never(self.origin.closes_min)

    @property
    def unloading(self) -> tuple[int, int]:
        site, need = self.destination, self.need
        return max(site.opens_min, need.from_min), min(or_never(site.closes_min), or_never(need.due_min))

    def leg(self, problem: Problem) -> tuple[int, int]:
        return problem.site_index[self.origin.id], problem.site_index[self.destination.id]

    def haul(self, problem: Problem, stops: tuple[int, int] | None = None) -> Haul:
        haul = Haul(self.origin.id, self.destination.id, self.kg)
        if problem.format == 1:
            return haul
        load_stop, unload_stop = stops or (None, None)
        return replace(
            haul, need=self.need_id, stock=self.stock_id, load_stop=load_stop, unload_stop=unload_stop
        )

    def admits(self, truck: Truck) -> bool:
        """Whether the truck may carry this product and stop at both ends."""
        limits = (self.origin.max_capacity_kg, self.destination.max_capacity_kg)
        carries = truck.products is None or self.need.product in truck.products
        return carries and all(limit is None or truck.capacity_kg <= limit for limit in limits)


def or_never(minute: int | None) -> int:
    return NEVER_MIN if minute is None else min(minute, NEVER_MIN)


def all_lanes(problem: Problem) -> Iterator[Load]:
    """As much of each need as each source could give."""
    for need_id, need in zip(problem.need_ids, problem.needs, strict=True):
        destination = problem.site(need.destination)
        if isinstance(need, Order):
            yield Load(need, need_id, None, problem.site(need.supplier), destination, need.ready_min, need.kg)
            continue
        for stock_id, stock in zip(problem.stock_ids, problem.stocks, strict=True):
            if stock.product == need.product and stock.producer != need.depot:
                origin, kg = problem.site(stock.producer), min(need.kg, stock.kg)
                yield Load(need, need_id, stock_id, origin, destination, stock.ready_min, kg)


def like_trucks(problem: Problem) -> list[list[Truck]]:
    groups = defaultdict(list)
    for truck in problem.trucks:
        if truck.available_min <= or_never(truck.shift_end_min):
            groups[replace(truck, id="")].append(truck)
    return list(groups.values())


def limit_quantities(problem: Problem, model: Linear, loads: dict[int, Load], unit_kg: int = 1) -> None:
    """Keep the variables that weigh these loads within every need and stock."""
    needs: defaultdict[str, dict[int, int]] = defaultdict(dict)
    stocks: defaultdict[str | None, dict[int, int]] = defaultdict(dict)
    for variable, load in loads.items():
        needs[load.need_id][variable] = stocks[load.stock_id][variable] = 1
    for need_id, need in zip(problem.need_ids, problem.needs, strict=True):
        model.limit(needs[need_id], need.kg // unit_kg)
    for stock_id, stock in zip(problem.stock_ids, problem.stocks, strict=True):
        model.limit(stocks[stock_id], stock.kg // unit_kg)


def cost_per_kg(problem: Problem, truck: Truck, load: Load, km: float) -> float:
    """What one more kg adds to the objective, if it rides this far. Negative where it pays."""
    per_tonne = km * truck.efficiency * truck.cost_per_tonne_km + truck.cost_per_tonne
    return per_tonne / 1000 - problem.loss_per_kg(load.need)
