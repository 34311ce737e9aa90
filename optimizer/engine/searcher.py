"""One thread's share of the search."""

import numpy as np

from optimizer.engine.cooling import Cooling
from optimizer.engine.plans import Candidate, new_plan, settle
from optimizer.engine.recipe import Recipe
from optimizer.engine.relaxation import Guide
from optimizer.kernels.annealing import anneal
from optimizer.kernels.dice import new_dice
from optimizer.kernels.mde import evolve, fill_greedily
from optimizer.kernels.neighbourhood import new_neighbourhood
from optimizer.kernels.plan import Plan, set_losses
from optimizer.kernels.tables import Start, Tables
from optimizer.run import Run

TRUCKS_PER_CALL = 25  # when filling, between looks at the clock
LENIENT_SHARE = 0.9  # of a cooling
FIRST_CHARGE, LEAST_CHARGE = 1.5, 1.1  # for an unserved kg while lenient, as multiples of its price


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
        return self._settle(plan)

    def cool(self, first: Candidate, guide: Guide, cooling: Cooling) -> Candidate:
        """Search from `first` and return the best plan seen.

        A plan that serves every kg is walled in by plans that miss a few, at a penalty far above any
        temperature. So for most of a cooling a shortfall is charged little more than the LP's price.
        """
        plan = new_plan(self.tables, self.start, first.routes)
        losses = self.tables.quantities["loss"][: self.tables.needs]
        prices = np.maximum(guide.prices[: len(losses)], losses / 1000)  # a charge of zero could not grow
        plan.needs["floor"] = LEAST_CHARGE * prices
        set_losses(plan, np.minimum(FIRST_CHARGE * prices, losses))
        for phase in cooling.phases(self.run):
            if phase > LENIENT_SHARE:
                plan.needs["floor"] = losses
            temperature = cooling.temperature(phase)
            anneal(plan, guide.pool, self.recipe.moves, temperature, self.dice)
            for _ in range(self.recipe.neighbourhoods):
                evolve(plan, self.neighbourhood, guide.prices, temperature, self.dice)
            self.run.found(plan.score["best"])
        return self._settle(new_plan(self.tables, self.start, plan.best_routes))

    def _settle(self, plan: Plan) -> Candidate:
        candidate = settle(plan)
        self.run.found(candidate.objective)
        return candidate
