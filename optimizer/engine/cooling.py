"""How a budget is split into coolings, and a cooling into rounds."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from optimizer.engine.climate import Climate
from optimizer.run import ITERATIONS_PER_SECOND, Run

LONGEST_ROUND = 20  # iterations
LEAST_ROUNDS = 40  # in a cooling that has the iterations for them
# However late it is, a cooling that has begun does this share of its expected iterations, within limits.
LEAST_SHARE, LEAST_ITERATIONS = 0.1, (20, 300)
MIN_HAULS = 15  # fewer are cooled for as long as this many


@dataclass(frozen=True)
class Cooling:
    """A fall in temperature that lasts so many iterations or until a time, whichever comes first."""

    heat: float
    iterations: int | None
    until_second: float | None
    expected_iterations: float

    def rounds(self, run: Run) -> Iterator[tuple[float, int]]:
        """For each round, how far through the cooling it is, from 0 to 1, and its iterations."""
        least = min(max(LEAST_SHARE * self.expected_iterations, LEAST_ITERATIONS[0]), LEAST_ITERATIONS[1])
        length = int(min(max(self.expected_iterations / LEAST_ROUNDS, 1), LONGEST_ROUND))
        began, done, timed = run.elapsed, 0, 0.0
        while timed < 1 and done != self.iterations and not run.is_cancelled:
            iterations = length if self.iterations is None else min(length, self.iterations - done)
            done += iterations
            yield max(timed, 0.0 if self.iterations is None else done / self.iterations), iterations
            if self.until_second is not None:
                used = (run.elapsed - began) / max(self.until_second - began, 1e-9)
                # A starved solve must not skip to its end, or it would pass off a poor plan as its answer.
                timed = min(used, timed + iterations / least)


def plan_coolings(run: Run, climate: Climate, hauls: int) -> Iterator[Cooling]:
    """Split what is left of the budget. The first cooling is made even if no time is left."""
    began = run.elapsed
    iterations_left = min(
        math.inf if run.iterations is None else run.iterations,
        math.inf if run.seconds is None else max(run.seconds - began, 0) * ITERATIONS_PER_SECOND,
    )
    per_haul = iterations_left / max(hauls, MIN_HAULS)
    count = max(int(per_haul / climate.iterations_per_haul), 1)
    for number in range(count):
        if number and run.is_over():
            return
        until = None if run.seconds is None else began + (run.seconds - began) * (number + 1) / count
        yield Cooling(
            # A short cooling cannot recover from a hot start.
            heat=min(math.sqrt(per_haul), 1.0) * climate.heats[number % len(climate.heats)],
            iterations=None if run.iterations is None else (run.iterations + number) // count,
            until_second=until,
            expected_iterations=iterations_left / count,
        )
