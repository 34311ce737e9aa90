"""A column that Backhaul can read, and the headers that it goes by."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django_stubs_ext import StrOrPromise

from dispatch.sheets.cells.numbers import Units
from dispatch.sheets.cells.style import Style
from dispatch.sheets.words import loose, squashed, vocabulary

_REMARK = re.compile(r"[(\[].*[)\]]")
SURE, LIKELY = 2, 1


@dataclass(frozen=True, eq=False)
class Column:
    """`name` is what `--column` calls it, and `field` the model's field where that differs."""

    name: str
    label: StrOrPromise
    read: Callable[[Any, Style], Any]
    also: str = ""
    # Vaguer headers, taken only when the file has none of the others.
    perhaps: str = ""
    required: bool = False
    # Whether an empty cell means "none". If not, it leaves the stored value or the default.
    clears: bool = False
    units: Units = field(default_factory=dict)
    field: str = ""

    @property
    def key(self) -> str:
        return self.field or self.name

    @cached_property
    def _headers(self) -> dict[str, int]:
        sure = vocabulary(f"{self.name}, {self.also}")
        return dict.fromkeys(vocabulary(self.perhaps), LIKELY) | dict.fromkeys(sure, SURE)

    def fit(self, header: str) -> int:
        """SURE, LIKELY or 0. "Capacity (kg)" fits a column of weights, and "Capacity (MW)" does not."""
        if not self.units:
            return self._headers.get(squashed(_REMARK.sub("", loose(header))), 0)
        word = squashed(header)
        stems = [word, *(word.removesuffix(unit) for unit in self.units)]
        return max(self._headers.get(stem, 0) for stem in stems)

    def unit_in(self, header: str) -> float | None:
        word = squashed(header)
        for unit, size in self.units.items():
            if word == unit or (word.endswith(unit) and word.removesuffix(unit) in self._headers):
                return size
        # A header that the person picked can be anything, so only a word of its own counts there.
        words = [squashed(part) for part in re.split(r"[\s_()\[\]/]+", loose(header))]
        return next((self.units[part] for part in reversed(words) if part in self.units), None)
