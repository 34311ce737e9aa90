"""The default method: price the day by LP, then cool the best plan again and again on two threads."""

from concurrent.futures import Executor, ThreadPoolExecutor
from operator import attrgetter

from optimizer.engine.cooling import plan_coolings
from optimizer.engine.encoding import Encoding
from optimizer.engine.plans import Candidate
from optimizer.engine.recipe import FULL, Recipe
from optimizer.engine.relaxation import Guide, guess, relax
from optimizer.engine.searcher import Searcher
from optimizer.evaluation import evaluate
from optimizer.model import Problem, Routes
from optimizer.run import Run

PROOF_TOLERANCE = 1e-7

by_objective = attrgetter("objective")


def search(problem: Problem, run: Run, start: Routes, change_cost: float, recipe: Recipe = FULL) -> Routes:
    encoding = Encoding(problem)
    if not encoding.lanes or not encoding.trucks:
        run.bound = evaluate(problem, {}).objective
        return {}
    known = encoding.start(start, change_cost)
    searchers = [Searcher(encoding.tables, known, run, recipe, stream) for stream in range(recipe.threads)]
    with ThreadPoolExecutor(recipe.threads, "optimizer") as threads:
        best, guide = _first_plan(searchers[0], threads)
        for coolings in plan_coolings(run, best, change_cost, recipe.threads):
            if run.is_over() or (recipe.stops_when_proven and _is_proven(best, run.bound, change_cost)):
                break
            jobs = [threads.submit(s.cool, best, guide, c) for s, c in zip(searchers, coolings, strict=True)]
            best = min(best, *(job.result() for job in jobs), key=by_objective)
    return encoding.decode(best.routes, best.kg)


def _first_plan(searcher: Searcher, threads: Executor) -> tuple[Candidate, Guide]:
    """The better of the repaired start and the rounded LP, which are worked out side by side."""
    tables, run = searcher.tables, searcher.run
    repairing = threads.submit(searcher.complete, searcher.start.routes)
    if not searcher.recipe.uses_lp:
        return repairing.result(), guess(tables)
    guide = relax(tables, run, threads)
    repaired = repairing.result()
    if run.is_over():
        return repaired, guide
    return min(repaired, searcher.complete(guide.routes), key=by_objective), guide


def _is_proven(best: Candidate, bound: float | None, change_cost: float) -> bool:
    """Every plan but the start pays for at least one change, and `best` is no worse than the start."""
    return bound is not None and best.objective <= bound * (1 + PROOF_TOLERANCE) + change_cost
