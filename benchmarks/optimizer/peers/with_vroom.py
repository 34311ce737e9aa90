"""VROOM, on loads that are cut beforehand."""

import time
from datetime import timedelta
from typing import Any

import numpy as np
import vroom

from benchmarks.optimizer.peers.answer import Answer
from benchmarks.optimizer.peers.cutting import counts_loads
from benchmarks.optimizer.peers.jobs import Job, Jobs, mean_cost_per_km, to_jobs
from benchmarks.optimizer.peers.loads import or_never
from benchmarks.optimizer.peers.tours import Step, to_routes
from optimizer import Problem, Truck

COST_SCALE = 10  # VROOM's costs are whole numbers
LOADS_IN_A_SECOND = 300  # that its lowest exploration level gets through


def solve_with_vroom(problem: Problem, seconds: float) -> Answer:
    jobs = to_jobs(problem)
    if not jobs.loads or not problem.trucks:
        return Answer({}, 0.0)
    model, level = _model(problem, jobs), _exploration_level(jobs, seconds)
    began = time.monotonic()
    solution = model.solve(exploration_level=level, nb_threads=2, timeout=timedelta(seconds=seconds))
    took, tours = time.monotonic() - began, {}
    if solution.summary.unassigned < len(jobs.drops) + len(jobs.pickups or ()):
        visits = solution.routes.query("type in ('pickup', 'delivery', 'job')")
        for truck, tour in visits.groupby("vehicle_id"):
            tours[problem.trucks[truck]] = jobs.steps(map(Step, tour["id"], tour["type"] == "pickup"))
    return Answer(to_routes(problem, jobs.loads, tours), took)


def _exploration_level(jobs: Jobs, seconds: float) -> int:
    """The highest that can about finish: a search takes the square of the loads, and of the level."""
    return int(np.clip(LOADS_IN_A_SECOND * seconds**0.5 // len(jobs.loads) - 1, 0, 5))


def _model(problem: Problem, jobs: Jobs) -> vroom.Input:
    model = vroom.Input()
    model.set_durations_matrix("car", np.ascontiguousarray(60 * jobs.minutes, np.uint32))
    model.set_distances_matrix("car", np.ascontiguousarray(np.rint(1000 * jobs.km), np.uint32))
    # Loads that admit the same trucks share a skill.
    admitted = jobs.admitted([*problem.trucks])
    skills = {trucks: skill for skill, trucks in enumerate(dict.fromkeys(admitted))}
    is_counted = counts_loads(problem)
    for number, truck in enumerate(problem.trucks):
        capacity = [truck.capacity_kg, truck.max_loads if is_counted else len(jobs.loads)]
        own = {skill for trucks, skill in skills.items() if trucks[number]}
        model.add_vehicle(vroom.Vehicle(number, capacity=capacity, skills=own, **_duty(problem, truck)))
    worth = np.array([load.kg * problem.loss_per_kg(load.need) for load in jobs.loads])
    priorities = np.rint(100 * worth / (worth.max() or 1)).astype(int).tolist()
    for number, load in enumerate(jobs.loads):
        amount = vroom.Amount([0, 0] if jobs.are_hauls else [load.kg, 1])
        terms = {"skills": {skills[admitted[number]]}, "priority": priorities[number]}
        if jobs.pickups is None:
            model.add_job(vroom.Job(number, **_work(jobs.drops[number]), delivery=amount, **terms))
        else:
            ends = (vroom.ShipmentStep(number, **_work(job[number])) for job in (jobs.pickups, jobs.drops))
            model.add_shipment(*ends, amount, **terms)
    return model


def _duty(problem: Problem, truck: Truck) -> dict[str, Any]:
    last_min = max(or_never(truck.shift_end_min), truck.available_min)
    wage, per_km = (round(COST_SCALE * cost) for cost in (truck.wage, mean_cost_per_km(truck)))
    return {
        "start": problem.site_index[truck.start or truck.home],
        "end": problem.site_index[truck.home],
        "time_window": vroom.TimeWindow(60 * truck.available_min, 60 * last_min),
        "costs": vroom.VehicleCosts(fixed=wage, per_hour=0, per_km=per_km),
    }


def _work(job: Job) -> dict[str, Any]:
    windows = [vroom.TimeWindow(60 * first_min, 60 * last_min) for first_min, last_min in job.windows]
    return {"location": job.location, "default_service": 60 * job.service_min, "time_windows": windows}
