"""The problem as the kernels see it: arrays of records, with indexes in place of ids."""

from typing import Any, NamedTuple

import numpy as np

Record = Any  # one element of a record array; a kernel reads and writes its fields in place

NONE = -1
NEVER = 2**40
MAX_HAULS = 54  # on one route; makes a ROUTE two cache lines


def record(**fields: Any) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


LEG = record(km=float, minutes=np.int32, lane=np.int32)
SITE = record(first_lane=int, end_lane=int, first_min=int, last_min=int)  # spans the lanes that leave it
QUANTITY = record(kg=int, loss=float)  # a stock, demand or order; `loss` is per unserved kg
LANE = record(
    origin=int,
    destination=int,
    need=int,  # a quantity
    stock=int,  # a quantity, or NONE for material
    km=float,
    first_min=int,  # the window in which loading may begin, so that both ends are open
    last_min=int,
    busy_min=int,  # from the start of loading to the end of unloading, without waiting
    done_min=int,  # the earliest that unloading can end
)
TRUCK = record(
    start=int,
    home=int,
    capacity_kg=int,
    per_km=float,  # efficiency included
    per_kg_km=float,
    wage=float,
    available_min=int,
    shift_end_min=int,
)
ROUTE = record(
    cost=float,  # all but the part of the loads that `network` is free to choose
    truck=np.int32,
    count=np.int32,
    kept=np.int32,  # whether it is the truck's route in the starting plan, loads included
    lanes=(np.int16, MAX_HAULS),
)


class Tables(NamedTuple):
    legs: np.ndarray  # by site and site
    sites: np.ndarray
    lanes: np.ndarray  # sorted by origin
    quantities: np.ndarray
    trucks: np.ndarray  # sorted so that neighbours are alike
    needs: int  # how many of the quantities are needs; the stocks follow them
    one_trip: bool


class Start(NamedTuple):
    """The plan that drivers already have, and the cost of changing a truck's part of it."""

    routes: np.ndarray  # `kept` is false where a route no longer fits as it stands
    kg: np.ndarray  # by truck and haul
    change_cost: float
