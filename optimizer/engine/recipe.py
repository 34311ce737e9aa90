"""Which parts of the engine run. The benchmarks switch them off to measure what each one adds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Recipe:
    # One iteration on one thread, which takes about a millisecond:
    moves: int = 3000  # of local search
    neighbourhoods: int = 1  # evolved by MDE

    uses_lp: bool = True
    stops_when_proven: bool = True
    threads: int = 2


FULL = Recipe()
