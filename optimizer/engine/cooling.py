"""How a budget is split into coolings, and how hot each one is."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from optimizer.engine.plans import Candidate
from optimizer.run import Run

ITERATIONS_PER_SECOND = 800  # roughly; it decides the number and heat of the coolings, not when they end
ITERATIONS_PER_TRUCK = 4  # in a cooling of full length
MIN_TRUCKS = 15  # fewer are cooled for as long as this many

# Temperatures as shares of what a working truck costs.
HOT, COLD = 0.02, 0.001
HEATS = (1.0, 2.0, 0.5, 4.0)  # successive coolings start at these multiples of HOT
# When replanning, as shares of the change cost. Any hotter, and the whole fleet drifts off its routes.
REPLAN_HOT, REPLAN_COLD = 0.5, 0.15


@dataclass(frozen=True)
class Cooling:
    """A fall in temperature that lasts so many iterations or until a time, whichever comes first."""

    hot: float
    cold: float
    iterations: int | None
    until_second: float | None

    def phases(self, run: Run) -> Iterator[float]:
        """For each iteration, how far through the cooling it is, from 0 to 1."""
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


def plan_coolings(run: Run, first: Candidate, change_cost: float, threads: int) -> Iterator[list[Cooling]]:
    """Split what is left of the budget into rounds, each with one cooling for each thread."""
    began = run.elapsed
    iterations_left = min(
        math.inf if run.iterations is None else run.iterations,
        math.inf if run.seconds is None else max(run.seconds - began, 0) * ITERATIONS_PER_SECOND,
    )
    full_coolings = iterations_left / (ITERATIONS_PER_TRUCK * max(len(first.routes), MIN_TRUCKS))
    rounds = max(int(full_coolings), 1)
    hot, cold = _temperatures(first, change_cost, full_coolings)
    for number in range(rounds):
        iterations = None if run.iterations is None else (run.iterations + number) // rounds
        until = None if run.seconds is None else began + (run.seconds - began) * (number + 1) / rounds
        turns = range(number * threads, (number + 1) * threads)
        heats = [HEATS[turn % len(HEATS)] if rounds > 1 else 1.0 for turn in turns]
        yield [Cooling(max(hot * heat, cold), cold, iterations, until) for heat in heats]


def _temperatures(first: Candidate, change_cost: float, full_coolings: float) -> tuple[float, float]:
    hottest = first.cost_per_truck * HOT
    hot = hottest * min(math.sqrt(full_coolings), 1.0)  # a short cooling cannot recover from a hot start
    if not first.routes["kept"][first.routes["count"] > 0].any():
        return hot, first.cost_per_truck * COLD
    # A token change cost must not freeze the search, nor a prohibitive one melt the plan.
    scale = min(max(change_cost, hot / 2), 2 * hottest)
    return REPLAN_HOT * scale, REPLAN_COLD * scale
