"""One solve in progress: its budget, its stop signal, and how far it has got."""

import math
import time
from dataclasses import dataclass, field

from optimizer.result import Progress

ITERATIONS_PER_SECOND = 1000  # roughly; it shapes the search, but never says when it ends
ROUNDING = 1e-10


@dataclass
class Run:
    """Shared by the threads of a solve. The searchers write the figures; the caller's thread reads them."""

    seconds: float | None
    iterations: int | None
    seed: int = 0
    began: float = field(default_factory=time.monotonic)
    is_cancelled: bool = False
    objective: float = math.inf
    bound: float | None = None

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.began

    def is_over(self, share: float = 1.0) -> bool:
        """Whether the solve is cancelled, or has used this share of its seconds."""
        return self.is_cancelled or (self.seconds is not None and self.elapsed >= share * self.seconds)

    @property
    def expected_seconds(self) -> float:
        counted = math.inf if self.iterations is None else self.iterations / ITERATIONS_PER_SECOND
        return min(counted, math.inf if self.seconds is None else self.seconds)

    def prove(self, bound: float) -> None:
        """Note a lower bound, less what rounding may have added to it."""
        self.bound = max(self.bound or 0.0, float(bound) * (1 - ROUNDING))

    def found(self, objective: float) -> None:
        self.objective = min(self.objective, float(objective))

    def progress(self) -> Progress:
        return Progress(self.elapsed, self.objective, self.bound)
