"""The problem as lanes: the pairs of a source and a need that a haul may join.

Products, size limits, bays, pauses, breaks and least weights are left out. That only makes more plans
possible, so a bound that holds here holds for the problem.
"""

from typing import NamedTuple

import numpy as np

from optimizer.kernels.tables import record

MAX_HAULS = 54  # in one chain

LANE_LEG = record(km=float, minutes=np.int32, lane=np.int32)
ORIGIN = record(
    first_lane=int, end_lane=int, first_min=int, last_min=int
)  # spans the lanes that leave a site
AMOUNT = record(kg=int, loss=float)
LANE = record(
    origin=int,
    destination=int,
    need=int,  # a quantity
    stock=int,  # a quantity, or NONE for an order
    km=float,
    first_min=int,  # the window in which loading may begin, so that both ends are open
    last_min=int,
    busy_min=int,  # from the start of loading to the end of unloading, without waiting
    done_min=int,  # the earliest that unloading can end
)
CHAIN = record(
    cost=float, truck=np.int32, count=np.int32, lanes=(np.int32, MAX_HAULS)
)  # cost of driving empty


class Lanes(NamedTuple):
    legs: np.ndarray  # by site and site
    sites: np.ndarray
    lanes: np.ndarray  # sorted by origin
    quantities: np.ndarray  # as in `Tables`, without the orders' stocks
    trucks: np.ndarray
    needs: int
    one_trip: bool
