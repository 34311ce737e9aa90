from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from dispatch.sheets.commands import require_database
from dispatch.sheets.exporting import FORMATS, export
from dispatch.sheets.options import Options
from dispatch.sheets.tables import TABLES


class Command(BaseCommand):
    help = "Write rows to a CSV or XLSX file that import_data reads back unchanged."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("table", choices=[*TABLES, "all"])
        parser.add_argument("file", type=Path, help="a name that ends in .csv or .xlsx")
        parser.add_argument("--date", type=date.fromisoformat, help="the day of quantities (default: today)")
        parser.add_argument("--template", action="store_true", help="write an example row instead")

    def handle(self, *args: Any, table: str, file: Path, **given: Any) -> None:
        file_format = file.suffix.lower().removeprefix(".")
        if file_format not in FORMATS:
            raise CommandError(f"{file} must end in .csv or .xlsx.")
        if table == "all" and file_format != "xlsx":
            raise CommandError("A CSV file holds one table. Export all to a file that ends in .xlsx.")
        require_database()
        tables = [
            kind(None, Options(day=given["date"])) for name, kind in TABLES.items() if table in {name, "all"}
        ]
        try:
            file.write_bytes(export(tables, file_format, template=given["template"]))
        except OSError as error:
            raise CommandError(f"Cannot write {file}: {error.strerror}.") from None
        self.stdout.write(f"Wrote {file}.")
