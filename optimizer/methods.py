"""The methods and the options they take, apart from their code so that checking needs no numba."""

import math

from optimizer.model import Problem

PUBLISHED = ("de", "de-ac1", "de-ac2", "de-ac3", "de-ac4")  # in the order of the acceptance rules
METHODS = ("mde", *PUBLISHED)


def check_options(
    problem: Problem, seconds: float | None, iterations: int | None, method: str, change_cost: float
) -> None:
    if seconds is None and iterations is None:
        raise ValueError("give seconds, iterations or both")
    for name, value in ("seconds", seconds), ("iterations", iterations), ("change_cost", change_cost):
        if value is not None and not 0 <= value < math.inf:
            raise ValueError(f"{name} must be a finite number, 0 or more, not {value}")
    if method not in METHODS:
        raise ValueError(f"method must be one of {', '.join(METHODS)}, not {method!r}")
    if method != "mde" and (not problem.one_trip or problem.format != 1):
        raise ValueError(f"method {method} needs a one_trip problem, as in the paper")
