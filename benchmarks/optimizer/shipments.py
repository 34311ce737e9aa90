"""VROOM on loads that are split beforehand, since it cannot split them or choose their producers."""

import time
from collections.abc import Iterator
from datetime import timedelta
from itertools import cycle

import highspy
import numpy as np
import vroom

from optimizer.engine.encoding import idle_routes
from optimizer.kernels.tables import Record, Tables

COST_SCALE = 10  # VROOM's costs are whole numbers
LAST_MIN = 10**6


def solve_with_vroom(tables: Tables, seconds: float) -> tuple[np.ndarray | None, float]:
    model, loads = vroom.Input(), list(_loads(tables))
    model.set_durations_matrix("car", np.ascontiguousarray(60 * tables.legs["minutes"], np.uint32))
    model.set_distances_matrix("car", np.ascontiguousarray(1000 * tables.legs["km"], np.uint32))
    model.add_vehicle([_vehicle(number, truck) for number, truck in enumerate(tables.trucks)])
    worth = [kg * tables.quantities["loss"][tables.lanes["need"][lane]] for lane, kg in loads]
    for number, (lane, kg) in enumerate(loads):
        priority = round(100 * worth[number] / max(worth))
        model.add_shipment(*_steps(tables, number, lane), vroom.Amount([kg, 1]), priority=priority)
    began = time.monotonic()
    solution = model.solve(exploration_level=1, nb_threads=2, timeout=timedelta(seconds=seconds))
    took, routes = time.monotonic() - began, idle_routes(len(tables.trucks))
    for truck, pickups in solution.routes.query("type == 'pickup'").groupby("vehicle_id"):
        routes["count"][truck] = len(pickups)
        routes["lanes"][truck, : len(pickups)] = [loads[number][0] for number in pickups["id"]]
    return routes, took


def _loads(tables: Tables) -> Iterator[tuple[int, int]]:
    """Cut each lane's quantity into loads, in the fleet's own mix of capacities."""
    sizes = cycle(np.random.default_rng(0).permutation(tables.trucks["capacity_kg"]).tolist())
    for lane, left_kg in enumerate(_lane_kg(tables)):
        while left_kg > 0:
            kg = min(next(sizes), left_kg)
            yield lane, kg
            left_kg -= kg


def _lane_kg(tables: Tables) -> list[int]:
    """Serve as much as the stocks allow with the fewest loaded tonne-km."""
    lp, lanes = highspy.Highs(), tables.lanes
    lp.setOptionValue("output_flag", False)
    lp.addVars(len(lanes), np.zeros(len(lanes)), np.full(len(lanes), np.inf))
    lp.changeColsCost(len(lanes), np.arange(len(lanes)), lanes["km"] - 10 * lanes["km"].max())
    for quantity, kg in enumerate(tables.quantities["kg"]):
        users = np.flatnonzero((lanes["need"] == quantity) | (lanes["stock"] == quantity))
        lp.addRow(0, kg, len(users), users, np.ones(len(users)))
    lp.run()
    return [round(kg) for kg in lp.getSolution().col_value]


def _vehicle(number: int, truck: Record) -> vroom.Vehicle:
    per_km = truck["per_km"] + truck["per_kg_km"] * truck["capacity_kg"] / 2  # VROOM's cost ignores the load
    return vroom.Vehicle(
        number,
        start=int(truck["start"]),
        end=int(truck["home"]),
        capacity=[int(truck["capacity_kg"]), 1],  # one load on board at a time
        time_window=_window(truck["available_min"], truck["shift_end_min"]),
        costs=vroom.VehicleCosts(round(COST_SCALE * truck["wage"]), 0, round(COST_SCALE * per_km)),
    )


def _steps(tables: Tables, number: int, lane_index: int) -> tuple[vroom.ShipmentStep, vroom.ShipmentStep]:
    """The lane's window covers both ends' hours, so all service can be counted at the unloading."""
    lane = tables.lanes[lane_index]
    origin, destination = int(lane["origin"]), int(lane["destination"])
    service_min = int(lane["busy_min"] - tables.legs["minutes"][origin, destination])
    loading = _window(lane["first_min"], lane["last_min"])
    unloading = _window(max(lane["done_min"] - service_min, 0), LAST_MIN)
    return (
        vroom.ShipmentStep(number, origin, time_windows=[loading]),
        vroom.ShipmentStep(number, destination, default_service=60 * service_min, time_windows=[unloading]),
    )


def _window(first_min: int, last_min: int) -> vroom.TimeWindow:
    return vroom.TimeWindow(60 * int(first_min), 60 * int(min(last_min, LAST_MIN)))
