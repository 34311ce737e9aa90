"""What is left to haul and what it pays, with the working memory of the search for routes."""

from typing import NamedTuple

import numpy as np

from optimizer.kernels.jit import inlined
from optimizer.kernels.tables import NONE, Record, Tables, record

MAX_LABELS = 500_000
MAX_MINUTES = 14 * 1440  # from when the truck is available

LABEL = record(
    gain=float,
    clock=int,
    kg=int,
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


class Market(NamedTuple):
    prices: np.ndarray  # by quantity: earned per kg of a need, paid per kg of a stock
    left_kg: np.ndarray  # by quantity
    bonuses: np.ndarray  # by need: earned per haul, whatever it carries
    depletes: bool  # if not, every haul may take all that is left: a relaxation, but solved exactly
    origins: np.ndarray  # the sites with something to load
    labels: np.ndarray
    places: np.ndarray
    agenda: np.ndarray  # by minute: a label that is due then, or 0
    tally: Record


def new_market(tables: Tables, *, depletes: bool) -> Market:
    sites = len(tables.sites)
    return Market(
        prices=np.zeros(len(tables.quantities)),
        left_kg=tables.quantities["kg"].copy(),
        bonuses=np.zeros(tables.needs),
        depletes=depletes,
        origins=np.zeros(sites, int),
        labels=np.empty(MAX_LABELS, LABEL),
        places=np.zeros(2 * sites, PLACE),
        agenda=np.zeros(MAX_MINUTES, np.int32),
        tally=np.zeros(1, TALLY)[0],
    )


@inlined
def offered_kg(market: Market, truck: Record, lane: Record) -> int:
    kg = min(truck.capacity_kg, market.left_kg[lane.need])
    return kg if lane.stock == NONE else min(kg, market.left_kg[lane.stock])


@inlined
def margin(market: Market, truck: Record, lane: Record) -> float:
    """The gain from each kg on board."""
    paid = 0.0 if lane.stock == NONE else market.prices[lane.stock]
    return market.prices[lane.need] - paid - lane.km * truck.per_kg_km


@inlined
def earnings(market: Market, truck: Record, lane: Record, kg: int) -> float:
    return kg * max(margin(market, truck, lane), 0.0) + market.bonuses[lane.need]
