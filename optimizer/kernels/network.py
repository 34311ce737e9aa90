"""The best loads for a set of routes, kept up to date as a minimum-cost flow.

Goods flow from a hub through a stock, a lane and a demand back to the hub. A material lane competes
with nothing, so it is a loop at the hub. Arc `n` is lane `n`; the arcs of the quantities follow.

Node potentials prove the flow optimal. When arcs change, they give at once a lower bound on the new
cost, which rejects most changes. Shortest paths then repair the flow, and since each only adds to the
cost, the repair stops as soon as the change is known to be too dear.
"""

import math
from typing import NamedTuple

import numpy as np

from optimizer.kernels.jit import inlined, routine
from optimizer.kernels.tables import NONE, Record, record

HUB = 0
TIE = 1e-11  # a reduced cost per kg this small is rounding error

ARC = record(
    tail=np.int32,
    head=np.int32,
    limit=int,  # the quantity's kg
    low=int,  # the least its hauls can carry
    room=int,  # how much more they can carry
    room_cost=float,  # the cost of carrying all of `room`
    reward=float,  # per kg
    flow=int,
    unit_cost=float,  # derived, like `high`
    high=int,
    is_saved=bool,
)
NODE = record(
    potential=float,
    saved_potential=float,
    excess=int,
    first_link=int,
    end_link=int,
    distance=float,
    via=int,  # the arc by which the shortest path arrives
)
JOURNAL = record(count=int)


class Network(NamedTuple):
    arcs: np.ndarray
    nodes: np.ndarray
    links: np.ndarray  # the arcs at each node
    frontier: np.ndarray
    saved_arcs: np.ndarray  # as they were before the change in hand
    saved_indexes: np.ndarray
    journal: Record


@inlined
def edit(network: Network, index: int) -> Record:
    """Return an arc for writing, until `commit` or `roll_back`."""
    arc, journal = network.arcs[index], network.journal
    if not arc.is_saved:
        network.saved_arcs[journal.count] = arc
        network.saved_indexes[journal.count] = index
        journal.count += 1
        arc.is_saved = True
    return arc


@inlined
def commit(network: Network) -> None:
    for entry in range(network.journal.count):
        network.arcs[network.saved_indexes[entry]].is_saved = False
    network.journal.count = 0


@inlined
def roll_back(network: Network) -> None:
    for entry in range(network.journal.count):
        network.arcs[network.saved_indexes[entry]] = network.saved_arcs[entry]
    network.journal.count = 0


@inlined
def reflow(network: Network, budget: float) -> float:
    """Make the flow optimal for the edited arcs and return the rise in cost, or infinity if over budget."""
    rise = 0.0
    for entry in range(network.journal.count):
        arc = network.arcs[network.saved_indexes[entry]]
        if arc.low > arc.limit:
            return math.inf
        # Charging a lane its trucks' mean rate keeps the arc linear. Filling the cheapest trucks first,
        # as the final plan does, can only cost less.
        arc.unit_cost = (arc.room_cost / arc.room if arc.room else 0.0) - arc.reward
        arc.high = min(arc.low + arc.room, arc.limit)
        rise += _dual_value(network, arc) - _dual_value(network, network.saved_arcs[entry])
    if rise > budget:
        return math.inf
    return rise + _rebalance(network, budget - rise)


@inlined
def _reduced_cost(network: Network, arc: Record) -> float:
    return arc.unit_cost + network.nodes[arc.tail].potential - network.nodes[arc.head].potential


@inlined
def _dual_value(network: Network, arc: Record) -> float:
    """The arc's term in the Lagrangian, which sums to the cost of an optimal flow."""
    reduced = _reduced_cost(network, arc)
    return (reduced - arc.unit_cost - arc.reward) * arc.low + min(reduced, 0.0) * (arc.high - arc.low)


@inlined
def _push(network: Network, arc: Record, kg: int) -> None:
    arc.flow += kg
    network.nodes[arc.tail].excess -= kg
    network.nodes[arc.head].excess += kg


@routine
def _rebalance(network: Network, budget: float) -> float:
    for node in network.nodes:
        node.saved_potential, node.excess = node.potential, 0
    for entry in range(network.journal.count):
        arc = network.arcs[network.saved_indexes[entry]]
        reduced = _reduced_cost(network, arc)
        wanted = arc.high if reduced < -TIE else arc.low if reduced > TIE else arc.flow
        _push(network, arc, min(max(wanted, arc.low), arc.high) - arc.flow)
    spent = 0.0
    for source in range(len(network.nodes) - 1, -1, -1):
        while network.nodes[source].excess > 0:
            sink = _nearest_deficit(network, source, (budget - spent) / network.nodes[source].excess)
            if sink == NONE:
                for node in network.nodes:
                    node.potential = node.saved_potential
                return math.inf
            spent += _shift_potentials(network, network.nodes[sink].distance)
            _augment(network, source, sink)
    return spent


@inlined
def _nearest_deficit(network: Network, source: int, reach: float) -> int:
    """Dijkstra's search on reduced costs, no further than `reach`."""
    nodes, frontier = network.nodes, network.frontier
    for node in nodes:
        node.distance = math.inf
    nodes[source].distance, frontier[0], size = 0.0, source, 1
    while size:
        nearest = 0
        for slot in range(1, size):
            if nodes[frontier[slot]].distance < nodes[frontier[nearest]].distance:
                nearest = slot
        here, size = frontier[nearest], size - 1
        frontier[nearest] = frontier[size]
        if nodes[here].excess < 0:
            return here
        for link in range(nodes[here].first_link, nodes[here].end_link):
            arc = network.arcs[network.links[link]]
            if _spare_kg(arc, here) == 0:
                continue
            there, reduced = _far_end(arc, here), _reduced_cost(network, arc)
            distance = nodes[here].distance + max(reduced if here == arc.tail else -reduced, 0.0)
            if distance < nodes[there].distance and distance <= reach:
                if nodes[there].distance == math.inf:
                    frontier[size], size = there, size + 1
                nodes[there].distance, nodes[there].via = distance, network.links[link]
    return NONE


@inlined
def _shift_potentials(network: Network, length: float) -> float:
    """Make the path just found free, and return what that adds to the lower bound."""
    at_hub, rise = min(network.nodes[HUB].distance, length), 0.0
    for node in network.nodes:
        shift = min(node.distance, length) - at_hub
        node.potential += shift
        rise -= shift * node.excess
    return rise


@inlined
def _augment(network: Network, source: int, sink: int) -> None:
    nodes = network.nodes
    kg, here = min(nodes[source].excess, -nodes[sink].excess), sink
    while here != source:
        arc = network.arcs[nodes[here].via]
        here = _far_end(arc, here)
        kg = min(kg, _spare_kg(arc, here))
    here = sink
    while here != source:
        arc = edit(network, nodes[here].via)
        _push(network, arc, kg if here == arc.head else -kg)
        here = _far_end(arc, here)


@inlined
def _far_end(arc: Record, here: int) -> int:
    return arc.tail + arc.head - here


@inlined
def _spare_kg(arc: Record, here: int) -> int:
    return arc.high - arc.flow if here == arc.tail else arc.flow - arc.low
