"""Tables as CSV or XLSX bytes, in which text stays text: no cell becomes a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

from django.utils import timezone
from django.utils.functional import Promise
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter

Rows = Iterable[Sequence[Any]]

CSV_TYPE = "text/csv; charset=utf-8"
XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"

# Text that already has the guarding apostrophe gets one more, so that `unguarded` is an exact inverse.
_FORMULA = re.compile(r"'*\s*[=+\-@＝＋－＠]|'*[\t\r]")
_NOT_IN_SHEET_NAMES = re.compile(r"[\\/*?:\[\]]")
_LONGEST_SHEET_NAME = 31
_COLUMN_WIDTH = 16


def csv_bytes(header: Sequence[Any], rows: Rows) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles Thai."""
    text = io.StringIO()
    writer = csv.writer(text)
    for row in (header, *rows):
        writer.writerow(_guarded(_plain(value)) for value in row)
    return text.getvalue().encode("utf-8-sig")


def xlsx_bytes(sheets: Mapping[str, tuple[Sequence[Any], Rows]]) -> bytes:
    """One worksheet for each {name: (header, rows)}."""
    book = Workbook(write_only=True)
    for name, (header, rows) in sheets.items():
        sheet = book.create_sheet(_NOT_IN_SHEET_NAMES.sub(" ", str(name))[:_LONGEST_SHEET_NAME])
        sheet.freeze_panes = "A2"
        for number, title in enumerate(header, 1):
            sheet.column_dimensions[get_column_letter(number)].width = max(_COLUMN_WIDTH, len(str(title)) + 2)
        sheet.append([_heading(sheet, title) for title in header])
        for row in rows:
            sheet.append([_cell(sheet, _plain(value)) for value in row])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def unguarded(text: str) -> str:
    """A CSV cell without the apostrophe that `csv_bytes` put before it."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _plain(value: Any) -> Any:
    if isinstance(value, datetime) and timezone.is_aware(value):
        # Spreadsheets have no time zones.
        return timezone.make_naive(value, timezone.get_default_timezone()).replace(microsecond=0)
    return str(value) if isinstance(value, Promise) else value


def _guarded(value: Any) -> Any:
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


def _cell(sheet: Any, value: Any) -> Any:
    if not isinstance(value, str):
        return value
    cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
    cell.data_type = "s"
    if _FORMULA.match(value):
        # Keeps it text even after somebody edits the cell.
        cell.quotePrefix = True
    return cell


def _heading(sheet: Any, title: Any) -> Any:
    cell = _cell(sheet, str(title))
    cell.font = Font(bold=True)
    return cell
