from dataclasses import replace
from datetime import date
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from dispatch import clock
from dispatch.errors import Refused
from dispatch.services import days
from dispatch.services.problem_files import load_problem
from dispatch.sheets.commands import require_database
from optimizer import ProblemError, read_problem


class Command(BaseCommand):
    help = "Load a problem file as a day: its sites, roads, trucks, roster and quantities."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file")
        parser.add_argument("--date", type=date.fromisoformat, help="YYYY-MM-DD (default: today)")
        parser.add_argument("--plan", action="store_true", help="ask for the morning plan too")
        parser.add_argument(
            "--many-trips", action="store_true", help="load a one_trip file without that rule"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        require_database(create=True)
        try:
            problem = read_problem(options["file"])
            if options["many_trips"]:
                problem = replace(problem, one_trip=False)
            day = load_problem(problem, options["date"] or clock.today(), None)
            self.stdout.write(f"Loaded {len(problem.sites)} sites and {len(problem.trucks)} trucks as {day}.")
            if options["plan"]:
                days.request_plan(day, None)
        except ProblemError as error:
            raise CommandError(str(error)) from None
        except Refused as error:
            raise CommandError("\n".join(error.reasons)) from None
