"""The default method: price the day, build a first plan, then ruin and recreate it as it cools."""

from concurrent.futures import Executor, ThreadPoolExecutor

import numpy as np

from optimizer.engine.climate import Climate, choose_climate
from optimizer.engine.cooling import Cooling, plan_coolings
from optimizer.engine.costing import Costing, cost_plan
from optimizer.engine.encoding import Encoding, entries_in
from optimizer.engine.recipe import FULL, Recipe
from optimizer.engine.searcher import Searcher
from optimizer.engine.team import Team
from optimizer.evaluation import evaluate
from optimizer.kernels.tables import Tables
from optimizer.model import Problem, Routes
from optimizer.relaxation.guide import find_guide
from optimizer.run import Run

PROOF_TOLERANCE = 1e-7
COSTINGS = (0.0, 0.02, 0.05, 0.1, 0.2, 0.4, 0.6)  # the phases at which a cooling looks at its costs again
LAPS = 8  # in a cooling. More, and the threads would race too closely to try different things


def search(problem: Problem, run: Run, start: Routes, change_cost: float, recipe: Recipe = FULL) -> Routes:
    if not any(truck.capacity_kg for truck in problem.trucks) or not any(need.kg for need in problem.needs):
        run.prove(evaluate(problem, {}).objective)
        return {}
    encoding = Encoding(problem)
    known = encoding.encode(start)
    known["is_kept"] &= change_cost > 0
    with ThreadPoolExecutor(1, "optimizer") as helper:
        team = _Search(encoding.tables, run, known, change_cost, recipe, helper).improve()
    # Only a plan of format 2 states its times.
    return encoding.decode(entries_in(team.postponed() if problem.format == 2 else team.best))


class _Search:
    def __init__(
        self,
        tables: Tables,
        run: Run,
        start: np.ndarray,
        change_cost: float,
        recipe: Recipe,
        helper: Executor,
    ) -> None:
        self.tables, self.run, self.change_cost, self.recipe = tables, run, change_cost, recipe
        self.guide = guide = find_guide(tables, run, helper, recipe.uses_lp)
        searchers = [
            Searcher(tables, guide, start, change_cost, recipe, run.seed, stream) for stream in (0, 1)
        ]
        self.team = Team(searchers, helper, np.random.default_rng([run.seed % 2**64, len(searchers)]))
        self.team.begin([start, start if guide.routes is None else guide.routes], guide.prices, run)
        run.found(self.team.objective)

    def improve(self) -> Team:
        best, costing = self.team.best, self._cost(self.team.best)
        is_working = best["end"] > 1
        change_share = self.change_cost / costing.haul_cost if best["is_kept"][is_working].any() else None
        wage_share = best["wage"].sum() / (costing.haul_cost * max(costing.hauls, 1))
        climate = choose_climate(int(is_working.sum()), self.guide.knows_trucks, wage_share, change_share)
        for cooling in plan_coolings(self.run, climate, costing.hauls):
            if self._is_proven():
                break
            self._cool(cooling, climate if self.recipe.is_lenient else climate.strict())
        return self.team

    def _cool(self, cooling: Cooling, climate: Climate) -> None:
        team, costings, lap = self.team, 0, -1
        team.return_to_best()
        for phase, iterations in cooling.rounds(self.run):
            if costings < len(COSTINGS) and phase >= COSTINGS[costings]:
                costing, costings = self._cost(team.current), costings + 1
                team.use(costing)
            weather = climate.weather(cooling.heat, phase, costing.haul_cost)
            if climate.splits and self.recipe.splits:
                team.split(weather, iterations, waits=self.run.seconds is None)
            else:
                team.race(
                    weather, iterations, waits=self.run.seconds is None, regroups=int(phase * LAPS) > lap
                )
                lap = int(phase * LAPS)
            self.run.found(team.objective)
            if self._is_proven():
                return

    def _cost(self, routes: np.ndarray) -> Costing:
        return cost_plan(self.tables, routes, self.guide, self.change_cost)

    def _is_proven(self) -> bool:
        """Every plan but the start pays for at least one change, and the best is no worse than the start."""
        bound = self.run.bound
        return (
            self.recipe.stops_when_proven
            and bound is not None
            and self.team.objective <= bound * (1 + PROOF_TOLERANCE) + self.change_cost
        )
