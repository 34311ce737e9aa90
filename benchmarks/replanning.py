"""What replanning earns over many simulated days, and whether any promise is ever broken.

    python -m benchmarks.replanning violations
    python -m benchmarks.replanning share [PROBLEM.json ...]
    python -m benchmarks.replanning table8

Solves are counted in iterations, so the figures do not depend on the machine or its load.
"""

import argparse
import logging
import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path

import django

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "dispatch.settings")
django.setup()

# These import models, so they wait until Django is set up.
from benchmarks.optimizer.generator import generate  # noqa: E402
from dispatch.simulation.comparison import gain_percent  # noqa: E402
from dispatch.simulation.play import Setup, Way, play  # noqa: E402
from optimizer import read_problem  # noqa: E402


def violations(options: argparse.Namespace) -> Iterator[str]:
    """Small days of every kind, at change rates up to five times the usual."""
    days, found = options.days or 100, []
    for seed in range(1, days + 1):
        problem = generate(["day", "midday", "overload"][seed % 3], 4 + seed % 9, seed)
        played = play(Setup(problem, seed, change_rate=0.2 * (1 + seed % 5)), Way.REPLANNED)
        found += [f"Seed {seed}: {violation}" for violation in played.violations]
    yield from found
    yield f"{len(found)} violations in {days} days"
    sys.exit(bool(found))


def share(options: argparse.Namespace) -> Iterator[str]:
    """How much of hindsight's gain over the static plan replanning wins."""
    problems = [read_problem(path) for path in options.problems] or [generate("day", n, 1) for n in (28, 100)]
    yield "| Day | Static | Replanned | Hindsight | Share won | Reroutes per truck | Violations |"
    yield "|---|---|---|---|---|---|---|"
    for problem in problems:
        seeds = range(1, (options.days or 10) + 1)
        played = {way: [play(Setup(problem, seed), way) for seed in seeds] for way in Way}
        static, replanned, hindsight = (sum(day.profit for day in played[way]) for way in Way)
        won = f"{(replanned - static) / (hindsight - static):.0%}" if hindsight > static else "none to win"
        reroutes = sum(day.reroutes for day in played[Way.REPLANNED]) / len(seeds) / len(problem.trucks)
        broken = sum(len(day.violations) for days in played.values() for day in days)
        profits = f"{static:,.0f} | {replanned:,.0f} | {hindsight:,.0f}"
        yield f"| {problem.name} | {profits} | {won} | {reroutes:.2f} | {broken} |"


def table8(options: argparse.Namespace) -> Iterator[str]:
    """The paper's Table 8, on full days of its largest size."""
    yield "| Day | Change rate | Static (TDE) | Replanned (MDE) | Gain | Reroutes per truck | Violations |"
    yield "|---|---|---|---|---|---|---|"
    for seed in range(1, (options.days or 4) + 1):
        problem = generate("day", 320, seed)
        for rate in options.rates:
            setup = Setup(problem, seed, rate, replan_every_min=options.replan_every)
            static, replanned = (play(setup, way) for way in (Way.STATIC, Way.REPLANNED))
            gain = gain_percent(static.profit, replanned.profit) or 0
            profits = f"{static.profit:,.0f} | {replanned.profit:,.0f} | {gain:.2f}%"
            broken = len(static.violations + replanned.violations)
            reroutes = replanned.reroutes / len(problem.trucks)
            yield f"| {seed} | {rate} | {profits} | {reroutes:.2f} | {broken} |"


def main() -> None:
    studies: dict[str, Callable[[argparse.Namespace], Iterator[str]]]
    studies = {study.__name__: study for study in (violations, share, table8)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("study", choices=studies)
    parser.add_argument("problems", nargs="*", type=Path, help="for share, in place of generated days")
    parser.add_argument("--days", type=int, help="how many seeds to play")
    parser.add_argument("--rates", type=float, nargs="+", default=[0.05, 0.1, 0.2], help="for table8")
    parser.add_argument(
        "--replan-every", type=int, choices=[1, 10, 20], default=20, help="minutes, for table8"
    )
    options = parser.parse_args()
    logging.disable(logging.INFO)
    for line in studies[options.study](options):
        print(line, flush=True)


if __name__ == "__main__":
    main()
