"""What every peer gives back."""

from typing import NamedTuple

from optimizer import Routes


class Answer(NamedTuple):
    routes: Routes  # empty if it found no plan
    seconds: float  # of solving alone
    bound: float | None = None
