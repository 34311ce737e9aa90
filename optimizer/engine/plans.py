"""Set up a plan for the kernels to work on, and read its loads back."""

import math
from typing import NamedTuple

import numpy as np

from optimizer.engine.encoding import hauls_of, idle_routes
from optimizer.kernels.network import ARC, HUB, JOURNAL, NODE, Network
from optimizer.kernels.plan import MAX_CHANGED, NEED, SCORE, Plan, install, set_losses
from optimizer.kernels.tables import MAX_HAULS, NONE, ROUTE, Start, Tables


class Candidate(NamedTuple):
    """A finished plan."""

    routes: np.ndarray
    kg: np.ndarray  # by truck and haul
    objective: float  # change costs included
    cost_per_truck: float  # of those that work; always above zero, as it sets the temperature


def new_plan(tables: Tables, start: Start, routes: np.ndarray) -> Plan:
    """A plan with as much of `routes` as fits, and the best loads for them."""
    fleet = len(tables.trucks)
    plan = Plan(
        tables=tables,
        start=start,
        routes=idle_routes(fleet),
        best_routes=idle_routes(fleet),
        changed=np.zeros(fleet, int),
        change=np.zeros(MAX_CHANGED, ROUTE),
        network=_new_network(tables),
        needs=_new_needs(tables),
        score=np.array([(0.0, math.inf, 0)], SCORE)[0],
    )
    set_losses(plan, tables.quantities["loss"].copy())
    install(plan, routes)
    return plan


def _new_needs(tables: Tables) -> np.ndarray:
    """A demand is served through an arc of its own, and an order through its one lane."""
    needs, material = np.zeros(tables.needs, NEED), np.flatnonzero(tables.lanes["stock"] == NONE)
    needs["arc"] = len(tables.lanes) + np.arange(tables.needs)
    needs["arc"][tables.lanes["need"][material]] = material
    return needs


def _new_network(tables: Tables) -> Network:
    lanes, kg = tables.lanes, tables.quantities["kg"]
    goods = np.flatnonzero(lanes["stock"] != NONE)
    stock, demand = lanes["stock"][goods], lanes["need"][goods]
    stocks, demands = np.unique(stock), np.unique(demand)
    node_of = np.full(len(kg), HUB)
    node_of[np.concatenate([demands, stocks])] = 1 + np.arange(len(demands) + len(stocks))

    arcs = np.zeros(len(lanes) + len(kg), ARC)
    lane_arcs, quantity_arcs = arcs[: len(lanes)], arcs[len(lanes) :]
    lane_arcs["limit"] = kg[lanes["need"]]
    lane_arcs["limit"][goods] = np.minimum(kg[stock], kg[demand])
    lane_arcs["tail"][goods], lane_arcs["head"][goods] = node_of[stock], node_of[demand]
    quantity_arcs["head"][stocks], quantity_arcs["tail"][demands] = node_of[stocks], node_of[demands]
    for field in "limit", "room", "high":
        quantity_arcs[field] = np.where(node_of == HUB, 0, kg)

    linked = np.flatnonzero(arcs["tail"] != arcs["head"])
    ends = np.concatenate([arcs["tail"][linked], arcs["head"][linked]])
    nodes = np.zeros(node_of.max(initial=HUB) + 1, NODE)
    bounds = np.searchsorted(np.sort(ends), np.arange(len(nodes) + 1))
    nodes["first_link"], nodes["end_link"] = bounds[:-1], bounds[1:]
    return Network(
        arcs=arcs,
        nodes=nodes,
        links=np.tile(linked, 2)[np.argsort(ends, kind="stable")],
        frontier=np.zeros(len(nodes), int),
        saved_arcs=np.zeros_like(arcs),
        saved_indexes=np.zeros(len(arcs), int),
        journal=np.zeros(1, JOURNAL)[0],
    )


def settle(plan: Plan) -> Candidate:
    """Load the trucks and price the plan exactly. Its losses must not be discounted."""
    tables, arcs, kg = plan.tables, plan.network.arcs[: len(plan.tables.lanes)], _loads(plan)
    truck, position, lane = hauls_of(plan.routes)
    free_kg = (kg[truck, position] - 1) * (plan.routes["kept"][truck] == 0)
    cost = plan.routes["cost"].sum() + free_kg @ (
        tables.lanes["km"][lane] * tables.trucks["per_kg_km"][truck]
    )
    delivered = np.bincount(tables.lanes["need"], arcs["flow"], len(tables.quantities))
    lost = (tables.quantities["kg"] - delivered) @ tables.quantities["loss"]
    working = int(np.count_nonzero(plan.routes["count"])) or 1
    return Candidate(plan.routes, kg, float(cost + lost), float(max(cost or lost, 1e-9) / working))


def _loads(plan: Plan) -> np.ndarray:
    """Share each lane's flow among its hauls, the cheapest trucks first. By truck and haul."""
    trucks, arcs = plan.tables.trucks, plan.network.arcs
    truck, position, lane = hauls_of(plan.routes)
    order = np.lexsort((trucks["per_kg_km"][truck], lane))
    truck, position, lane = truck[order], position[order], lane[order]
    kept = plan.routes["kept"][truck] != 0
    room = np.where(kept, 0, trucks["capacity_kg"][truck] - 1)
    room_before = np.cumsum(room) - room
    room_before -= room_before[np.searchsorted(lane, lane)]
    extra = np.clip(arcs["flow"][lane] - arcs["low"][lane] - room_before, 0, room)
    kg = np.zeros((len(trucks), MAX_HAULS), int)
    kg[truck, position] = np.where(kept, plan.start.kg[truck, position], 1) + extra
    return kg
