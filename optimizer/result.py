"""What a solve reports, while it runs and when it ends."""

from dataclasses import dataclass

from optimizer.evaluation import Evaluation
from optimizer.model import Routes


@dataclass(frozen=True, slots=True)
class Progress:
    seconds: float
    objective: float  # of the best plan so far, change costs included
    bound: float | None


@dataclass(frozen=True, slots=True)
class Result:
    routes: Routes  # only the trucks that have hauls
    evaluation: Evaluation
    bound: float | None  # no plan has a lower objective; change costs are left out
    seconds: float
    cancelled: bool = False
