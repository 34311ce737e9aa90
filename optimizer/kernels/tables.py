"""The problem as the kernels see it: arrays of records, with indexes in place of ids.

Needs and stocks are both quantities. An order is a need with a private stock at its source, so every haul
takes from one quantity and brings to another.
"""

from typing import Any, NamedTuple

import numpy as np

from optimizer.kernels.jit import inlined

Record = Any  # one element of a record array; a kernel reads and writes its fields in place

NONE = -1
NEVER = 2**30
BAY_MINUTES = 14 * 1440  # for how long bays are booked, from when a site can first be visited
NEAR_SITES, NEAR_STARTS, NEAR_STOCKS, SOURCES = 64, 8, 16, 48


def record(**fields: Any) -> np.dtype:
    return np.dtype(list(fields.items()), align=True)


LEG = record(km=float, minutes=np.int32)
SPAN = record(begin_min=int, end_min=int)
SITE = record(
    first_pause=int,  # its range of `Tables.pauses`
    end_pause=int,
    has_bays=bool,
    bay_minutes=int,  # how many places it has there
    bays_at=int,  # plus a minute, gives its place in `Tables.free_bays`
    # The nearest first. A list that runs out begins again.
    near=(np.int16, NEAR_SITES),
    near_starts=(np.int16, NEAR_STARTS),  # sites where trucks start
    near_stocks=(np.int32, NEAR_STOCKS),
)
QUANTITY = record(
    kg=int,
    least_kg=int,  # of one haul for a need
    loss=float,  # per unserved kg of a need
    max_capacity_kg=int,
    site=np.int32,
    product=np.int32,
    first_min=np.int32,  # when a stop for it may start, the site's hours included
    last_min=np.int32,
    service_min=np.int32,
    has_slots=bool,  # whether its site has bays or pauses
    is_private=bool,  # an order, or an order's stock
    first_source=np.int32,  # the range of quantities that a need may draw on
    end_source=np.int32,
    sources=(np.int32, SOURCES),  # the most promising of them, padded with NONE
)
TRUCK = record(
    home=int,
    start=int,
    shift_end_min=int,
    capacity_kg=int,
    available_min=int,
    per_km=float,  # efficiency included
    per_kg_km=float,
    per_kg=float,
    wage=float,
    max_loads=int,
    driven_min=int,
    products_at=int,  # plus a product, gives its place in `Tables.carries`
)


class Tables(NamedTuple):
    legs: np.ndarray  # by site and site
    sites: np.ndarray
    quantities: np.ndarray  # needs, then stocks by product, then the orders' stocks
    trucks: np.ndarray  # sorted so that neighbours are alike
    carries: np.ndarray
    pauses: np.ndarray  # in order of beginning at each site
    free_bays: np.ndarray  # minute by minute, before any truck is planned
    needs: int
    max_hauls: int  # on one route
    break_after_min: int
    break_min: int
    one_trip: bool


@inlined
def may_serve(tables: Tables, truck: Record, quantity: Record) -> bool:
    return (
        truck.capacity_kg <= quantity.max_capacity_kg and tables.carries[truck.products_at + quantity.product]
    )
