"""Tighten the LP where it sends a fraction of a truck for the last part of a need."""

import numpy as np

from optimizer.kernels.lanes.columns import CUT, credit_kg
from optimizer.kernels.lanes.tables import Lanes
from optimizer.relaxation.lanes import hauls_of

COMMON_CAPACITIES = 6  # needs are divided into loads of these, and of their halves, thirds and quarters
MIN_MISSING_HAULS = 0.02


def violated_cuts(
    tables: Lanes, routes: np.ndarray, usage: np.ndarray, unserved_kg: np.ndarray
) -> np.ndarray:
    """For each need, the cut that the LP's solution breaks by most, if any."""
    used = np.flatnonzero(usage > 1e-9)
    cuts = _candidates(tables)
    route, cut, kg = cut_entries(tables, routes[used], cuts)
    credited_kg = np.bincount(cut, kg * usage[used][route], len(cuts)) + unserved_kg[cuts["need"]]
    missing_hauls = (cut_wanted_kg(tables, cuts) - credited_kg) / cuts["rest_kg"]
    depth = missing_hauls * cuts["load_kg"]
    order = np.argsort(-depth, kind="stable")
    violated = cuts[order[missing_hauls[order] > MIN_MISSING_HAULS]]
    return violated[np.unique(violated["need"], return_index=True)[1]]


def cut_wanted_kg(tables: Lanes, cuts: np.ndarray) -> np.ndarray:
    return cuts["rest_kg"] * (tables.quantities["kg"][cuts["need"]] // cuts["load_kg"] + 1)


def cut_entries(tables: Lanes, routes: np.ndarray, cuts: np.ndarray) -> tuple[np.ndarray, ...]:
    """For each haul and each cut on its need: the route, the cut, and the kg the haul counts for."""
    route, _, lane = hauls_of(routes)
    need = tables.lanes["need"][lane]
    by_need = np.argsort(cuts["need"], kind="stable")
    first, end = np.searchsorted(cuts["need"][by_need], [need, need + 1])
    haul, nth = np.nonzero(np.arange((end - first).max(initial=0)) < (end - first)[:, None])
    cut = by_need[first[haul] + nth]
    capacity_kg = tables.trucks["capacity_kg"][routes["truck"][route[haul]]]
    most_kg = np.minimum(capacity_kg, tables.quantities["kg"][need[haul]])
    return route[haul], cut, credit_kg(most_kg, cuts["load_kg"][cut], cuts["rest_kg"][cut])


def _candidates(tables: Lanes) -> np.ndarray:
    capacities, counts = np.unique(tables.trucks["capacity_kg"], return_counts=True)
    common = capacities[np.argsort(-counts, kind="stable")[:COMMON_CAPACITIES]]
    loads = np.unique(common[:, None] // np.array([1, 2, 3, 4]))
    loads = loads[loads > 0]
    cuts = np.zeros(tables.needs * len(loads), CUT)
    cuts["need"], cuts["load_kg"] = (
        np.repeat(np.arange(tables.needs), len(loads)),
        np.tile(loads, tables.needs),
    )
    cuts["rest_kg"] = tables.quantities["kg"][cuts["need"]] % cuts["load_kg"]
    return cuts[cuts["rest_kg"] > 0]
