"""The exact optimum of a tiny problem, by trying every route, every load and every start minute.

It shares nothing with the search or the evaluator. Every shift must end, and every stop must take time.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations, combinations_with_replacement, product
from operator import le
from typing import NamedTuple

from optimizer import Haul, Order, Problem, Routes, Truck, changed_trucks
from tests.optimizer.timetables import Call, Timetables, share_bays


class Source(NamedTuple):
    """One way to serve a need."""

    origin: int
    destination: int
    need: int
    stock: int | None
    ready_min: int


class Load(NamedTuple):
    source: Source
    kg: int
    load_stop: int


class Route(NamedTuple):
    cost: float
    calls: tuple[Call, ...]
    moved: tuple[int, ...]  # kg for each need, then from each stock
    on_board: tuple[Load, ...] = ()
    delivered: tuple[tuple[Load, int], ...] = ()  # each with its stop


def optimum(problem: Problem, start: Routes | None = None, change_cost: float = 0.0) -> float:
    """The least objective, counting `change_cost` for each truck that differs from `start`."""
    return best_plan(problem, start, change_cost)[0]


def best_plan(
    problem: Problem, start: Routes | None = None, change_cost: float = 0.0
) -> tuple[float, Routes]:
    fleet = [_Explorer(problem, truck) for truck in problem.trucks]
    menus = [truck.menu(start, change_cost) for truck in fleet]
    best, plan = math.inf, {}
    for least, loss, choices in sorted(_divisions(problem, menus), key=lambda division: division[0]):
        if least >= best:
            break
        for routes in product(*choices):
            objective = loss + sum(route.cost for route in routes)
            if objective < best and (timed := _timed(problem, fleet, routes)) is not None:
                best, plan = objective, timed
    return best, plan


def _divisions(problem: Problem, menus: list[dict]) -> Iterator[tuple[float, float, list[list[Route]]]]:
    """Each way to divide the kg among the trucks: its least objective, its loss, and each truck's routes."""
    limits, rates = _limits(problem), [problem.loss_per_kg(need) for need in problem.needs]
    for shares in product(*menus):
        moved = [*map(sum, zip([0] * len(limits), *shares, strict=True))]
        if all(map(le, moved, limits)):
            loss = sum(rate * (limit - kg) for rate, limit, kg in zip(rates, limits, moved, strict=False))
            choices = [menu[share] for menu, share in zip(menus, shares, strict=True)]
            yield loss + sum(routes[0].cost for routes in choices), loss, choices


def _limits(problem: Problem) -> list[int]:
    return [record.kg for record in (*problem.needs, *problem.stocks)]


def _timed(problem: Problem, fleet: list["_Explorer"], routes: tuple[Route, ...]) -> Routes | None:
    working = [(truck, route) for truck, route in zip(fleet, routes, strict=True) if route.calls]
    starts = share_bays(problem, [truck.timetables.complete(route.calls) for truck, route in working])
    if starts is None:
        return None
    return {
        truck.truck.id: tuple(
            replace(haul, load_min=minutes[haul.load_stop], unload_min=minutes[haul.unload_stop])
            for haul in _hauls(problem, route)
        )
        for (truck, route), minutes in zip(working, starts, strict=True)
    }


def _hauls(problem: Problem, route: Route) -> Iterator[Haul]:
    for (source, kg, load), unload in sorted(route.delivered, key=lambda done: done[0].load_stop):
        ends = problem.sites[source.origin].id, problem.sites[source.destination].id
        stock = None if source.stock is None else problem.stock_ids[source.stock]
        yield Haul(*ends, kg, problem.need_ids[source.need], stock, load, unload)


def _sources(problem: Problem) -> Iterator[Source]:
    index = problem.site_index
    for position, need in enumerate(problem.needs):
        if isinstance(need, Order):
            yield Source(index[need.supplier], index[need.producer], position, None, need.ready_min)
            continue
        for lot, stock in enumerate(problem.stocks):
            if stock.product == need.product and stock.producer != need.depot:
                yield Source(index[stock.producer], index[need.depot], position, lot, stock.ready_min)


