"""The default method: price the day by LP, then cool a plan again and again on two threads."""

import math
from collections.abc import Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from operator import attrgetter

from optimizer.engine.encoding import Encoding
from optimizer.engine.plans import Candidate
from optimizer.engine.recipe import Recipe
from optimizer.engine.relaxation import Guide, guess, relax
from optimizer.engine.searcher import Cooling, Searcher
from optimizer.evaluation import evaluate
from optimizer.kernels.tables import Start, Tables
from optimizer.model import Problem, Routes
from optimizer.run import Run

ITERATIONS_PER_SECOND = 1000  # roughly; it only decides how many coolings a budget is split into
PROOF_TOLERANCE = 1e-7

by_objective = attrgetter("objective")


def search(
    problem: Problem, run: Run, start: Routes, change_cost: float, recipe: Recipe = Recipe()
) -> Routes:
    encoding = Encoding(problem)
    if not encoding.lanes or not encoding.trucks:
        run.bound = evaluate(problem, {}).objective
        return {}
    with ThreadPoolExecutor(recipe.threads, "optimizer") as threads:
        best = _Search(encoding.tables, encoding.start(start, change_cost), run, recipe, threads).best_plan()
    return encoding.decode(best.routes, best.kg)


class _Search:
    def __init__(self, tables: Tables, start: Start, run: Run, recipe: Recipe, threads: Executor) -> None:
        self.tables, self.start, self.run, self.recipe, self.threads = tables, start, run, recipe, threads
        self.searchers = [Searcher(tables, start, run, recipe, stream) for stream in range(recipe.threads)]

    def best_plan(self) -> Candidate:
        best, guide = self._first_plan()
        for coolings in self._coolings(best):
            if self.run.is_over() or self._is_proven(best):
                break
            jobs = [
                self.threads.submit(searcher.cool, best, guide, cooling)
                for searcher, cooling in zip(self.searchers, coolings, strict=True)
            ]
            best = min(best, *(job.result() for job in jobs), key=by_objective)
        return best

    def _first_plan(self) -> tuple[Candidate, Guide]:
        """The better of the repaired start and the rounded LP, which are worked out side by side."""
        repaired = self.threads.submit(self.searchers[0].complete, self.start.routes)
        if not self.recipe.uses_lp:
            return repaired.result(), guess(self.tables)
        guide = relax(self.tables, self.run, self.recipe, self.threads)
        best = repaired.result()
        if not self.run.is_over():
            best = min(best, self.searchers[0].complete(guide.routes), key=by_objective)
        return best, guide

    def _coolings(self, first: Candidate) -> Iterator[list[Cooling]]:
        """Split what is left of the budget into rounds, each with one cooling for each thread."""
        run, recipe, began = self.run, self.recipe, self.run.elapsed
        is_replan = first.routes["kept"][first.routes["count"] > 0].any()
        budget = min(
            math.inf if run.iterations is None else run.iterations,
            math.inf if run.seconds is None else max(run.seconds - began, 0) * ITERATIONS_PER_SECOND,
        )
        full_cooling = (recipe.ript if is_replan else recipe.iterations_per_truck) * (
            len(self.tables.trucks) + 5
        )
        rounds = max(int(budget / full_cooling), 1)
        # A short cooling has no time to recover from a hot start.
        hot = first.cost_per_truck * recipe.hot * min(math.sqrt(budget / full_cooling), 1.0)
        cold = first.cost_per_truck * recipe.cold
        if is_replan:
            hot = max(min(hot, recipe.rhot * self.start.change_cost), 0)
            cold = min(cold, recipe.rcold * self.start.change_cost)
        for number in range(rounds):
            iterations = None if run.iterations is None else (run.iterations + number) // rounds
            until = None if run.seconds is None else began + (run.seconds - began) * (number + 1) / rounds
            steps = range(number * recipe.threads, (number + 1) * recipe.threads)
            heats = [recipe.ladder[step % len(recipe.ladder)] if rounds > 1 else 1 for step in steps]
            yield [Cooling(max(hot * heat, cold), cold, iterations, until) for heat in heats]

    def _is_proven(self, best: Candidate) -> bool:
        """Whether the bound leaves no room for a better plan.

        Every plan but the start pays for at least one change, and `best` is no worse than the start.
        """
        if self.run.bound is None or not self.recipe.stops_when_proven:
            return False
        return best.objective <= self.run.bound * (1 + PROOF_TOLERANCE) + self.start.change_cost
