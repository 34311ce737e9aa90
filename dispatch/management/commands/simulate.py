import json
import logging
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from dispatch.errors import Refused
from dispatch.simulation.comparison import compare
from dispatch.simulation.play import Setup, Way
from optimizer import ProblemError, read_problem

MOST_RATE = 5


class Command(BaseCommand):
    help = "Play a full-day problem three ways in a scratch database, and show what replanning earns."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("problem", type=Path, help="a problem file")
        parser.add_argument("--seed", type=int, default=Setup.seed)
        parser.add_argument(
            "--change-rate",
            type=float,
            default=Setup.change_rate,
            help="the changes' total, as a share of the morning's demands and orders (default: %(default)s)",
        )
        parser.add_argument(
            "--iterations",
            type=int,
            default=Setup.iterations,
            help="effort of each replan (default: %(default)s)",
        )
        parser.add_argument("--json", action="store_true", help="print the figures as JSON")

    def handle(self, *args: Any, **options: Any) -> None:
        if not 0 <= options["change_rate"] <= MOST_RATE:
            raise CommandError(f"--change-rate must be from 0 to {MOST_RATE}.", returncode=2)
        if options["iterations"] < 1 or options["seed"] < 0:
            raise CommandError("--iterations must be at least 1, and --seed at least 0.", returncode=2)
        logging.getLogger("dispatch.services.replanning").setLevel(logging.WARNING)
        try:
            problem = read_problem(options["problem"])
            result = compare(Setup(problem, options["seed"], options["change_rate"], options["iterations"]))
        except (ProblemError, Refused) as error:
            raise CommandError(str(error), returncode=2) from None
        self.stdout.write(json.dumps(result, indent=2) if options["json"] else _table(result))


def _table(result: dict[str, Any]) -> str:
    rows = [
        f"{way.title():10} {result[f'{way}_profit']:14,.0f} {result[f'{way}_unserved_tonnes']:12,.1f}"
        for way in Way
    ]
    gain = "no share of a loss" if result["gain_percent"] is None else f"{result['gain_percent']:.2f}%"
    return "\n".join(
        [
            f"{'':10} {'Profit':>14} {'Unserved t':>12}",
            *rows,
            f"Replanning gains {gain}, with {result['reroutes_per_truck']:.2f} reroutes per truck.",
            f"Violations: {result['violations']}",
            *result["violation_messages"],
        ]
    )
