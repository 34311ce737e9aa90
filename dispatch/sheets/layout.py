"""Where the table is in a sheet, and which of its columns is which."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _
from openpyxl.utils import get_column_letter

from dispatch.sheets.columns import Column
from dispatch.sheets.faults import Fault
from dispatch.sheets.grid import TITLE_ROWS, Grid, Row
from dispatch.sheets.options import Options
from dispatch.sheets.words import loose, quoted, text_of

_LONGEST_HEADER = 100


@dataclass
class Layout:
    grid: Grid
    header: Row
    # What to call each of the file's columns: its header, with its letter if that is blank or repeats.
    headers: list[str]
    places: dict[Column, int] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)

    @property
    def body(self) -> list[Row]:
        return [row for row in self.grid.rows if row.number > self.header.number]

    def header_of(self, key: str | None) -> str | None:
        """The file's header for a field, so that a message points at what the person sees."""
        found = (self.headers[index] for column, index in self.places.items() if column.key == key)
        return next(found, key)

    def texts(self, key: str) -> list[str]:
        """The filled cells of a field's column."""
        indexes = [index for column, index in self.places.items() if column.key == key]
        return [text_of(row.at(index)) for index in indexes for row in self.body if row.at(index) != ""]

    def leave_unread(self, key: str) -> None:
        self.places = {column: index for column, index in self.places.items() if column.key != key}

    def has(self, key: str) -> bool:
        return any(column.key == key for column in self.places)


def is_header(text: str, columns: Sequence[Column], options: Options) -> bool:
    if not text or len(text) > _LONGEST_HEADER:
        return False
    picked = loose(text) in map(loose, options.columns.values())
    return picked or any(column.fit(text) for column in columns)


def find(grid: Grid, columns: Sequence[Column], options: Options) -> Layout:
    top = grid.rows[:TITLE_ROWS]

    def known(row: Row) -> int:
        return sum(is_header(text, columns, options) for text in set(map(text_of, row.cells)))

    def filled(row: Row) -> int:
        return sum(cell != "" for cell in row.cells)

    # A title such as "Depot" is a known word too, but it stands alone above wider rows.
    wide = [row for row in top if 2 * filled(row) > min(3, max(map(filled, top)))]
    header = max(wide, key=known)
    if not known(header):
        header = max(top, key=filled)
    layout = Layout(grid, header, _labels(header))
    _place_picked(layout, columns, options)
    for column in columns:
        if column.name not in options.columns:
            _recognise(layout, column)
    if not layout.faults:
        layout.faults = [_missing(layout, c) for c in columns if c.required and c not in layout.places]
    return layout


def _labels(header: Row) -> list[str]:
    texts = [text_of(cell) for cell in header.cells]
    return [
        text if text and texts.count(text) == 1 else f"{text} [{get_column_letter(index)}]".strip()
        for index, text in enumerate(texts, 1)
    ]


def _place_picked(layout: Layout, columns: Sequence[Column], options: Options) -> None:
    by_name = {column.name: column for column in columns}
    labels = [loose(label) for label in layout.headers]
    for name, header in options.columns.items():
        if name not in by_name:
            message = _("There is no column %(name)s to fill. Choose from: %(names)s.")
            message %= {"name": quoted(name), "names": ", ".join(by_name)}
            layout.faults.append(Fault(None, name, message))
        elif header in layout.headers:
            layout.places[by_name[name]] = layout.headers.index(header)
        elif loose(header) in labels:
            layout.places[by_name[name]] = labels.index(loose(header))
        elif header:
            message = _("The file has no column %(header)s. It has: %(headers)s.")
            message %= {"header": quoted(header), "headers": _listed(layout.headers)}
            layout.faults.append(Fault(None, name, message))


def _recognise(layout: Layout, column: Column) -> None:
    fits = {
        index: column.fit(text_of(cell)[:_LONGEST_HEADER])
        for index, cell in enumerate(layout.header.cells)
        if index not in layout.places.values()
    }
    best = max(fits.values(), default=0)
    found = [index for index, fit in fits.items() if best and fit == best]
    if len(found) == 1:
        layout.places[column] = found[0]
    elif found:
        message = _("Several columns could hold “%(name)s”: %(headers)s. Pick one.")
        message %= {"name": column.name, "headers": _listed([layout.headers[index] for index in found])}
        layout.faults.append(Fault(None, column.name, message, "column"))


def _missing(layout: Layout, column: Column) -> Fault:
    message = _("No column was recognised as “%(name)s”. Pick one of: %(headers)s.")
    return Fault(
        None, column.name, message % {"name": column.name, "headers": _listed(layout.headers)}, "column"
    )


def _listed(headers: list[str]) -> str:
    return ", ".join(map(quoted, headers[:40])) + ("…" if len(headers) > 40 else "")
