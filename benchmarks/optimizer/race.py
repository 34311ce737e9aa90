"""Run contenders on problems, one at a time, and say how far each is behind."""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from statistics import mean

from benchmarks.optimizer.contenders import Contender, Outcome
from optimizer import Problem

OVERRUN = 1.25  # times the limit, beyond which a cell gives the time taken


@dataclass(frozen=True)
class Heat:
    """One problem, and how each contender did on it."""

    outcomes: dict[str, Outcome | None]
    reference: float | None = None  # the best objective known from elsewhere

    @property
    def best(self) -> float:
        found = (o.objective for o in self.outcomes.values() if o and o.objective is not None)
        return min(found) if self.reference is None else self.reference

    def gap(self, name: str) -> float | None:
        outcome = self.outcomes[name]
        return None if outcome is None or outcome.objective is None else above(outcome.objective, self.best)


Race = dict[str, list[Heat]]  # by case, one for each seed


def above(objective: float, base: float) -> float:
    return (objective - base) / (abs(base) or 1)


def label(problem: Problem, seconds: float) -> str:
    return f"{problem.name}, {len(problem.sites)} sites, {seconds:g} s"


def run_heat(
    contenders: dict[str, Contender], problem: Problem, seconds: float, reference: float | None = None
) -> Heat:
    print(label(problem, seconds), file=sys.stderr)
    return Heat({name: contender(problem, seconds) for name, contender in contenders.items()}, reference)


def race(contenders: dict[str, Contender], problems: Iterable[Problem], seconds: float) -> Race:
    results: Race = {}
    for problem in problems:
        results.setdefault(label(problem, seconds), []).append(run_heat(contenders, problem, seconds))
    return results


def gap_table(results: Race, bounded: Sequence[str] = ("mde",)) -> str:
    """A row for each case. Those that are `bounded` also get a column for their own bound."""
    names = list(next(iter(results.values()))[0].outcomes)
    rows = (
        [case, *(gap_cell(heats, name) for name in names), *(bound_cell(heats, name) for name in bounded)]
        for case, heats in results.items()
    )
    return table(["", *names, *(f"{name.split(',')[0]} above its bound" for name in bounded)], rows)


def gap_cell(heats: Sequence[Heat], name: str) -> str:
    """The mean gap, with the number of plans if some are missing, and the time if it overran."""
    outcomes = [outcome for heat in heats if (outcome := heat.outcomes[name])]
    gaps = [gap for heat in heats if (gap := heat.gap(name)) is not None]
    if not gaps:
        return "no plan" if outcomes else "n/a"
    overruns = [o.seconds for o in outcomes if o.seconds > OVERRUN * o.allowed_seconds]
    notes = [f"{len(gaps)} of {len(heats)}"] if len(gaps) < len(heats) else []
    notes += [f"took {max(overruns):.1f} s"] if overruns else []
    return f"{mean(gaps):z.2%}" + (f" ({', '.join(notes)})" if notes else "")


def bound_cell(heats: Sequence[Heat], name: str) -> str:
    """The worst case. A bound above a plan is a bug, so that shows before anything else."""
    outcomes = (heat.outcomes[name] for heat in heats)
    gaps = [above(o.objective, o.bound) for o in outcomes if o and o.objective is not None and o.bound]
    if gaps and min(gaps) < -1e-6:
        return f"**{min(gaps):.4%}**"
    return f"{max(gaps):z.2%}" if len(gaps) == len(heats) else "no bound"


def table(header: list[str], rows: Iterable[list[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in (header, ["---"] * len(header), *rows))
