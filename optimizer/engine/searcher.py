"""One thread's share of the search."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from optimizer.engine.plans import Candidate, new_plan, settle
from optimizer.engine.recipe import Recipe
from optimizer.engine.relaxation import Guide
from optimizer.kernels.annealing import anneal
from optimizer.kernels.dice import new_dice
from optimizer.kernels.neighbourhood import evolve, fill_greedily, new_neighbourhood
from optimizer.kernels.plan import set_losses
from optimizer.kernels.tables import Start, Tables
from optimizer.run import Run

TRUCKS_PER_CALL = 50  # when filling, between looks at the clock


@dataclass(frozen=True)
class Cooling:
    """A fall in temperature that lasts so many iterations or until a time, whichever comes first."""

    hot: float
    cold: float
    iterations: int | None
    until_second: float | None

    def phases(self, run: Run) -> Iterator[float]:
        """For each iteration, how far through the cooling it is."""
        began = run.elapsed
        for iteration in count() if self.iterations is None else range(self.iterations):
            now = run.elapsed
            if run.is_over() or (self.until_second is not None and now >= self.until_second):
                return
            yield max(
                0.0 if self.iterations is None else (iteration + 1) / self.iterations,
                0.0 if self.until_second is None else (now - began) / (self.until_second - began),
            )

    def temperature(self, phase: float) -> float:
        return self.hot * math.pow(self.cold / self.hot, phase)


class Searcher:
    def __init__(self, tables: Tables, start: Start, run: Run, recipe: Recipe, stream: int) -> None:
        self.tables, self.start, self.run, self.recipe = tables, start, run, recipe
        self.dice = new_dice(run.seed, stream)
        self.neighbourhood = new_neighbourhood(tables)

    def complete(self, routes: np.ndarray) -> Candidate:
        """Make routes fit, then let idle trucks take what is left, the cheapest per kg first."""
        plan, trucks = new_plan(self.tables, self.start, routes), self.tables.trucks
        order = np.argsort(trucks["per_km"] / np.maximum(trucks["capacity_kg"], 1), kind="stable")
        idle = order[plan.routes["count"][order] == 0]
        for first in range(0, len(idle), TRUCKS_PER_CALL):
            if self.run.is_over():
                break
            fill_greedily(plan, self.neighbourhood, idle[first : first + TRUCKS_PER_CALL])
        return self._report(settle(plan))

    def cool(self, first: Candidate, guide: Guide, cooling: Cooling) -> Candidate:
        """Search from `first` and return the best plan seen.

        A plan that serves every kg is walled in by plans that miss a few, at a penalty far above any
        temperature. So for most of a cooling a shortfall costs little more than the LP's price.
        """
        recipe, plan = self.recipe, new_plan(self.tables, self.start, first.routes)
        losses = self.tables.quantities["loss"][: self.tables.needs].copy()
        floors = np.clip(recipe.floor * guide.prices[: len(losses)], losses / 1000, losses)
        plan.needs["floor"] = floors
        set_losses(plan, np.minimum(1.4 * floors, losses))
        mix = np.cumsum([*recipe.mix]) / sum(recipe.mix)
        for phase in cooling.phases(self.run):
            if phase > recipe.lenient_share:
                plan.needs["floor"] = losses
            temperature = cooling.temperature(phase)
            anneal(plan, guide.pool, recipe.moves, temperature, self.dice, mix, recipe.up, recipe.down)
            for _ in range(recipe.neighbourhoods):
                evolve(plan, self.neighbourhood, guide.prices, temperature, self.dice)
            self.run.found(plan.score["best"])
        return self._report(settle(new_plan(self.tables, self.start, plan.best_routes)))

    def _report(self, candidate: Candidate) -> Candidate:
        self.run.found(candidate.objective)
        return candidate
