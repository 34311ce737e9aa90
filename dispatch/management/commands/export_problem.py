import json
from datetime import date
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from dispatch import clock
from dispatch.models import Day
from dispatch.planning.export import export_problem
from optimizer import dump_problem


class Command(BaseCommand):
    help = "Print a day as a problem file. For a live day, that is what is left of it."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--date", type=date.fromisoformat, help="YYYY-MM-DD (default: today)")
        parser.add_argument("--whole", action="store_true", help="the whole day, as if no truck had moved")

    def handle(self, *args: Any, **options: Any) -> None:
        on = options["date"] or clock.today()
        day = Day.objects.filter(date=on).first()
        if day is None:
            raise CommandError(f"There is no planning day for {on}.")
        self.stdout.write(json.dumps(dump_problem(export_problem(day, whole=options["whole"]))))
