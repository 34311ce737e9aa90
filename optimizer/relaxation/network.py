"""A day of single loads as a network in which truck capacity flows, in tonnes.

Every route is a path: from a start to a source, then to a destination, then to another source or home.
A site has a node for each of those parts that it plays. A haul has two arcs, one as full as it can be and
one with nothing on board, so that any load is a mix of the two.
"""

from typing import NamedTuple

import numpy as np

from optimizer.kernels.tables import BAY_MINUTES, NEVER, Tables

MOST_ARCS, MOST_QUANTITIES = 500_000, 2500  # beyond these the LP takes too long
# What arcs use and trucks supply. Open minutes run from the first loading to the last unloading.
KM, LOADED_KM, MINUTES, OPEN_MINUTES = range(4)


class Arcs(NamedTuple):
    tail: np.ndarray
    head: np.ndarray
    stock: np.ndarray
    need: np.ndarray
    fill: np.ndarray  # tonnes on board for each tonne of capacity; if 0, stock and need mean nothing
    uses: np.ndarray  # by resource and arc, for each tonne of capacity


class Fleet(NamedTuple):
    """The trucks that can carry something."""

    start: np.ndarray
    home: np.ndarray
    tonnes: np.ndarray
    fixed: np.ndarray  # the wage, less the cost of driving home idle
    rates: np.ndarray  # by resource and truck
    limits: np.ndarray  # by resource and truck, for all its tonnes; may be infinite


class Network(NamedTuple):
    nodes: int
    arcs: Arcs
    fleet: Fleet
    tonnes: np.ndarray  # by quantity
    gains: np.ndarray  # by quantity: a tonne's loss less the lowest fee for hauling it, or 0 for a stock
    idle_objective: float  # if no truck works


def as_network(tables: Tables) -> Network | None:
    """None if a truck takes several loads, nothing can be hauled, or the network would be too large."""
    quantities, trucks = tables.quantities, tables.trucks[tables.trucks["capacity_kg"] > 0]
    if not len(trucks) or trucks["max_loads"].max() > 1 or _is_too_large(tables):
        return None
    stock, need = _pairs(tables)
    if not len(need):
        return None
    parts = trucks["start"], quantities["site"][stock], quantities["site"][need], trucks["home"]
    (start, source, destination, home), site = _number_nodes(parts)
    most_kg = np.minimum(quantities["kg"][stock], quantities["kg"][need])
    fill = np.minimum(most_kg / trucks["capacity_kg"].min(), 1)
    hauls = _hauls(tables, source, destination, stock, need, fill)
    starts, sources, destinations, homes = map(np.unique, (start, source, destination, home))
    groups = (
        hauls,
        _without_loads(hauls, len(site)),
        _empty_legs(tables, site, starts, sources, is_open=False),
        _empty_legs(tables, site, destinations, sources, is_open=True),
        _empty_legs(tables, site, destinations, homes, is_open=False),
    )
    arcs = Arcs(*(np.concatenate(fields, axis=-1) for fields in zip(*groups, strict=True)))
    idle_objective = _idle_costs(tables, tables.trucks).sum() + quantities["loss"] @ quantities["kg"]
    gains = 1000 * np.maximum(quantities["loss"] - trucks["per_kg"].min(), 0)
    fleet = _fleet(tables, trucks, start, home, arcs)
    return Network(len(site), arcs, fleet, quantities["kg"] / 1000, gains, float(idle_objective))


def _is_too_large(tables: Tables) -> bool:
    needs, stocks = tables.quantities[: tables.needs], tables.quantities[tables.needs :]
    tails = len(np.unique(needs["site"])) + len(np.unique(tables.trucks["start"]))
    heads = len(np.unique(stocks["site"])) + len(np.unique(tables.trucks["home"]))
    pairs = (needs["end_source"] - needs["first_source"]).sum()
    return len(tables.quantities) > MOST_QUANTITIES or tails * heads + 2 * pairs > MOST_ARCS


def _pairs(tables: Tables) -> tuple[np.ndarray, np.ndarray]:
    """Each stock with each need that may draw on it."""
    needs, kg, site = tables.quantities[: tables.needs], tables.quantities["kg"], tables.quantities["site"]
    counts = needs["end_source"] - needs["first_source"]
    need = np.repeat(np.arange(tables.needs), counts)
    stock = np.arange(len(need)) + (needs["end_source"] - np.cumsum(counts))[need]
    is_possible = (kg[stock] > 0) & (kg[need] > 0) & (site[stock] != site[need])
    return stock[is_possible], need[is_possible]


