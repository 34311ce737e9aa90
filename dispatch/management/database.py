from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, call_command


class DatabaseCommand(BaseCommand):
    """A command that works before the first `serve` too, by creating the database if need be."""

    def execute(self, *args: Any, **options: Any) -> Any:
        settings.BACKHAUL_DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
        call_command("migrate", verbosity=0)
        return super().execute(*args, **options)