class _Explorer:
    """Every route that one truck could drive if it were alone."""

    def __init__(self, problem: Problem, truck: Truck) -> None:
        self.problem, self.truck = problem, truck
        self.timetables = Timetables(problem, truck)
        self.limits = _limits(problem)
        self.loadings = list(self._loadings())

    def menu(self, start: Routes | None, change_cost: float) -> dict[tuple[int, ...], list[Route]]:
        """The routes by what they move, cheapest first."""
        menu, name = defaultdict(list), self.truck.id
        for route in self._finished(Route(0.0, (), (0,) * len(self.limits))):
            before = {name: (start or {}).get(name, ())}
            has_changed = change_cost and changed_trucks(before, {name: [*_hauls(self.problem, route)]})
            menu[route.moved].append(route._replace(cost=route.cost + change_cost * bool(has_changed)))
        return {moved: sorted(routes, key=lambda route: route.cost) for moved, routes in menu.items()}

    def _loadings(self) -> Iterator[tuple[Call, list[tuple[tuple, int, list[int]]]]]:
        """Each stop to load, with every set of hauls that it could take: their kg, and what they move."""
        by_call = defaultdict(list)
        for count in range(1, min(self.truck.max_loads, self.truck.capacity_kg) + 1):
            for hauls in combinations_with_replacement(self._single_hauls(), count):
                origins, kg = {source.origin for source, _ in hauls}, sum(kg for _, kg in hauls)
                if len(origins) == 1 and kg <= self.truck.capacity_kg:
                    call = Call(*origins, max(source.ready_min for source, _ in hauls), math.inf)
                    by_call[call].append((hauls, kg, self._moved_by(hauls)))
        yield from by_call.items()

    def _single_hauls(self) -> Iterator[tuple[Source, int]]:
        for source in _sources(self.problem):
            need = self.problem.needs[source.need]
            least_kg = need.kg if need.whole else min(need.kg, self.problem.min_haul_kg)
            if self.truck.products is None or need.product in self.truck.products:
                yield from ((source, kg) for kg in range(max(least_kg, 1), need.kg + 1))

    def _moved_by(self, hauls: tuple) -> list[int]:
        moved = [0] * len(self.limits)
        for source, kg in hauls:
            moved[source.need] += kg
            if source.stock is not None:
                moved[len(self.problem.needs) + source.stock] += kg
        return moved

    def _finished(self, route: Route) -> Iterator[Route]:
        truck = self.truck
        if not route.on_board and (not route.calls or self.timetables.gets_home(route.calls)):
            hauled_kg = sum(load.kg for load, _ in route.delivered)
            fees = truck.wage * bool(route.calls) + truck.cost_per_tonne * hauled_kg / 1000
            yield route._replace(cost=self._cost_at(route, self.problem.site_index[truck.home]) + fees)
        for longer in (*self._after_loading(route), *self._after_unloading(route)):
            yield from self._finished(longer)

    def _after_loading(self, route: Route) -> Iterator[Route]:
        room_kg = self.truck.capacity_kg - sum(load.kg for load in route.on_board)
        room = self.truck.max_loads - len(route.on_board)
        for call, choices in self.loadings if room and room_kg else ():
            calls, cost = (*route.calls, call), self._cost_at(route, call.site)
            for hauls, kg, extra in choices if self.timetables.allows(calls) else ():
                if kg <= room_kg and len(hauls) <= room:
                    moved = tuple(map(sum, zip(route.moved, extra, strict=True)))
                    if all(map(le, moved, self.limits)):
                        loads = (Load(*haul, len(route.calls)) for haul in hauls)
                        yield Route(cost, calls, moved, (*route.on_board, *loads), route.delivered)

    def _after_unloading(self, route: Route) -> Iterator[Route]:
        for count in range(1, len(route.on_board) + 1):
            for loads in dict.fromkeys(combinations(route.on_board, count)):
                call = self._call_to_unload(loads)
                if call and self.timetables.allows(calls := (*route.calls, call)):
                    kept = list(route.on_board)
                    for load in loads:
                        kept.remove(load)
                    delivered = (*route.delivered, *((load, len(route.calls)) for load in loads))
                    yield Route(self._cost_at(route, call.site), calls, route.moved, tuple(kept), delivered)

    def _call_to_unload(self, loads: tuple[Load, ...]) -> Call | None:
        if len(sites := {load.source.destination for load in loads}) > 1:
            return None
        needs = [self.problem.needs[load.source.need] for load in loads]
        due_min = min(math.inf if need.due_min is None else need.due_min for need in needs)
        return Call(*sites, max(need.from_min for need in needs), due_min)

    def _cost_at(self, route: Route, site: int) -> float:
        truck, tonnes = self.truck, sum(load.kg for load in route.on_board) / 1000
        km = self.problem.charged_km.item(self.timetables.site_after(route.calls), site)
        return route.cost + km * truck.efficiency * (truck.cost_per_km + truck.cost_per_tonne_km * tonnes)
