"""A file's bytes as grids. The content says what kind of file it is; its name is never trusted."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from itertools import islice

from django.utils.translation import gettext as _

from dispatch.sheets import workbooks
from dispatch.sheets.encodings import decode
from dispatch.sheets.faults import Unreadable
from dispatch.sheets.grid import MAX_FILE_MB, MB, TITLE_ROWS, Budget, Grid
from dispatch.sheets.writing import unguarded

_DELIMITERS = "\t;,|"
_SEP_LINE = re.compile(r'"?sep=([\t;,|])"?[ \t;,]*(?=[\r\n])', re.IGNORECASE)
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_OTHER_FORMATS = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"\x1f\x8b", b"GIF8")


def read(content: bytes, encoding: str, is_header: Callable[[str], bool]) -> list[Grid]:
    """The sheets that hold anything. `is_header` helps to tell a delimiter from a decimal comma."""
    if len(content) > MAX_FILE_MB * MB:
        raise too_large()
    if content.startswith(_OLD_EXCEL):
        raise Unreadable(_("This is an old .xls file, or it has a password. Save it as plain XLSX or CSV."))
    if content.startswith(_OTHER_FORMATS):
        raise workbooks.not_a_spreadsheet()
    is_zip = content.startswith(b"PK\x03\x04")
    grids = workbooks.read(content) if is_zip else [_read_csv(content, encoding, is_header)]
    if filled := [grid for grid in grids if grid.rows]:
        return filled
    raise Unreadable(_("The file is empty."))


def too_large() -> Unreadable:
    return Unreadable(_("The file is larger than %(mb)s MB. Split it.") % {"mb": MAX_FILE_MB})


def _read_csv(content: bytes, encoding: str, is_header: Callable[[str], bool]) -> Grid:
    text, code_page = decode(content, encoding)
    if declared := _SEP_LINE.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(text, candidate, is_header))
    return Grid(Budget().rows(_records(text, delimiter)), delimiter=delimiter, code_page=code_page)


def _fit(text: str, delimiter: str, is_header: Callable[[str], bool]) -> tuple[int, int]:
    lines = islice(io.StringIO(text[:100_000], newline=None), 2 * TITLE_ROWS)
    split = [row for line in lines if len(row := next(csv.reader([line], delimiter=delimiter), [])) > 1]
    return max((sum(map(is_header, set(row))) for row in split), default=0), len(split)


def _records(text: str, delimiter: str) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="").readlines()
    reader, done, number = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), 0, 1
    try:
        for cells in reader:
            if reader.line_num > done + 1:
                # Leniently read, a stray quotation mark would swallow the rows below it.
                spanned = [line.rstrip() + "\n" for line in lines[done : reader.line_num]]
                next(csv.reader(spanned, delimiter=delimiter, skipinitialspace=True, strict=True))
            yield [unguarded(cell) for cell in cells]
            done, number = reader.line_num, number + 1
    except csv.Error:
        message = _("Row %(row)s has a quotation mark that is not closed, or a cell that is far too long.")
        raise Unreadable(message % {"row": number}, row=number) from None
