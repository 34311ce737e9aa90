"""Lay a problem out as the kernels' tables."""

from collections.abc import Sequence

import numpy as np

from optimizer.kernels.routes import MOST_HAULS
from optimizer.kernels.tables import (
    BAY_MINUTES,
    LEG,
    NEAR_SITES,
    NEAR_STARTS,
    NEAR_STOCKS,
    NEVER,
    QUANTITY,
    SITE,
    SPAN,
    TRUCK,
    Tables,
)
from optimizer.model import Problem, Stock, Truck

LEAST_HAULS = 54  # that a route has room for
SPARE_HAULS = 20_000  # in the whole fleet, for days on which a few trucks do all the work
BUSY_HAULS = 400_000  # likewise, for days on which every truck has many
UNLIMITED = 2**62


def tabulate(problem: Problem, trucks: Sequence[Truck], stocks: Sequence[Stock]) -> Tables:
    """The trucks and stocks are the problem's, in the order that the tables are to have."""
    products = {name: number for number, name in enumerate(sorted({need.product for need in problem.needs}))}
    fleet, carries = _fleet(problem, trucks, products)
    quantities = _quantities(problem, stocks, products)
    legs = np.zeros((len(problem.sites),) * 2, LEG)
    legs["km"], legs["minutes"] = problem.charged_km, problem.minutes
    sites = np.zeros(len(problem.sites), SITE)
    pauses, free_bays = _add_pauses(problem, sites), _add_bays(problem, sites, quantities, fleet)
    quantities["has_slots"] = (sites["has_bays"] | (sites["end_pause"] > sites["first_pause"]))[
        quantities["site"]
    ]
    _add_vicinities(problem, sites, quantities, fleet)
    breaks = problem.breaks
    return Tables(
        legs=legs,
        sites=sites,
        quantities=quantities,
        trucks=fleet,
        carries=carries,
        pauses=pauses,
        free_bays=free_bays,
        needs=len(problem.needs),
        max_hauls=_max_hauls(quantities, fleet),
        break_after_min=int(breaks.after_driving_min) if breaks else UNLIMITED,
        break_min=int(breaks.minutes) if breaks else 0,
        one_trip=bool(problem.one_trip),
    )


def _deadline(minute: int | None) -> int:
    return NEVER if minute is None else min(minute, NEVER)


def _fleet(
    problem: Problem, trucks: Sequence[Truck], products: dict[str, int]
) -> tuple[np.ndarray, np.ndarray]:
    """The trucks, and a row of products for each different list of them."""
    rows = {names: row for row, names in enumerate(dict.fromkeys(truck.products for truck in trucks))}
    carries = np.zeros((len(rows), len(products) + 1), bool)  # the last is for stocks that nobody wants
    for names, row in rows.items():
        carries[row, slice(None) if names is None else [products[n] for n in names if n in products]] = True
    records = [
        (
            problem.site_index[truck.home],
            problem.site_index[truck.start or truck.home],
            _deadline(truck.shift_end_min),
            truck.capacity_kg,
            truck.available_min,
            truck.efficiency * truck.cost_per_km,
            truck.efficiency * truck.cost_per_tonne_km / 1000,
            truck.cost_per_tonne / 1000,
            truck.wage,
            truck.max_loads,
            truck.driven_min if problem.breaks else 0,
            rows[truck.products] * carries.shape[1],
        )
        for truck in trucks
    ]
    return np.array(records, TRUCK), carries.ravel()


def _quantities(problem: Problem, stocks: Sequence[Stock], products: dict[str, int]) -> np.ndarray:
    needs, orders, index = problem.needs, problem.orders, problem.site_index
    records = (*needs, *stocks, *orders)
    table = np.zeros(len(records), QUANTITY)
    table["kg"] = [record.kg for record in records]
    table["product"] = [products.get(record.product, len(products)) for record in records]
    places = [*(n.destination for n in needs), *(s.producer for s in stocks), *(o.supplier for o in orders)]
    table["site"] = site = np.array([index[place] for place in places], int)
    hours = [(s.opens_min, _deadline(s.closes_min), s.service_min) for s in problem.sites]
    opens_min, table["last_min"], table["service_min"] = np.array(hours, int).reshape(-1, 3)[site].T
    limits = [UNLIMITED if s.max_capacity_kg is None else s.max_capacity_kg for s in problem.sites]
    table["max_capacity_kg"] = np.array(limits, int)[site]
    earliest = [
        *(need.from_min for need in needs),
        *(s.ready_min for s in stocks),
        *(o.ready_min for o in orders),
    ]
    table["first_min"] = np.maximum(opens_min, earliest)

    wanted, demands, first_private = table[: len(needs)], len(problem.demands), len(needs) + len(stocks)
    wanted["last_min"] = np.minimum(wanted["last_min"], [_deadline(need.due_min) for need in needs])
    wanted["least_kg"] = [problem.least_haul_kg(need) for need in needs]
    wanted["loss"] = [problem.loss_per_kg(need) for need in needs]
    wanted["is_private"][demands:] = table["is_private"][first_private:] = True
    wanted["first_source"][demands:] = first_private + np.arange(len(orders))
    wanted["end_source"][demands:] = wanted["first_source"][demands:] + 1
    ranges: dict[str, list[int]] = {}
    for position, stock in enumerate(stocks, len(needs)):
        ranges.setdefault(stock.product, [position, position])[1] = position + 1
    bounds = np.array([ranges.get(demand.product, [0, 0]) for demand in problem.demands], int).reshape(-1, 2)
    wanted["first_source"][:demands], wanted["end_source"][:demands] = bounds.T
    return table


