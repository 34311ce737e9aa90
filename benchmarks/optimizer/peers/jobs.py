"""A problem as jobs for a routing solver, in the simplest of three forms that holds it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from benchmarks.optimizer.peers.cutting import counts_loads, cut_loads
from benchmarks.optimizer.peers.loads import NEVER_MIN, Load
from benchmarks.optimizer.peers.tours import Step
from optimizer import Problem, Site, Truck

Window = tuple[int, int]  # the first and last minute at which work may start


class Job(NamedTuple):
    location: int  # a row of the matrices, which begin with the problem's sites
    service_min: int
    windows: list[Window]


@dataclass(frozen=True)
class Jobs:
    loads: list[Load]
    km: np.ndarray
    minutes: np.ndarray
    drops: list[Job]  # one for each load
    pickups: list[Job] | None = None  # likewise, where loads are shipments
    are_hauls: bool = False  # a drop stands for the loading and the drive too

    def admitted(self, trucks: list[Truck]) -> list[tuple[bool, ...]]:
        """For each load, whether each truck may take it."""
        return [tuple(load.admits(t) and load.kg <= t.capacity_kg for t in trucks) for load in self.loads]

    def steps(self, visits: Iterable[Step]) -> list[Step]:
        if self.are_hauls:
            return [Step(visit.load, is_loading) for visit in visits for is_loading in (True, False)]
        return list(visits)


def can_route(problem: Problem) -> bool:
    """Neither solver knows single trips, bays, or breaks that fall due by the time driven."""
    return not (problem.one_trip or problem.breaks or any(site.bays is not None for site in problem.sites))


def has_pauses(problem: Problem) -> bool:
    return any(site.pauses for site in problem.sites)


def mean_cost_per_km(truck: Truck) -> float:
    """Neither solver prices a load's weight, so a truck counts as half full."""
    return truck.efficiency * (truck.cost_per_km + truck.cost_per_tonne_km * truck.capacity_kg / 2000)


def to_jobs(problem: Problem) -> Jobs:
    loads = [load for load in cut_loads(problem) if all(job.windows for job in _ends(problem, load))]
    if loads and not has_pauses(problem) and all(truck.max_loads == 1 for truck in problem.trucks):
        return _as_hauls(problem, loads)
    pickups, drops = ([_ends(problem, load)[end] for load in loads] for end in (0, 1))
    is_round = bool(loads) and _is_delivery_round(problem, loads)
    return Jobs(loads, problem.charged_km, problem.minutes, drops, None if is_round else pickups)


def _is_delivery_round(problem: Problem, loads: list[Load]) -> bool:
    """Whether the trucks can leave one home with everything on board."""
    home = loads[0].origin
    return (
        not (counts_loads(problem) or home.service_min or home.pauses)
        and all(load.origin == home and load.loading == (0, NEVER_MIN) for load in loads)
        and all(truck.home == home.id == (truck.start or truck.home) for truck in problem.trucks)
        and sum(load.kg for load in loads) <= sum(truck.capacity_kg for truck in problem.trucks)
    )


def _as_hauls(problem: Problem, loads: list[Load]) -> Jobs:
    """With one load on board, a haul is a single place that is entered at its origin and left at its end."""
    sites, jobs = np.arange(len(problem.sites)), []
    origins, destinations = np.array([load.leg(problem) for load in loads]).T
    legs = np.ix_(np.r_[sites, destinations], np.r_[sites, origins])
    km, minutes = problem.charged_km[legs], problem.minutes[legs]
    km[:, len(sites) :] += problem.charged_km[origins, destinations]
    for matrix in km, minutes:
        np.fill_diagonal(matrix, 0)
    for location, load in enumerate(loads, len(sites)):
        (first_min, last_min), (from_min, due_min) = load.loading, load.unloading
        # Loading is put off, where it can be, rather than have the truck wait to unload.
        way_min = max(load.origin.service_min + int(problem.minutes[load.leg(problem)]), from_min - last_min)
        window = max(first_min, from_min - way_min), min(last_min, due_min - way_min)
        jobs.append(Job(location, way_min + load.destination.service_min, [window]))
    return Jobs(loads, km, minutes, jobs, are_hauls=True)


def _ends(problem: Problem, load: Load) -> list[Job]:
    return [
        Job(problem.site_index[site.id], site.service_min, _between_pauses(site, *window))
        for site, window in ((load.origin, load.loading), (load.destination, load.unloading))
    ]


def _between_pauses(site: Site, first_min: int, last_min: int) -> list[Window]:
    windows = []
    for from_min, until_min in sorted(site.pauses):
        windows.append((first_min, min(from_min - 1, last_min)))
        first_min = max(first_min, until_min)
    return [(first, last) for first, last in (*windows, (first_min, last_min)) if first <= last]
