from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import BaseCommand, CommandError

from dispatch.backups.archive import back_up
from dispatch.errors import Refused


class Command(BaseCommand):
    help = "Write the database, the photos and the secret to one file. Backhaul may be running."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, help="the zip file to write")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        try:
            contents = back_up(file)
        except Refused as refusal:
            raise CommandError(refusal) from None
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from None
        self.stdout.write(f"Wrote {contents.rows:,} rows and {contents.photos:,} photos to {file}.")
        if not contents.has_secret:
            self.stdout.write(
                "BACKHAUL_SECRET_KEY is not in it. Keep that too, or a restore signs everybody out."
            )
