"""Translate between the search's tables and lanes."""

import numpy as np

from optimizer.kernels.entries import ENTRY
from optimizer.kernels.lanes.tables import AMOUNT, CHAIN, LANE, LANE_LEG, ORIGIN, Lanes
from optimizer.kernels.tables import NEVER, NONE, Tables


def lanes_tell_all(tables: Tables) -> bool:
    """Whether the problem has none of the rules that lanes leave out."""
    quantities, trucks = tables.quantities, tables.trucks
    return bool(
        (trucks["max_loads"] == 1).all()
        and tables.carries.all()
        and not tables.break_min
        and not quantities["has_slots"].any()
        and (quantities["least_kg"] <= 1).all()
        and quantities["max_capacity_kg"].min() >= trucks["capacity_kg"].max()
    )


def count_legs(tables: Tables) -> int:
    """The loaded and empty legs that the search for a truck's best route has to follow."""
    needs, stocks = tables.quantities[: tables.needs], tables.quantities[tables.needs :]
    needs, stocks = needs[needs["kg"] > 0], stocks[stocks["kg"] > 0]
    empty = 0 if tables.one_trip else len(np.unique(needs["site"])) * len(np.unique(stocks["site"]))
    return int((needs["end_source"] - needs["first_source"]).sum()) + empty


def as_lanes(tables: Tables) -> Lanes:
    lanes = _usable_lanes(tables)
    shared = tables.quantities[
        : tables.needs + np.count_nonzero(~tables.quantities["is_private"][tables.needs :])
    ]
    amounts, legs = np.zeros(len(shared), AMOUNT), np.zeros(tables.legs.shape, LANE_LEG)
    amounts["kg"], amounts["loss"] = shared["kg"], shared["loss"]
    legs["km"], legs["minutes"], legs["lane"] = tables.legs["km"], tables.legs["minutes"], NONE
    legs["lane"][lanes["origin"], lanes["destination"]] = np.arange(len(lanes))
    trucks = tables.trucks.copy()
    if (
        min(tables.quantities["last_min"].min(initial=NEVER), trucks["shift_end_min"].min(initial=NEVER))
        == NEVER
    ):
        # With no deadline anywhere, times would only multiply the labels that pricing has to follow.
        legs["minutes"] = trucks["available_min"] = lanes["first_min"] = lanes["done_min"] = 0
        lanes["busy_min"] = 1
    return Lanes(
        legs, _origins(len(tables.sites), lanes), lanes, amounts, trucks, tables.needs, tables.one_trip
    )


def _usable_lanes(tables: Tables) -> np.ndarray:
    quantities = tables.quantities
    counts = (quantities["end_source"] - quantities["first_source"])[: tables.needs]
    need = np.repeat(np.arange(tables.needs), counts)
    stock = quantities["first_source"][need] + np.arange(len(need)) - (np.cumsum(counts) - counts)[need]
    lanes = np.zeros(len(need), LANE)
    origin, destination = quantities["site"][stock], quantities["site"][need]
    leg, service_min = tables.legs[origin, destination], quantities["service_min"]
    to_gate_min = service_min[stock] + leg["minutes"]
    lanes["origin"], lanes["destination"], lanes["km"] = origin, destination, leg["km"]
    lanes["need"], lanes["stock"] = need, np.where(quantities["is_private"][stock], NONE, stock)
    lanes["first_min"] = quantities["first_min"][stock]
    lanes["last_min"] = np.minimum(quantities["last_min"][stock], quantities["last_min"][need] - to_gate_min)
    lanes["busy_min"] = to_gate_min + service_min[need]
    lanes["done_min"] = quantities["first_min"][need] + service_min[need]
    is_open = (quantities["kg"] > 0) & (quantities["first_min"] <= quantities["last_min"])
    lanes = lanes[
        is_open[need] & is_open[stock] & (origin != destination) & (lanes["first_min"] <= lanes["last_min"])
    ]
    return lanes[np.lexsort((lanes["destination"], lanes["origin"]))]


def _origins(sites: int, lanes: np.ndarray) -> np.ndarray:
    origins = np.zeros(sites, ORIGIN)
    bounds = np.searchsorted(lanes["origin"], np.arange(sites + 1))
    origins["first_lane"], origins["end_lane"], origins["first_min"] = bounds[:-1], bounds[1:], NEVER
    np.minimum.at(origins["first_min"], lanes["origin"], lanes["first_min"])
    np.maximum.at(origins["last_min"], lanes["origin"], lanes["last_min"])
    return origins


def idle_chains(trucks: int) -> np.ndarray:
    chains = np.zeros(trucks, CHAIN)
    chains["truck"] = np.arange(trucks)
    return chains


def hauls_of(chains: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """For every haul: the index of its chain, its position there, and its lane."""
    chain, position = np.nonzero(np.arange(chains["count"].max(initial=0)) < chains["count"][:, None])
    return chain, position, chains["lanes"][chain, position]


def entries_of(tables: Tables, lanes: Lanes, chains: np.ndarray, kg: np.ndarray | None = None) -> np.ndarray:
    """The chains as the search's events, with these loads by chain and haul, or else with full ones."""
    chain, position, lane = hauls_of(chains)
    need, stock = lanes.lanes["need"][lane], lanes.lanes["stock"][lane]
    entries = np.zeros((len(chain), 2), ENTRY)
    entries["truck"], entries["mate"] = chain[:, None], (1, -1)
    entries["quantity"] = np.stack(
        [np.where(stock == NONE, tables.quantities["first_source"][need], stock), need], 1
    )
    entries["kg"] = (
        tables.trucks["capacity_kg"][chains["truck"][chain]] if kg is None else kg[chain, position]
    )[:, None]
    return entries[position < tables.max_hauls].ravel()
