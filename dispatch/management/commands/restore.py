from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from dispatch.backups.archive import restore
from dispatch.errors import Refused
from dispatch.stack import files


class Command(BaseCommand):
    help = "Fill an empty installation from a backup, which may come from either kind of database."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="a zip file that `backup` wrote")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with files.occupied(settings.BACKHAUL_DATA_DIR):
            try:
                contents = restore(file)
            except Refused as refusal:
                raise CommandError(refusal) from None
            except OSError as error:
                raise CommandError(f"Cannot restore {file}: {error.strerror}.") from None
        self.stdout.write(
            f"Restored {contents.rows:,} rows and {contents.photos:,} photos, as of {contents.made_at}."
        )
