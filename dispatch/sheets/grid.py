"""A sheet's cells, whatever kind of file they came from, and the limits on how many there may be."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from dispatch.sheets.faults import Unreadable
from dispatch.sheets.words import tidy

MAX_FILE_MB = 5
MAX_UNPACKED_MB = 30
MAX_ROWS = 50_000
MAX_COLUMNS = 500
MAX_CELLS = 1_000_000
MB = 1024 * 1024
# How far down a header is looked for.
TITLE_ROWS = 30


class Row(NamedTuple):
    number: int
    # Text, or a workbook's number, date, time or truth value. An empty cell is "".
    cells: list[Any]

    def at(self, index: int) -> Any:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass
class Grid:
    """Blank rows are left out."""

    rows: list[Row]
    name: str = ""
    # Only a CSV file has these.
    delimiter: str = ""
    code_page: str | None = None


class Budget:
    """Counts the cells of one file as they are read, so that a huge one is refused early."""

    def __init__(self) -> None:
        self._cells = 0

    def rows(self, lines: Iterable[Sequence[Any]]) -> list[Row]:
        rows: list[Row] = []
        for number, line in enumerate(lines, 1):
            self._cells += len(line) or 1
            if self._cells > MAX_CELLS:
                raise too_many()
            cells = [tidy(cell) if isinstance(cell, str) else "" if cell is None else cell for cell in line]
            if any(cell not in ("", "-") for cell in cells):
                rows.append(Row(number, cells[:MAX_COLUMNS]))
            too_wide = any(cell != "" for cell in cells[MAX_COLUMNS:])
            if too_wide or len(rows) > MAX_ROWS + TITLE_ROWS:
                raise too_many()
        return rows


def too_many() -> Unreadable:
    message = _("A file may hold %(rows)s rows, %(columns)s columns and %(cells)s cells. Split this one.")
    return Unreadable(message % {"rows": f"{MAX_ROWS:,}", "columns": MAX_COLUMNS, "cells": f"{MAX_CELLS:,}"})
