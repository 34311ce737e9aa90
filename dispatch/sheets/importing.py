"""Import a file in two steps: `check` reads it and writes nothing, and `save` writes all of it or none."""

from django.core.exceptions import ValidationError
from django.db import IntegrityError
from django.utils.translation import gettext as _

from dispatch.errors import Refused, StaleEdit
from dispatch.services.edits import editing
from dispatch.sheets import reading
from dispatch.sheets.faults import Unreadable
from dispatch.sheets.grid import Grid
from dispatch.sheets.layout import is_header
from dispatch.sheets.report import Report
from dispatch.sheets.tables import TABLES, Table
from dispatch.sheets.words import loose, quoted, squashed, vocabulary


def check(table: Table, content: bytes) -> Report:
    report, options = table.report, table.options
    try:
        grids = reading.read(content, options.encoding, lambda text: is_header(text, table.columns, options))
        report.sheets = [grid.name for grid in grids if grid.name]
        grid = _choose_sheet(table, grids)
        if len(grids) > 1:
            report.note(_("The sheet %(name)s is read.") % {"name": quoted(grid.name)})
        if grid.code_page:
            report.note(
                _("The text is read as %(page)s. Check that names look right.") % {"page": grid.code_page}
            )
        table.check(grid)
    except Unreadable as error:
        report.faults, report.entries = [error.fault], []
    report.faults.sort(key=lambda fault: fault.row or 0)
    return report


def save(table: Table, *, skip_invalid: bool = False) -> None:
    """Write what `check` found, as one batch of edits. Raises Refused, and has then changed nothing."""
    report = table.report
    if not report.entries or (report.faults and not skip_invalid):
        raise Refused(_("Nothing was imported."))
    entries = [entry for entry in report.entries if entry.action != "unchanged"]
    if not entries:
        return
    try:
        with editing(table.by) as edits:
            table.save(edits, entries)
    except (StaleEdit, IntegrityError, ValidationError) as error:
        # Every row passed a moment ago, outside the lock.
        raise changed_meanwhile() from error


def changed_meanwhile() -> StaleEdit:
    return StaleEdit(_("Somebody changed these rows in the meantime, so nothing was imported. Try again."))


def _choose_sheet(table: Table, grids: list[Grid]) -> Grid:
    wanted = table.options.sheet
    if wanted:
        found = [grid for grid in grids if loose(grid.name) == loose(wanted)]
    elif len(grids) == 1:
        found = grids
    else:
        unclaimed = [grid for grid in grids if not any(_is_for(other, grid) for other in TABLES.values())]
        found = [g for g in grids if _is_for(type(table), g)] or [g for g in unclaimed if table.fits(g)]
    if len(found) != 1:
        names = ", ".join(quoted(grid.name) for grid in grids)
        raise Unreadable(_("Choose the sheet to read: %(names)s.") % {"names": names}, "sheet")
    return found[0]


def _is_for(table: type[Table], grid: Grid) -> bool:
    return squashed(grid.name) in vocabulary(f"{table.name}, {table.sheet_names}")
