"""The ways in which a file can be wrong."""

from typing import NamedTuple


class Fault(NamedTuple):
    """`row` counts from 1, as a spreadsheet does. It is None when the whole file is at fault."""

    row: int | None
    column: str | None
    message: str
    # The option that settles it, such as "encoding".
    option: str | None = None


class Unreadable(Exception):
    """No row of the file can be trusted."""

    def __init__(self, message: str, option: str | None = None, row: int | None = None) -> None:
        super().__init__(message)
        self.fault = Fault(row, None, message, option)


class BadCell(Exception):
    """`column` is Backhaul's name for the column, where the reader of the cell does not know it already."""

    def __init__(self, message: str, column: str | None = None, option: str | None = None) -> None:
        super().__init__(message)
        self.column, self.option = column, option
