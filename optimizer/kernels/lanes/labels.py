"""What each haul pays, with the working memory of the search for routes."""

from typing import NamedTuple

import numpy as np

from optimizer.kernels.jit import inlined
from optimizer.kernels.lanes.tables import Lanes
from optimizer.kernels.tables import NONE, Record, record

MAX_LABELS = 500_000
MAX_MINUTES = 14 * 1440  # from when the truck is available

LABEL = record(
    gain=float,
    clock=int,
    place=np.int32,  # 2 × site, plus 1 if the truck has come to load rather than to unload
    lane=np.int32,  # of the last haul
    before=np.int32,  # the label at which the haul before that one ended
    hauls=np.int32,
    next_due=np.int32,  # another label of the same minute, or 0
)
PLACE = record(
    gain=float,  # the best of the labels taken up so far
    top_gain=float,  # the best of all its labels, and when that one gets there
    top_clock=int,
)
TALLY = record(labels=int, pending=int, origins=int, cut_short=bool)


class Pricing(NamedTuple):
    prices: np.ndarray  # by quantity: earned per kg of a need, paid per kg of a stock
    bonuses: np.ndarray  # by need: earned per haul, whatever it carries
    origins: np.ndarray  # the sites with something to load
    labels: np.ndarray
    places: np.ndarray
    agenda: np.ndarray  # by minute: a label that is due then, or 0
    tally: Record


def new_pricing(tables: Lanes) -> Pricing:
    sites = len(tables.sites)
    return Pricing(
        prices=np.zeros(len(tables.quantities)),
        bonuses=np.zeros(tables.needs),
        origins=np.zeros(sites, int),
        labels=np.empty(MAX_LABELS, LABEL),
        places=np.zeros(2 * sites, PLACE),
        agenda=np.zeros(MAX_MINUTES, np.int32),
        tally=np.zeros(1, TALLY)[0],
    )


@inlined
def offered_kg(tables: Lanes, truck: Record, lane: Record) -> int:
    """Every haul may take all that there is: a relaxation, but one that is solved exactly."""
    kg = min(truck.capacity_kg, tables.quantities[lane.need].kg)
    return kg if lane.stock == NONE else min(kg, tables.quantities[lane.stock].kg)


@inlined
def margin(pricing: Pricing, truck: Record, lane: Record) -> float:
    """The gain from each kg on board."""
    paid = 0.0 if lane.stock == NONE else pricing.prices[lane.stock]
    return pricing.prices[lane.need] - paid - lane.km * truck.per_kg_km - truck.per_kg


@inlined
def earnings(pricing: Pricing, truck: Record, lane: Record, kg: int) -> float:
    return kg * max(margin(pricing, truck, lane), 0.0) + pricing.bonuses[lane.need]
