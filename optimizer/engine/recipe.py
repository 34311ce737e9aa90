"""Which parts of the engine run. The benchmarks switch them off to measure what each one adds."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Recipe:
    uses_mde: bool = True
    uses_lp: bool = True
    is_lenient: bool = True
    splits: bool = True
    stops_when_proven: bool = True


FULL = Recipe()
