"""A table of distances with places down the side and along the top."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from dispatch.sheets.grid import TITLE_ROWS, Grid, Row
from dispatch.sheets.records import TOTALS
from dispatch.sheets.words import loose, squashed, text_of

# How far to the right the places down the side may stand, after numbers or codes.
_SIDE_COLUMNS = 4
_SAMPLE_ROWS = 250


@dataclass
class Square:
    header: Row
    body: list[Row]
    side: int

    @property
    def places(self) -> dict[int, str]:
        """The places along the top, by column. A column of totals, or with no figure in it, is none."""
        return {
            index: text_of(cell)
            for index, cell in enumerate(self.header.cells)
            if index > self.side and cell != "" and not _is_total(cell) and self._has_figures(index)
        }

    def _has_figures(self, index: int) -> bool:
        return any(text_of(row.at(index))[:1].isdigit() for row in self.body)

    def cells(self) -> Iterator[object]:
        return (row.at(index) for index in self.places for row in self.body)


def find(grid: Grid, is_site: Callable[[str], bool]) -> Square | None:
    """The header is the first row that names two places that are sites, or are also down the side."""
    for number, header in enumerate(grid.rows[:TITLE_ROWS]):
        body = grid.rows[number + 1 :]
        top = {_key(cell): index for index, cell in enumerate(header.cells) if cell != ""}
        scores = {side: _score(top, body[:_SAMPLE_ROWS], side, is_site) for side in range(_SIDE_COLUMNS)}
        side = max(scores, key=lambda index: scores[index])
        if scores[side]:
            return Square(header, [row for row in body if not _is_total(row.at(side))], side)
    return None


def _score(top: dict[str, int], body: list[Row], side: int, is_site: Callable[[str], bool]) -> int:
    down = {_key(row.at(side)) for row in body} - {""}
    along = {name for name, index in top.items() if index > side}
    known_along = sum((name in down and any(map(str.isalpha, name))) or is_site(name) for name in along)
    known_down = sum(name in along or is_site(name) for name in down)
    return known_down if known_along >= 2 and 2 * known_down >= len(down) else 0


def _is_total(cell: object) -> bool:
    return squashed(text_of(cell)) in TOTALS


def _key(cell: object) -> str:
    return loose(text_of(cell))
