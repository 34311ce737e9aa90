"""A routing solver's tours, turned into hauls."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from benchmarks.optimizer.peers.linear import Linear
from benchmarks.optimizer.peers.loads import Load, cost_per_kg, limit_quantities
from optimizer import Haul, Problem, Routes, Truck


class Step(NamedTuple):
    load: int  # a position in the list of loads
    is_loading: bool


def to_routes(problem: Problem, loads: list[Load], tours: Mapping[Truck, Sequence[Step]]) -> Routes:
    """The hauls of these tours, with the best weights that their stops allow."""
    lp, placed = Linear(), []
    for truck, steps in tours.items():
        sites, hauls = _stops(problem, loads, steps)
        legs_km = [problem.charged_km[leg] for leg in pairwise(sites)]
        on_board: list[dict[int, int]] = [{} for _ in legs_km]
        for load, first, last in hauls:
            cost = cost_per_kg(problem, truck, load, sum(legs_km[first:last]))
            kg = lp.variable(cost, load.need.kg, least=problem.least_haul_kg(load.need))
            placed.append((truck, load, (first, last)))
            for leg in on_board[first:last]:
                leg[kg] = 1
        for leg in on_board:
            lp.limit(leg, truck.capacity_kg)
    limit_quantities(problem, lp, {kg: load for kg, (_, load, _) in enumerate(placed)})
    routes: dict[str, list[Haul]] = {}
    for (truck, load, stops), kg in zip(placed, lp.optimum(), strict=True):
        routes.setdefault(truck.id, []).append(replace(load, kg=kg).haul(problem, stops))
    return routes


def _stops(
    problem: Problem, loads: list[Load], steps: Sequence[Step]
) -> tuple[list[int], list[tuple[Load, int, int]]]:
    """Each stop's site, and each haul with its two stops. Pieces that travel together are one haul.

    A load that is never picked up left home on board.
    """
    picked_up = {step.load for step in steps if step.is_loading}
    from_home = dict.fromkeys((step.load for step in steps if step.load not in picked_up), 0)
    sites = [loads[steps[0].load].leg(problem)[0]] if from_home else []
    loaded_at, hauls, previous = from_home, {}, None
    for number, is_loading in steps:
        load = loads[number]
        if (work := (load.need_id, load.stock_id, is_loading)) != previous:
            sites.append(load.leg(problem)[0 if is_loading else 1])
        previous, stop = work, len(sites) - 1
        if is_loading:
            loaded_at[number] = stop
        else:
            hauls[loaded_at[number], stop, load.need_id, load.stock_id] = load, loaded_at[number], stop
    return sites, sorted(hauls.values(), key=lambda haul: haul[1:])