def _number_nodes(parts: tuple[np.ndarray, ...]) -> tuple[list[np.ndarray], np.ndarray]:
    """Each part's sites as nodes, and each node's site."""
    nodes, site = [], np.zeros(0, int)
    for part in parts:
        distinct = np.flatnonzero(np.bincount(part))
        nodes.append(len(site) + np.searchsorted(distinct, part))
        site = np.append(site, distinct)
    return nodes, site


def _hauls(
    tables: Tables, tail: np.ndarray, head: np.ndarray, stock: np.ndarray, need: np.ndarray, fill: np.ndarray
) -> Arcs:
    site, service_min = tables.quantities["site"], tables.quantities["service_min"].astype(float)
    legs = tables.legs[site[stock], site[need]]
    minutes = service_min[stock] + legs["minutes"] + service_min[need]
    return Arcs(tail, head, stock, need, fill, np.array([legs["km"], fill * legs["km"], minutes, minutes]))


def _without_loads(hauls: Arcs, nodes: int) -> Arcs:
    _, distinct = np.unique(hauls.tail * nodes + hauls.head, return_index=True)
    arcs = Arcs(*(field[..., distinct] for field in hauls))
    arcs.fill[:] = arcs.uses[LOADED_KM] = 0
    return arcs


def _empty_legs(
    tables: Tables, site: np.ndarray, tails: np.ndarray, heads: np.ndarray, is_open: bool
) -> Arcs:
    tail, head = np.repeat(tails, len(heads)), np.tile(heads, len(tails))
    legs, zeros = tables.legs[site[tail], site[head]], np.zeros(len(tail), int)
    uses = np.array([legs["km"], zeros, legs["minutes"], is_open * legs["minutes"]])
    return Arcs(tail, head, zeros, zeros, zeros, uses)


def _idle_costs(tables: Tables, trucks: np.ndarray) -> np.ndarray:
    return trucks["per_km"] * tables.legs["km"][trucks["start"], trucks["home"]]


def _fleet(tables: Tables, trucks: np.ndarray, start: np.ndarray, home: np.ndarray, arcs: Arcs) -> Fleet:
    tonnes, free = trucks["capacity_kg"] / 1000, np.zeros(len(trucks))
    shift_end_min = np.where(trucks["shift_end_min"] < NEVER, trucks["shift_end_min"], np.inf)
    minutes = np.maximum(shift_end_min - trucks["available_min"], 0)
    first_min = np.maximum(trucks["available_min"], tables.quantities["first_min"][tables.needs :].min())
    open_minutes = np.maximum(np.minimum(shift_end_min, _last_unloaded_min(tables)) - first_min, 0)
    stop_min = float(tables.quantities["service_min"].min())
    is_haul = arcs.fill > 0
    # Each leg counts a stop, even the last, so that one of no minutes is not infinitely fast.
    leaves_source = np.isin(arcs.tail, arcs.tail[is_haul], kind="table")
    leg_minutes = arcs.uses[MINUTES] + np.where(leaves_source, -stop_min, stop_min)
    km = _most_km(arcs.uses[KM], leg_minutes, minutes + stop_min)
    loaded_km = _most_km(arcs.uses[LOADED_KM, is_haul], arcs.uses[MINUTES, is_haul], open_minutes)
    rates = np.array([trucks["per_km"] / tonnes, 1000 * trucks["per_kg_km"], free, free])
    limits = tonnes * np.array([km, loaded_km, minutes, open_minutes])
    return Fleet(start, home, tonnes, trucks["wage"] - _idle_costs(tables, trucks), rates, limits)


def _last_unloaded_min(tables: Tables) -> float:
    needs = tables.quantities[: tables.needs]
    # Where the calendar of bays runs out, `last_min` is the search's limit and not the problem's.
    is_cut_short = tables.sites["bay_minutes"][needs["site"]] >= BAY_MINUTES
    last_min = np.where(is_cut_short | (needs["last_min"] >= NEVER), np.inf, needs["last_min"])
    return float((last_min + needs["service_min"]).max())


def _most_km(km: np.ndarray, minutes: np.ndarray, budgets: np.ndarray) -> np.ndarray:
    """How far each budget of minutes goes at the speed of the fastest leg."""
    km, minutes = km[km > 0], minutes[km > 0]
    if not len(km) or not minutes.all():
        return np.full(len(budgets), np.inf)
    return budgets * (km / minutes).max()
