"""Translate between a problem's hauls and the kernels' routes."""

from collections.abc import Sequence

import numpy as np

from optimizer.engine.tabulation import tabulate
from optimizer.kernels.entries import ENTRY, read_entries, write_entries
from optimizer.kernels.routes import new_routes
from optimizer.kernels.tables import NEVER, Tables
from optimizer.model import Haul, Order, Problem, Routes, Truck, stop_numbers

Entry = tuple[int, int, int, int, int, bool]


class Encoding:
    """Trucks are reordered so that like ones are neighbours, and stocks so that a product's are together."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.trucks = sorted(problem.trucks, key=self._likeness)
        self._stocks = sorted(range(len(problem.stocks)), key=lambda stock: problem.stocks[stock].product)
        self._quantity_of_stock = {
            stock: index for index, stock in enumerate(self._stocks, len(problem.needs))
        }
        self.tables = tabulate(problem, self.trucks, [problem.stocks[stock] for stock in self._stocks])

    def encode(self, routes: Routes) -> np.ndarray:
        """Routes less the hauls that mean nothing here. `is_kept` marks those that lost none."""
        lists = [self._entries(index, routes.get(truck.id, ())) for index, truck in enumerate(self.trucks)]
        encoded = routes_of(self.tables, np.array([entry for entries in lists for entry in entries], ENTRY))
        encoded["is_kept"][:-1] = [
            len(entries) == 2 * len(routes.get(truck.id, ()))
            for entries, truck in zip(lists, self.trucks, strict=True)
        ]
        return encoded

    def decode(self, entries: np.ndarray) -> dict[str, tuple[Haul, ...]]:
        """Name the hauls of each working truck, in the problem's order of trucks."""
        first_entry = np.searchsorted(entries["truck"], entries["truck"])
        stops = np.cumsum(~entries["joins"])
        rows, stop = entries.tolist(), (stops - stops[first_entry]).tolist()
        hauls: dict[str, dict[tuple[int, ...], Haul]] = {}
        for load, (truck, stock, kg, mate, load_min, _) in enumerate(rows):
            if mate > 0:
                _, need, _, _, unload_min, _ = rows[load + mate]
                route, key = (
                    hauls.setdefault(self.trucks[truck].id, {}),
                    (stop[load], stop[load + mate], need, stock),
                )
                kg += route[key].kg if key in route else 0
                route[key] = self._haul(need, stock, kg, key[0], key[1], load_min, unload_min)
        return {
            truck.id: tuple(haul for _, haul in sorted(hauls[truck.id].items()))
            for truck in self.problem.trucks
            if truck.id in hauls
        }

    def _haul(self, need: int, stock: int, kg: int, *stops_and_times: int) -> Haul:
        problem, lot = self.problem, stock - len(self.problem.needs)
        wanted = problem.needs[need]
        if isinstance(wanted, Order):
            origin, stock_id = wanted.supplier, None
        else:
            origin, stock_id = (
                problem.stocks[self._stocks[lot]].producer,
                problem.stock_ids[self._stocks[lot]],
            )
        if problem.format == 1:
            return Haul(origin, wanted.destination, kg)
        return Haul(origin, wanted.destination, kg, problem.need_ids[need], stock_id, *stops_and_times)

    def _entries(self, truck: int, hauls: Sequence[Haul]) -> list[Entry]:
        # Each has its stop, kind, haul, quantity, kg and minute.
        events: list[tuple[int, int, int, int, int, int | None]] = []
        for number, (haul, (load, unload)) in enumerate(zip(hauls, stop_numbers(hauls), strict=True)):
            purpose = self.problem.purpose_of(haul)
            if purpose and load < unload and haul.kg >= 1 and len(events) < 2 * self.tables.max_hauls:
                need, kg = purpose.need, int(min(haul.kg, 2**60))
                if purpose.stock is None:
                    stock = int(self.tables.quantities["first_source"][need])
                else:
                    stock = self._quantity_of_stock[purpose.stock]
                events += [
                    (load, 1, number, stock, kg, haul.load_min),
                    (unload, -1, number, need, kg, haul.unload_min),
                ]
        events.sort()
        position = {(number, kind): place for place, (_, kind, number, *_) in enumerate(events)}
        return [
            (truck, quantity, kg, position[number, -kind] - place, min(max(minute or 0, 0), NEVER), False)
            for place, (_, kind, number, quantity, kg, minute) in enumerate(events)
        ]

    def _likeness(self, truck: Truck) -> tuple[float, ...]:
        index = self.problem.site_index
        return (
            index[truck.home],
            index[truck.start or truck.home],
            NEVER if truck.shift_end_min is None else truck.shift_end_min,
            truck.capacity_kg,
            truck.available_min,
            truck.efficiency * truck.cost_per_km,
            truck.efficiency * truck.cost_per_tonne_km,
            truck.wage,
        )


def routes_of(tables: Tables, entries: np.ndarray) -> np.ndarray:
    routes = new_routes(len(tables.trucks), tables.max_hauls)
    read_entries(tables, entries, routes)
    return routes


def entries_in(routes: np.ndarray) -> np.ndarray:
    entries = np.zeros((routes["end"][:-1] - 1).sum(), ENTRY)
    write_entries(routes, entries)
    return entries
