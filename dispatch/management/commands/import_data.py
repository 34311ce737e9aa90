import json
from argparse import ArgumentTypeError
from dataclasses import fields
from datetime import date
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from dispatch.errors import Refused
from dispatch.models import Site
from dispatch.sheets import importing
from dispatch.sheets.commands import require_database
from dispatch.sheets.faults import Fault
from dispatch.sheets.grid import MAX_FILE_MB, MB
from dispatch.sheets.options import Options
from dispatch.sheets.report import Report
from dispatch.sheets.tables import TABLES

FLAGS = {"site_kind": "--kind", "column": "--column NAME=HEADER", "date_order": "--date-order"}


class Command(BaseCommand):
    help = "Import a CSV or XLSX file. If any row is bad, all are listed and nothing is imported."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("table", choices=TABLES)
        add("file", type=Path)
        add("--kind", dest="site_kind", choices=Site.Kind.values, help="for sites whose row names none")
        add("--column", action="append", type=_pick, metavar="NAME=HEADER", help="NAME= leaves it unread")
        add("--date", dest="day", type=date.fromisoformat, help="for rows without one (default: today)")
        add("--sheet", help="the workbook's sheet to read")
        add("--encoding", help="such as cp874 or cp1252")
        add("--unit", choices=["kg", "t"], help="for weights that name none")
        add("--decimal", choices=[".", ","], metavar="MARK", help="the decimal mark: . or ,")
        add("--date-order", choices=["dmy", "mdy"])
        add("--skip-invalid", action="store_true", help="import the good rows even if some are bad")
        add("--dry-run", action="store_true", help="check the file, and import nothing")
        add("--json", action="store_true", help='print {"rows": [...], "errors": [...]}')

    def handle(self, *args: Any, **given: Any) -> None:
        require_database(create=True)
        chosen = {field.name: given[field.name] for field in fields(Options) if given.get(field.name)}
        table = TABLES[given["table"]](None, Options(columns=dict(given["column"] or []), **chosen))
        report = table.report
        try:
            with given["file"].open("rb") as file:
                importing.check(table, file.read(MAX_FILE_MB * MB + 1))
        except OSError as error:
            report.faults.append(Fault(None, None, f"Cannot read {given['file']}: {error.strerror}."))
        accepted = bool(report.entries) and (given["skip_invalid"] or not report.faults)
        if accepted and not given["dry_run"]:
            try:
                importing.save(table, skip_invalid=True)
            except Refused as refusal:
                report.faults.append(Fault(None, None, str(refusal)))
                accepted = False
        (self._print_json if given["json"] else self._print_lines)(report)
        if not accepted:
            hint = (
                " Fix the rows above, or pass --skip-invalid." if report.entries and report.bad_rows else ""
            )
            raise CommandError(f"Nothing was imported.{hint}")
        if not given["json"]:
            self.stdout.write(_summary(table.name, report, given["dry_run"]))

    def _print_json(self, report: Report) -> None:
        errors = [{"row": f.row, "column": f.column, "message": _message(f)} for f in report.faults]
        self.stdout.write(json.dumps({"rows": [entry.values for entry in report.entries], "errors": errors}))
        for note in report.notes:
            self.stderr.write(note, style_func=str)

    def _print_lines(self, report: Report) -> None:
        for note in report.notes:
            self.stdout.write(note)
        for fault in report.faults:
            place = f"Row {fault.row}" + (f", column {fault.column}: " if fault.column else ": ")
            self.stderr.write((place if fault.row else "") + _message(fault))


def _pick(text: str) -> tuple[str, str]:
    name, equals, header = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"{text!r} is not NAME=HEADER, such as name=TAMBON_T")
    return name.strip().lower(), header.strip()


def _message(fault: Fault) -> str:
    return (
        f"{fault.message} ({FLAGS.get(fault.option, f'--{fault.option}')})" if fault.option else fault.message
    )


def _summary(name: str, report: Report, dry_run: bool) -> str:
    counts = f"{report.count('new'):,} new, {report.count('changed'):,} changed"
    counts += f", {report.count('unchanged'):,} unchanged"
    skipped = f", {report.bad_rows:,} skipped" if report.bad_rows else ""
    return f"{'Would import' if dry_run else 'Imported'} {name}: {counts}{skipped}."
