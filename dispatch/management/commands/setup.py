from typing import Any

from django.conf import settings
from django.core.management import BaseCommand

from dispatch.stack import files
from dispatch.stack.setup import set_up


class Command(BaseCommand):
    help = "Create or upgrade the tables, and add the first administrator. `serve` does this by itself."

    def handle(self, *args: Any, **options: Any) -> None:
        with files.occupied(settings.BACKHAUL_DATA_DIR):
            for line in set_up(show_password=self.stdout.isatty()):
                self.stdout.write(line)
        self.stdout.write("Backhaul is set up.")
