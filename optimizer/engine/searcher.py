"""One thread's working memory."""

from typing import NamedTuple

import numpy as np

from optimizer.engine.recipe import Recipe
from optimizer.kernels.annealing import KIND, Round, anneal
from optimizer.kernels.index import new_index
from optimizer.kernels.mde import new_evolution
from optimizer.kernels.rng import new_rng
from optimizer.kernels.rounds import take_over
from optimizer.kernels.routes import new_routes
from optimizer.kernels.state import ACCOUNT, MAX_TOUCHED, ROSTER, STATE, STEP, Plan
from optimizer.kernels.steps import WEIGHTS
from optimizer.kernels.tables import Tables
from optimizer.relaxation.guide import Guide


class Part(NamedTuple):
    """The trucks that a thread may change, and the sites at which it has what the whole fleet leaves."""

    trucks: np.ndarray
    has_site: np.ndarray


class Searcher:
    def __init__(
        self,
        tables: Tables,
        guide: Guide,
        start: np.ndarray,
        change_cost: float,
        recipe: Recipe,
        seed: int,
        stream: int,
    ) -> None:
        fleet, step, rng = len(tables.trucks), np.zeros(1, STEP), new_rng(seed, stream)
        self.plan = plan = Plan(
            tables=tables,
            routes=new_routes(fleet, tables.max_hauls),
            best=new_routes(fleet, tables.max_hauls),
            start=start,
            models=guide.models.routes,
            saved=new_routes(MAX_TOUCHED + 1, tables.max_hauls),
            accounts=np.zeros(len(tables.quantities), ACCOUNT),
            bays=tables.free_bays.copy(),
            links=new_index(tables),
            rosters=np.zeros(fleet, ROSTER),
            short=np.zeros(tables.needs, int),
            step=step[0],
            state=np.zeros(1, STATE)[0],
            rng=rng,
        )
        plan.state["change_cost"], plan.state["load_kg"] = change_cost, tables.trucks["capacity_kg"].max()
        plan.state["shares_trucks"] = tables.trucks["max_loads"].max() > 1
        plan.rosters["first_model"], plan.rosters["models"] = guide.models.first, guide.models.counts
        self._kinds = np.zeros(len(WEIGHTS), KIND)
        self._kinds["weight"] = WEIGHTS
        self._evolution = new_evolution(
            step["settings"].view(float), recipe.uses_mde, np.random.default_rng(rng)
        )

    def take_over(self, routes: np.ndarray, part: Part) -> None:
        plan = self.plan
        take_over(plan, routes, *part)
        if len(part.trucks) < len(plan.rosters):
            # Each thread gets half of the free bays, and the one that has the site gets the odd one.
            plan.bays[:] = (plan.bays + np.repeat(part.has_site, plan.tables.sites["bay_minutes"])) >> 1

    def anneal(self, this: Round) -> None:
        anneal(self.plan, self._kinds, self._evolution, this)
