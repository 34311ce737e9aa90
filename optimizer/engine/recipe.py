"""The engine's settings. The benchmarks switch parts off to measure what each one adds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Recipe:
    threads: int = 2
    uses_lp: bool = True
    lp_share: float = 0.4  # of the seconds, at most
    stops_when_proven: bool = True

    # One iteration, on each thread. It takes about a millisecond.
    moves: int = 3000  # of local search
    neighbourhoods: int = 2  # evolved by MDE

    # Temperatures are shares of what a working truck costs.
    hot: float = 0.025
    cold: float = 0.0008
    iterations_per_truck: float = 4.0  # in one cooling; a larger budget is split into several
    lenient_share: float = 0.9  # of a cooling, in which shortfalls are discounted
    up: float = 1.025
    down: float = 0.997
    floor: float = 1.1
    mix: tuple = (1, 2, 2, 3, 2, 1, 1)
    size: int = 20
    ladder: tuple = (1.0, 2.0, 0.5, 4.0)
    rhot: float = 0.3
    rcold: float = 0.05
    ript: float = 1.0
    cut_rounds: int = 4
    smooth: float = 0.5
    tol: float = 3e-4
    coarse: int = 60
