"""The rows under a header, as values."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from dispatch.sheets.cells import labels, numbers, places, times
from dispatch.sheets.cells.style import Style
from dispatch.sheets.columns import Column
from dispatch.sheets.faults import BadCell, Fault, Unreadable
from dispatch.sheets.grid import Grid, Row
from dispatch.sheets.layout import Layout
from dispatch.sheets.options import Options
from dispatch.sheets.report import Report
from dispatch.sheets.words import quoted, squashed, text_of, vocabulary
from dispatch.sheets.workbooks import UNCALCULATED

NOTHING = frozenset({"", "-", "–", "—", "none", "null", "nan", "n/a", "na", "ไม่มี"})
TOTALS = vocabulary("total, totals, sum, grand total, รวม, รวมทั้งหมด, รวมทั้งสิ้น, ยอดรวม")
_SPREADSHEET_ERROR = re.compile(r"#(N/A|REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|####+)")
_NUMBERS = {numbers.plain, numbers.kg, numbers.km, numbers.minutes, places.latitude, places.longitude}
_TEXT = {labels.line, labels.paragraph}


class Record(NamedTuple):
    number: int
    # By `Column.key`. A column that is absent, or empty and so left as it is, has no entry.
    values: dict[str, Any]
    # In a square table, the header above the one cell that the record came from.
    column: str | None = None


def read(layout: Layout, options: Options, report: Report) -> Iterator[Record]:
    """Each row whose cells can all be read. The faults of the others go to the report."""
    rows = [row for row in layout.body if row.cells != layout.header.cells]
    units = rows.pop(0) if rows and _holds_units(rows[0], layout) else Row(0, [])
    if len(rows) > 1 and _is_total(rows[-1]):
        report.note(_("Row %(row)s holds totals, and is left out.") % {"row": rows.pop().number})
    styles = _styles(layout, rows, units, options)
    for row in rows:
        if fault := _shape_fault(row, layout):
            report.faults.append(fault)
        elif record := _record(row, layout, styles, report):
            yield record


def base_style(grid: Grid, cells: list[Any], options: Options) -> Style:
    # Where commas separate the cells, the decimal mark is a point.
    likely = "." if grid.delimiter == "," else ""
    return Style(decimal=options.decimal or numbers.decimal_mark(cells), likely_decimal=likely)


def value_of(column: Column, cell: Any, style: Style) -> Any:
    if cell == UNCALCULATED:
        raise BadCell(_("This formula has no saved result. Open the file in a spreadsheet and save it."))
    if isinstance(cell, str) and _SPREADSHEET_ERROR.fullmatch(cell):
        raise BadCell(_("The cell holds the spreadsheet error %(cell)s.") % {"cell": quoted(cell)})
    return column.read(cell, style)


def _record(row: Row, layout: Layout, styles: dict[Column, Style], report: Report) -> Record | None:
    values, faults = {}, []
    for column, index in layout.places.items():
        cell, is_text = row.at(index), column.read in _TEXT
        try:
            if column.clears and (cell == "" or (not is_text and str(cell).lower() in NOTHING)):
                values[column.key] = "" if is_text else None
            elif cell != "":
                values[column.key] = value_of(column, cell, styles[column])
            elif column.required:
                raise BadCell(_("This cell must not be empty."))
        except BadCell as bad:
            if bad.option == "unit":
                # Every row would say the same.
                raise Unreadable(f"{layout.headers[index]}: {bad}", bad.option) from None
            faults.append(Fault(row.number, layout.headers[index], str(bad), bad.option))
    report.faults += faults
    return None if faults else Record(row.number, values)


def _styles(layout: Layout, rows: list[Row], units: Row, options: Options) -> dict[Column, Style]:
    cells = {column: [row.at(index) for row in rows] for column, index in layout.places.items()}
    numeric = [cell for column in cells if column.read in _NUMBERS for cell in cells[column]]
    whole_file, styles = base_style(layout.grid, numeric, options), {}
    for column, index in layout.places.items():
        style = whole_file
        if column.read in _NUMBERS:
            stated = column.unit_in(layout.headers[index]) or column.unit_in(text_of(units.at(index)))
            own_mark = options.decimal or numbers.decimal_mark(cells[column])
            style = replace(
                style, unit=stated or column.units.get(options.unit), decimal=own_mark or style.decimal
            )
        elif column.read is times.day:
            style = replace(style, date_order=options.date_order or times.date_order(cells[column]))
        styles[column] = style
    return styles


def _holds_units(row: Row, layout: Layout) -> bool:
    """A second header row, such as "(kg)" under "Capacity"."""
    has_unit = any(
        squashed(text_of(row.at(index))) in column.units for column, index in layout.places.items()
    )
    return has_unit and not any(char.isdigit() for cell in row.cells for char in text_of(cell))


def _is_total(row: Row) -> bool:
    words = [cell for cell in row.cells if isinstance(cell, str) and any(map(str.isalpha, cell))]
    return len(words) == 1 and squashed(words[0]) in TOTALS


def _shape_fault(row: Row, layout: Layout) -> Fault | None:
    """Cells that slid sideways in a CSV file would be read as the wrong columns."""
    width = len(layout.header.cells)
    if not layout.grid.delimiter:
        return None
    if any(cell != "" for cell in row.cells[width:]):
        message = _("This row has more cells than the header. Put quotes round a value that holds %(mark)s.")
        return Fault(row.number, None, message % {"mark": quoted(layout.grid.delimiter)})
    if len(row.cells) == 1 < width:
        return Fault(row.number, None, _("This line is not split into columns as the header is."))
    return None
