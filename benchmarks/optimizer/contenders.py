"""Everything that is compared, behind one interface. Every plan is checked and priced by `evaluate`."""

import math
import multiprocessing
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from multiprocessing.pool import AsyncResult

from benchmarks.optimizer.peers.answer import Answer
from benchmarks.optimizer.peers.jobs import can_route
from benchmarks.optimizer.peers.with_cp_sat import solve_with_cp_sat
from benchmarks.optimizer.peers.with_highs import solve_fixed_charge, solve_with_highs
from benchmarks.optimizer.peers.with_pyvrp import solve_with_pyvrp, suits_pyvrp
from benchmarks.optimizer.peers.with_vroom import solve_with_vroom
from optimizer import Problem, Progress, Routes, evaluate
from optimizer.engine.recipe import Recipe
from optimizer.engine.search import search
from optimizer.methods import PUBLISHED
from optimizer.run import Run
from optimizer.solver import solve

GRACE_SECONDS = 12  # for a peer to build its model and overrun its limit
LONGER = 4  # times the time, for a yardstick where no peer or bound gives one
PROOF_SECONDS = 8  # for HiGHS to prove the optimum of a fixed-charge problem

# Forking this process would copy the solvers' thread pools without their threads.
PROCESSES = multiprocessing.get_context("forkserver")
PROCESSES.set_forkserver_preload([__name__])


@dataclass(frozen=True)
class Outcome:
    objective: float | None  # None if there was no valid plan in time
    seconds: float
    allowed_seconds: float
    bound: float | None = None
    trace: list[Progress] = field(default_factory=list)


Contender = Callable[[Problem, float], Outcome | None]  # None if it cannot take the problem
Solver = Callable[[Problem, float], Answer]


def own(method: str, problem: Problem, seconds: float) -> Outcome | None:
    if method != "mde" and not problem.one_trip:
        return None
    trace: list[Progress] = []
    result = solve(problem, seconds=seconds, method=method, progress=trace.append)
    return Outcome(_objective(problem, result.routes), result.seconds, seconds, result.bound, trace)


def ablated(recipe: Recipe, problem: Problem, seconds: float) -> Outcome:
    run = Run(seconds, None)
    routes = search(problem, run, {}, 0.0, recipe)
    took = run.elapsed
    return Outcome(_objective(problem, routes), took, seconds)


def peer(
    takes: Callable[[Problem], bool], solvers: Sequence[Solver], problem: Problem, seconds: float
) -> Outcome | None:
    """Run the solvers side by side, in processes that can be stopped, and keep the best plan."""
    if not takes(problem):
        return None
    deadline = time.monotonic() + seconds + GRACE_SECONDS
    with PROCESSES.Pool(len(solvers)) as pool:
        running = [pool.apply_async(solver, (problem, seconds)) for solver in solvers]
        outcomes = [_checked(problem, _awaited(pending, deadline), seconds) for pending in running]
    return min(outcomes, key=lambda outcome: math.inf if outcome.objective is None else outcome.objective)


def _awaited(pending: AsyncResult[Answer], deadline: float) -> Answer:
    try:
        return pending.get(max(deadline - time.monotonic(), 0))
    except Exception as error:  # one peer's failure should not cost the whole run
        print(f"A peer gave no plan: {error!r}", file=sys.stderr)
        return Answer({}, 0.0)


def _checked(problem: Problem, answer: Answer, seconds: float) -> Outcome:
    evaluation = evaluate(problem, answer.routes)
    if evaluation.violations:
        print(f"A peer's plan is refused: {evaluation.violations[0].message}", file=sys.stderr)
    objective = evaluation.objective if answer.routes and not evaluation.violations else None
    return Outcome(objective, answer.seconds, seconds, answer.bound)


def _objective(problem: Problem, routes: Routes) -> float:
    evaluation = evaluate(problem, routes)
    if evaluation.violations:
        raise AssertionError(f"{problem.name}: {evaluation.violations[0].message}")
    return evaluation.objective


def _is_one_trip(problem: Problem) -> bool:
    return problem.one_trip


MDE: dict[str, Contender] = {"mde": partial(own, "mde")}
LONGER_MDE: dict[str, Contender] = {
    f"mde, {LONGER}× the time": lambda problem, seconds: own("mde", problem, LONGER * seconds)
}
PAPER: dict[str, Contender] = {method: partial(own, method) for method in PUBLISHED}
MIPS: dict[str, Contender] = {
    "HiGHS": partial(peer, _is_one_trip, [solve_with_highs]),
    "CP-SAT": partial(peer, _is_one_trip, [solve_with_cp_sat]),
}
ROUTERS: dict[str, Contender] = {
    "VROOM": partial(peer, can_route, [solve_with_vroom]),
    "PyVRP": partial(peer, suits_pyvrp, [partial(solve_with_pyvrp, seed=n, insists=n == 2) for n in (1, 2)]),
}
PROVER = f"HiGHS, up to {PROOF_SECONDS} s"
PROOF: dict[str, Contender] = {
    PROVER: lambda problem, _: peer(_is_one_trip, [solve_fixed_charge], problem, PROOF_SECONDS)
}
ABLATIONS: dict[str, Recipe] = {
    "without the LPs": Recipe(uses_lp=False),
    "without leniency": Recipe(is_lenient=False),
    "threads never split": Recipe(splits=False),
}
