"""PyVRP, on loads that are cut beforehand."""

import time
import warnings
from typing import Any

import numpy as np
import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.search import NeighbourhoodParams

from benchmarks.optimizer.peers.answer import Answer
from benchmarks.optimizer.peers.cutting import counts_loads
from benchmarks.optimizer.peers.jobs import Jobs, can_route, has_pauses, mean_cost_per_km, to_jobs
from benchmarks.optimizer.peers.loads import like_trucks, or_never
from benchmarks.optimizer.peers.tours import Step, to_routes
from optimizer import Problem, Truck

# PyVRP takes whole numbers.
KM_SCALE, RATE_SCALE = 10, 10
COST_SCALE = KM_SCALE * RATE_SCALE
PAIRS_PER_SECOND = 120_000  # of hauls and neighbours, that its first plan has time for

Prizes = list[int | None]  # by load; None if it is required


def suits_pyvrp(problem: Problem) -> bool:
    """A job has one window, so it cannot keep out of a pause."""
    return can_route(problem) and not has_pauses(problem)


def solve_with_pyvrp(problem: Problem, seconds: float, seed: int, insists: bool) -> Answer:
    """If it `insists`, drops and shipments are all required, which is faster but fails on a short fleet."""
    jobs, groups = to_jobs(problem), like_trucks(problem)
    if not jobs.loads or not groups:
        return Answer({}, 0.0)
    prizes: Prizes = [round(COST_SCALE * load.kg * problem.loss_per_kg(load.need)) for load in jobs.loads]
    if insists and not jobs.are_hauls:
        prizes = [None] * len(prizes)
    data, params = _data(problem, jobs, groups, prizes), _params(jobs, prizes, seconds)
    warnings.simplefilter("ignore", PenaltyBoundWarning)
    began = time.monotonic()

    def is_over(best_cost: int) -> bool:
        return time.monotonic() - began > seconds  # MaxRuntime would leave out the first plan

    best = pyvrp.solve(data, is_over, seed, collect_stats=False, params=params).best
    took, tours = time.monotonic() - began, {}
    for route in best.routes():
        if route.is_feasible():
            visits = (Step(visit.idx, visit.is_pickup()) for visit in route if not visit.is_depot())
            tours[groups[route.vehicle_type()].pop()] = jobs.steps(visits)
    return Answer(to_routes(problem, jobs.loads, tours), took)


def _params(jobs: Jobs, prizes: Prizes, seconds: float) -> pyvrp.SolveParams:
    # A minute late must be able to cost more than any load is worth.
    most = max([pyvrp.PenaltyParams().max_penalty, *filter(None, prizes)])
    penalty = pyvrp.PenaltyParams(solutions_between_updates=50, max_penalty=most)
    if not jobs.are_hauls:
        return pyvrp.SolveParams(penalty=penalty)
    # A haul's nearest neighbours are mostly loads on the same lanes, so it needs many more than usual.
    neighbours = max(round(PAIRS_PER_SECOND * seconds / len(jobs.loads)), 50)
    ils = pyvrp.IteratedLocalSearchParams(exhaustive_on_best=False)
    return pyvrp.SolveParams(ils, penalty, NeighbourhoodParams(num_neighbours=neighbours))


def _data(problem: Problem, jobs: Jobs, groups: list[list[Truck]], prizes: Prizes) -> pyvrp.ProblemData:
    trucks = [group[0] for group in groups]
    amounts, capacities = _dimensions(problem, jobs, trucks)
    bases = list(dict.fromkeys(site for truck in trucks for site in (truck.home, truck.start or truck.home)))
    vehicle_types = [
        pyvrp.VehicleType(
            len(group),
            capacity,
            start_depot=bases.index(truck.start or truck.home),
            end_depot=bases.index(truck.home),
            fixed_cost=round(COST_SCALE * truck.wage),
            tw_early=truck.available_min,
            tw_late=or_never(truck.shift_end_min),
            unit_distance_cost=round(RATE_SCALE * mean_cost_per_km(truck)),
        )
        for group, truck, capacity in zip(groups, trucks, capacities, strict=True)
    ]
    clients, shipments = [], []
    for number, (drop, amount, prize) in enumerate(zip(jobs.drops, amounts, prizes, strict=True)):
        if jobs.pickups is None:
            work = drop.service_min, *drop.windows[0]
            clients.append(
                pyvrp.Client(drop.location, amount, [], *work, prize=prize or 0, required=prize is None)
            )
        else:
            pickup = jobs.pickups[number]
            ends = *pickup.windows[0], pickup.service_min, *drop.windows[0], drop.service_min
            shipments.append(
                pyvrp.Shipment(pickup.location, drop.location, *ends, amount, prize or 0, prize is None)
            )
    km, minutes = _matrix(KM_SCALE * jobs.km), _matrix(jobs.minutes)
    locations = [pyvrp.Location(0, 0) for _ in km]
    depots = [pyvrp.Depot(problem.site_index[site]) for site in bases]
    return pyvrp.ProblemData(locations, clients, depots, vehicle_types, [km], [minutes], shipments=shipments)


def _matrix(values: np.ndarray) -> Any:  # PyVRP's stubs ask for an array type that numpy does not have
    matrix = np.rint(values).astype(np.int64)
    np.fill_diagonal(matrix, 0)
    return matrix


def _dimensions(problem: Problem, jobs: Jobs, trucks: list[Truck]) -> tuple[list[list[int]], list[list[int]]]:
    """Each load's amounts and each truck's capacities: kg, a count, and one for each set of barred trucks.

    A load counts as a truck's worth of kg, since PyVRP starts with the same penalty for a unit of any.
    """
    unit, count = max(truck.capacity_kg for truck in trucks), len(jobs.loads)
    amounts, capacities = [], []
    if not jobs.are_hauls:
        amounts.append([load.kg for load in jobs.loads])
        capacities.append([truck.capacity_kg for truck in trucks])
        if counts_loads(problem):
            amounts.append([unit] * count)
            capacities.append([unit * truck.max_loads for truck in trucks])
    admitted = jobs.admitted(trucks)
    for allowed in dict.fromkeys(admitted):
        if not all(allowed):
            amounts.append([unit * (own == allowed) for own in admitted])
            capacities.append([unit * count * may for may in allowed])
    return np.reshape(amounts, (-1, count)).T.tolist(), np.reshape(capacities, (-1, len(trucks))).T.tolist()
