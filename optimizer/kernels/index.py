"""Find trucks by where they go and what they haul, at a cost that does not grow with the fleet.

Each key has a ring of entries. Reading one turns the ring, so that repeated reads visit every truck. The
rings describe the routes as last committed.
"""

import numpy as np

from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.routes import LOAD, is_idle, need_of, room_kg
from optimizer.kernels.tables import NONE, Record, Tables, record

Index = np.ndarray  # of LINK: the head of each ring, then a block of entries for each truck

# In a head, `truck` is NONE. The first link of a block holds only the number of entries after it, in `next`.
LINK = record(next=np.int32, previous=np.int32, truck=np.int32)


def new_index(tables: Tables) -> Index:
    return np.zeros(
        2 * (len(tables.sites) + len(tables.quantities)) + len(tables.trucks) * (6 * tables.max_hauls + 3),
        LINK,
    )


@inlined
def visiting(site: int) -> int:
    """The key of the working trucks that start, stop or end at a site."""
    return 2 * site


@inlined
def idle_at(site: int) -> int:
    return 2 * site + 1


@inlined
def hauling(tables: Tables, quantity: int) -> int:
    return 2 * len(tables.sites) + 2 * quantity


@inlined
def with_room_for(tables: Tables, quantity: int) -> int:
    """The key of the trucks whose haul on a quantity could be heavier."""
    return hauling(tables, quantity) + 1


@inlined
def _block_of(tables: Tables, truck: int) -> int:
    return hauling(tables, len(tables.quantities)) + truck * (6 * tables.max_hauls + 3)


@inlined
def next_truck(index: Index, key: int) -> int:
    """A truck under the key, or NONE."""
    first = index[key].next
    if first != key:
        _unlink(index, key)
        _link(index, key, first)
    return index[first].truck


@inlined
def clear_index(tables: Tables, index: Index) -> None:
    for key in range(_block_of(tables, 0)):
        index[key].next, index[key].previous, index[key].truck = key, key, NONE
    for truck in range(len(tables.trucks)):
        index[_block_of(tables, truck)].next = 0


@routine
def link_route(tables: Tables, index: Index, route: Record) -> None:
    block = _block_of(tables, route.truck)
    for entry in range(block + 1, block + 1 + index[block].next):
        _unlink(index, entry)
    index[block].next, index[block].truck = 0, route.truck
    if is_idle(route):
        _add(index, block, idle_at(route.events[0].site))
        return
    for position in range(route.end + 1):
        event = route.events[position]
        if not event.joins:
            _add(index, block, visiting(event.site))
        if event.kind == LOAD:
            need = need_of(route, position)
            _add(index, block, hauling(tables, need))
            _add(index, block, hauling(tables, event.quantity))
            if room_kg(tables, route, position):
                _add(index, block, with_room_for(tables, need))
                _add(index, block, with_room_for(tables, event.quantity))


@inlined
def _add(index: Index, block: int, key: int) -> None:
    index[block].next += 1
    entry = block + index[block].next
    index[entry].truck = index[block].truck
    _link(index, entry, index[key].previous)


@inlined
def _link(index: Index, entry: int, after: int) -> None:
    following = index[after].next
    index[entry].previous, index[entry].next = after, following
    index[after].next = index[following].previous = entry


@inlined
def _unlink(index: Index, entry: int) -> None:
    link = index[entry]
    index[link.previous].next, index[link.next].previous = link.next, link.previous
