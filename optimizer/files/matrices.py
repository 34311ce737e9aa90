"""Check a matrix a row at a time, and go cell by cell only where a row has a fault."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

import numpy as np

from optimizer.files.fields import Number, shown

MAX_FAULTS = 1_000  # in one matrix, which may have millions of cells


def read_matrix(name: str, rows: list[Any], size: int, cell: Number, faults: list[str]) -> np.ndarray:
    matrix = np.zeros((size, size), dtype=int if cell.whole else float)
    if len(rows) != size:
        faults.append(f"{name}: has {len(rows)} rows for {size} sites")
        return matrix
    found = list(islice(_fill(matrix, name, rows, cell), MAX_FAULTS + 1))
    if len(found) > MAX_FAULTS:
        found[-1] = f"{name}: has more faults than the {MAX_FAULTS:,} listed"
    faults += found
    return matrix


def _fill(matrix: np.ndarray, name: str, rows: list[Any], cell: Number) -> Iterator[str]:
    """Copy the sound cells, and yield a line for each fault."""
    for index, row in enumerate(rows):
        if not isinstance(row, list) or len(row) != len(rows):
            yield f"{name}[{index}]: must be a list of {len(rows)} numbers, one for each site"
        elif (values := _if_sound(row, cell)) is not None:
            matrix[index] = values
        else:
            for column, value in enumerate(row):
                try:
                    matrix[index, column] = cell(value)
                except ValueError as error:
                    yield f"{name}[{index}][{column}]: {error}, not {shown(value)}"


def _if_sound(row: list[Any], cell: Number) -> np.ndarray | None:
    if not {*map(type, row)} <= {int, float}:  # numpy would take true and "1" for numbers
        return None
    try:
        values = np.fromiter(row, float, len(row))
    except OverflowError:
        return None
    is_in_range = cell.least <= values.min() and values.max() <= cell.most  # false for NaN
    return values if is_in_range and not (cell.whole and (values != np.floor(values)).any()) else None
