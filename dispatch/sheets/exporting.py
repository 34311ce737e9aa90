"""Stored rows, or an example row, as a file that imports again."""

from collections.abc import Iterable, Sequence

from dispatch.sheets.tables import Table
from dispatch.sheets.tables.base import Cells
from dispatch.sheets.writing import CSV_TYPE, XLSX_TYPE, Rows, csv_bytes, xlsx_bytes

FORMATS = {"csv": CSV_TYPE, "xlsx": XLSX_TYPE}


def export(tables: Sequence[Table], file_format: str, *, template: bool = False) -> bytes:
    """A workbook gets a sheet for each table. A CSV file holds just one."""
    sheets = {table.name: _sheet(table, [table.example] if template else table.export()) for table in tables}
    if file_format == "xlsx":
        return xlsx_bytes(sheets)
    (sheet,) = sheets.values()
    return csv_bytes(*sheet)


def _sheet(table: Table, rows: Iterable[Cells]) -> tuple[list[str], Rows]:
    headers = table.headers
    return headers, [[cells[header] for header in headers] for cells in rows]
