"""Loads cut beforehand, for routing solvers that can neither split a need nor choose its source."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import cycle

import numpy as np

from benchmarks.optimizer.peers.linear import Linear
from benchmarks.optimizer.peers.loads import Load, all_lanes, limit_quantities
from optimizer import Problem

# Shares of a truck into which a need is cut where trucks take any number of loads.
PIECES = (1 / 2, 1 / 4, 1 / 8, 1 / 16)


def counts_loads(problem: Problem) -> bool:
    """Whether any truck could reach its limit on the hauls on board."""
    return any(truck.max_loads < max(len(problem.needs), 2) for truck in problem.trucks)


def cut_loads(problem: Problem) -> list[Load]:
    """Cut each flow in the mix of capacities of the trucks that may take it."""
    trucks = [problem.trucks[n] for n in np.random.default_rng(0).permutation(len(problem.trucks))]
    turns, in_pieces, loads = cycle(trucks), not counts_loads(problem), []
    for flow in _flows(problem):
        least_kg, left_kg = problem.least_haul_kg(flow.need), flow.kg
        if not any(flow.admits(truck) and truck.capacity_kg >= least_kg for truck in trucks):
            continue
        while left_kg >= least_kg:
            room_kg = next(t.capacity_kg for t in turns if flow.admits(t) and t.capacity_kg >= least_kg)
            if in_pieces and least_kg == 1:
                room_kg = next(
                    (kg for share in PIECES if 1 <= (kg := int(share * room_kg)) <= left_kg), room_kg
                )
            loads.append(replace(flow, kg=min(room_kg, left_kg)))
            left_kg -= loads[-1].kg
    return loads


def _flows(problem: Problem) -> Iterator[Load]:
    """Every order, and what a transportation LP sends: as much as it can, by the fewest tonne-km."""
    lp, lanes = Linear(), [lane for lane in all_lanes(problem) if _has_time(problem, lane)]
    reward = 10 * problem.charged_km.max() + 1
    for lane in lanes:
        lp.variable(problem.charged_km[lane.leg(problem)] - reward, lane.kg)
    limit_quantities(problem, lp, dict(enumerate(lanes)))
    return (replace(lane, kg=kg) for lane, kg in zip(lanes, lp.optimum(), strict=True) if kg)


def _has_time(problem: Problem, lane: Load) -> bool:
    (first_min, last_min), (from_min, due_min) = lane.loading, lane.unloading
    arrive_min = first_min + lane.origin.service_min + problem.minutes[lane.leg(problem)]
    return first_min <= last_min and max(arrive_min, from_min) <= due_min