def _add_pauses(problem: Problem, sites: np.ndarray) -> np.ndarray:
    counts = np.array([len(site.pauses) for site in problem.sites], int)
    sites["first_pause"], sites["end_pause"] = np.cumsum(counts) - counts, np.cumsum(counts)
    return np.array([(*pause,) for site in problem.sites for pause in sorted(site.pauses)], SPAN)


def _add_bays(problem: Problem, sites: np.ndarray, quantities: np.ndarray, fleet: np.ndarray) -> np.ndarray:
    """Count the free bays for each minute in which a stop can last, and keep the quantities within those."""
    earliest_min, latest_min = np.full(len(sites), NEVER), np.zeros(len(sites), int)
    np.minimum.at(earliest_min, quantities["site"], quantities["first_min"])
    np.maximum.at(latest_min, quantities["site"], quantities["last_min"])
    earliest_min = np.maximum(earliest_min, fleet["available_min"].min(initial=NEVER))
    latest_min = np.minimum(latest_min, fleet["shift_end_min"].max(initial=0))
    calendars, size = [np.zeros(0, np.int16)], 0
    for index, site in enumerate(problem.sites):
        if site.bays is None or site.service_min == 0 or site.bays >= len(fleet) + len(site.booked):
            continue
        first_min = earliest_min[index]
        latest_min[index] = min(latest_min[index], first_min + BAY_MINUTES - site.service_min)
        free = np.full(max(latest_min[index] + site.service_min - first_min, 0), site.bays)
        for begin_min, end_min in site.booked:
            free[max(begin_min - first_min, 0) : max(end_min - first_min, 0)] -= 1
        calendars.append(free.clip(0, len(fleet)).astype(np.int16))
        sites["has_bays"][index], sites["bays_at"][index] = True, size - first_min
        sites["bay_minutes"][index] = len(free)
        size += len(free)
    limits = np.where(sites["has_bays"], latest_min, NEVER)[quantities["site"]]
    quantities["last_min"] = np.minimum(quantities["last_min"], limits)
    return np.concatenate(calendars)


def _add_vicinities(problem: Problem, sites: np.ndarray, quantities: np.ndarray, fleet: np.ndarray) -> None:
    km = (problem.charged_km + problem.charged_km.T).astype(np.float32)
    np.fill_diagonal(km, -1)
    live = np.flatnonzero(quantities["kg"] > 0)
    starts = np.unique(fleet["start"])
    places = np.unique(np.concatenate([quantities["site"][live], starts, fleet["home"]]))
    stocks = live[(live >= len(problem.needs)) & ~quantities["is_private"][live]]
    sites["near"] = places[_nearest(km[:, places], NEAR_SITES)] if len(places) else 0
    sites["near_starts"] = starts[_nearest(km[:, starts], NEAR_STARTS)] if len(starts) else 0
    if len(stocks):
        # Lots of one site stand together, so that no table is as large as sites × stocks.
        stocks = stocks[np.argsort(quantities["site"][stocks], kind="stable")]
        holders, first, counts = np.unique(quantities["site"][stocks], return_index=True, return_counts=True)
        nearest = _nearest(km[:, holders], NEAR_STOCKS)
        ends = np.cumsum(counts[nearest], axis=1)
        for rank in range(NEAR_STOCKS):
            column = (ends <= rank).sum(axis=1, keepdims=True)
            holder, end = np.take_along_axis(nearest, column, 1), np.take_along_axis(ends, column, 1)
            sites["near_stocks"][:, rank] = stocks[first[holder] + counts[holder] - (end - rank)][:, 0]


def _nearest(km: np.ndarray, count: int) -> np.ndarray:
    """For each row, the columns of least km, in order."""
    found = min(count, km.shape[1])
    columns = np.argpartition(km, found - 1, axis=1)[:, :found]
    order = np.lexsort((columns, np.take_along_axis(km, columns, 1)))
    return np.take_along_axis(columns, order, 1)[:, np.arange(count) % found]


def _max_hauls(quantities: np.ndarray, fleet: np.ndarray) -> int:
    smallest_kg = fleet["capacity_kg"][fleet["capacity_kg"] > 0].min(initial=UNLIMITED)
    hauls = int((quantities["kg"] // smallest_kg + 1).sum())
    trucks = max(len(fleet), 1)
    busy = min(3 * hauls, BUSY_HAULS) // trucks
    return min(max(LEAST_HAULS, busy, min(hauls, SPARE_HAULS // trucks)), MOST_HAULS)
