"""XLSX files as grids."""

import io
import re
import warnings
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

from django.utils.translation import gettext as _
from openpyxl import load_workbook
from openpyxl.utils.escape import unescape

from dispatch.sheets.faults import Unreadable
from dispatch.sheets.grid import MAX_UNPACKED_MB, MB, Budget, Grid

# Stands for a formula whose result was never saved, as when a program wrote the file.
UNCALCULATED = "#UNCALCULATED!"
_FORMULA_WITHOUT_RESULT = re.compile(rb"</f>\s*(?:<v\s*/>|<v></v>|</c>)")

# Drop-down lists, themes and the like are of no interest here.
warnings.filterwarnings("ignore", category=UserWarning, module="openpyxl")


def read(content: bytes) -> list[Grid]:
    try:
        return _grids(content)
    except Unreadable:
        raise
    except Exception as error:  # A damaged file fails anywhere in openpyxl, with any kind of error.
        raise not_a_spreadsheet() from error


def not_a_spreadsheet() -> Unreadable:
    return Unreadable(_("This is not a CSV or XLSX file, or it is damaged. Open it and save it as one."))


def _grids(content: bytes) -> list[Grid]:
    with ZipFile(io.BytesIO(content)) as archive:
        # zipfile never unpacks more than a member's stated size, so the sum can be trusted.
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_MB * MB:
            message = _("Unpacked, the workbook is larger than %(mb)s MB. Split it, or save it as CSV.")
            raise Unreadable(message % {"mb": MAX_UNPACKED_MB})
        sheets = [name for name in archive.namelist() if "worksheets/" in name]
        unsure = any(_FORMULA_WITHOUT_RESULT.search(archive.read(name)) for name in sheets)
    results = load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    formulas = load_workbook(io.BytesIO(content), read_only=True, keep_links=False) if unsure else None
    budget = Budget()
    return [
        Grid(budget.rows(_values(sheet, formulas[sheet.title] if formulas else None)), sheet.title)
        for sheet in results.worksheets
        if sheet.sheet_state == "visible"
    ]


def _values(results: Any, formulas: Any) -> Iterator[list[Any]]:
    # Some programs state a wrong size, which would cut rows off.
    results.reset_dimensions()
    if formulas is None:
        yield from ([_value(cell) for cell in row] for row in results.iter_rows())
        return
    formulas.reset_dimensions()
    for row, written in zip(results.iter_rows(), formulas.iter_rows(), strict=True):
        yield [
            UNCALCULATED if source.data_type == "f" and _has_no_result(cell) else _value(cell)
            for cell, source in zip(row, written, strict=True)
        ]


def _has_no_result(cell: Any) -> bool:
    # A formula that gives empty text has the type "str".
    return cell.value is None and cell.data_type == "n"


def _value(cell: Any) -> Any:
    return unescape(cell.value) if isinstance(cell.value, str) else cell.value
