"""Two threads that search one plan, in rounds of a few milliseconds.

Either they race, each on its own copy, and now and then both go on from the better one. Or they split the
trucks and the sites between them for a round, and both results go on.
"""

import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from typing import TypeVar

import numpy as np

from optimizer.engine.costing import Costing
from optimizer.engine.first_plan import build
from optimizer.engine.searcher import Part, Searcher
from optimizer.kernels.annealing import Round, Weather
from optimizer.kernels.postponing import postpone
from optimizer.kernels.routes import copy_routes, new_routes
from optimizer.run import Run

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")


class Team:
    def __init__(self, searchers: Sequence[Searcher], helper: Executor, rng: np.random.Generator) -> None:
        self._searchers, self._helper, self._rng = searchers, helper, rng
        self._plans = [searcher.plan for searcher in searchers]
        self._tables = tables = searchers[0].plan.tables
        self._fleet = np.arange(len(tables.trucks))
        self._whole = Part(self._fleet, np.ones(len(tables.sites), bool))
        self._urges = np.zeros(len(tables.quantities))
        self.current, self.best = (new_routes(len(self._fleet), tables.max_hauls) for _ in range(2))
        self.objective = math.inf  # of the best plan, change costs included

    def begin(self, starts: Sequence[np.ndarray], prices: np.ndarray, run: Run) -> None:
        """Build a first plan on each thread, from as much of its routes as fits."""
        objectives = self._both(lambda searcher, routes: build(searcher, routes, prices, run), starts)
        for plan, objective in zip(self._plans, objectives, strict=True):
            self._keep_if_best(plan.routes, objective)

    def return_to_best(self) -> None:
        copy_routes(self.best, self.current, self._fleet)
        self._urges[:] = 0

    def use(self, costing: Costing) -> None:
        for plan in self._plans:
            plan.accounts["price"], plan.state["haul_cost"] = costing.prices, costing.haul_cost

    def race(self, weather: Weather, iterations: int, *, waits: bool, regroups: bool) -> None:
        self._anneal(weather, iterations, waits, [self._whole if regroups else None] * 2)
        for plan in self._plans:
            self._keep_if_best(plan.best, plan.state["best"])
        leader = min(self._plans, key=lambda plan: plan.state["charged"])
        copy_routes(leader.routes, self.current, self._fleet)
        self._urges[:] = leader.accounts["urge"]

    def split(self, weather: Weather, iterations: int, *, waits: bool) -> None:
        parts = self._halves()
        self._anneal(weather, iterations, waits, parts)
        objective = sum(plan.state["best"] for plan in self._plans)
        for plan, part in zip(self._plans, parts, strict=True):
            copy_routes(plan.routes, self.current, part.trucks)
            if objective < self.objective:
                copy_routes(plan.best, self.best, part.trucks)
        self.objective = min(self.objective, objective)
        self._urges[:] = np.maximum(*(plan.accounts["urge"] for plan in self._plans))

    def postponed(self) -> np.ndarray:
        """The best plan, with its needless waiting moved to before the trucks leave."""
        self._searchers[0].take_over(self.best, self._whole)
        postpone(self._plans[0])
        return self._plans[0].routes

    def _keep_if_best(self, routes: np.ndarray, objective: float) -> None:
        if objective < self.objective:
            self.objective = objective
            copy_routes(routes, self.best, self._fleet)

    def _anneal(self, weather: Weather, iterations: int, waits: bool, parts: Sequence[Part | None]) -> None:
        """A thread with no part goes on from where it is."""
        this = Round(weather, iterations, waits, is_over=np.zeros(1, bool))

        def work(searcher: Searcher, part: Part | None) -> None:
            if part:
                searcher.take_over(self.current, part)
                searcher.plan.accounts["urge"] = self._urges
            searcher.anneal(this)

        self._both(work, parts)

    def _both(self, work: Callable[[Searcher, Task], Outcome], tasks: Sequence[Task]) -> list[Outcome]:
        helped = self._helper.submit(work, self._searchers[1], tasks[1])
        return [work(self._searchers[0], tasks[0]), helped.result()]

    def _halves(self) -> list[Part]:
        """Cut the map in two at random. A truck goes to the side of one of its stops, picked at random."""
        rng, km, ends = self._rng, self._tables.legs["km"], self.current["end"][:-1]
        one, other = rng.integers(len(km), size=2)
        side = km[one] - km[other] + 1e-6 * rng.random(len(km))
        stop = 1 + (rng.random(len(ends)) * (ends - 1)).astype(int)
        place = side[self.current["events"]["site"][self._fleet, stop]] + 1e-6 * rng.random(len(ends))
        working, idle = self._fleet[ends > 1], rng.permutation(self._fleet[ends == 1])
        working = working[np.argsort(place[working], kind="stable")]
        middle, spare = len(working) // 2, len(idle) // 2
        is_first = side < (place[working[middle]] if len(working) else 0)
        return [
            Part(np.append(working[:middle], idle[:spare]), is_first),
            Part(np.append(working[middle:], idle[spare:]), ~is_first),
        ]
