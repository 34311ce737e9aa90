"""Find the stored row that a cell means, by code or by name."""

import re
from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from typing import Generic, TypeVar

from django.utils.translation import gettext as _

from dispatch.models import Driver, Site, Truck
from dispatch.sheets.faults import BadCell
from dispatch.sheets.words import loose, quoted

Coded = TypeVar("Coded", Site, Truck, Driver)
_LONGEST_STEM = 40


class Directory(Generic[Coded]):
    def __init__(self, rows: Iterable[Coded]) -> None:
        self.rows: list[Coded] = []
        self._exact: dict[str, Coded] = {}
        self._codes: defaultdict[str, list[Coded]] = defaultdict(list)
        self._names: defaultdict[str, list[Coded]] = defaultdict(list)
        self._reserved: set[str] = set()
        self._numbers: defaultdict[str, count[int]] = defaultdict(lambda: count(1))
        for row in rows:
            self.add(row)

    def add(self, row: Coded) -> None:
        self.rows.append(row)
        self._exact[row.code] = row
        self._codes[loose(row.code)].append(row)
        self._names[loose(getattr(row, "name", ""))].append(row)

    def coded(self, code: str) -> Coded | None:
        """The row with this code, or the only one whose code differs just in case or leading zeros."""
        alike = self._codes.get(loose(code), [])
        return self._exact.get(code) or (alike[0] if len(alike) == 1 else None)

    def alike(self, name: str) -> list[Coded]:
        return self._names.get(loose(name), [])

    def find(self, text: str, column: str) -> Coded | None:
        """By code, else by name."""
        if row := self._exact.get(text):
            return row
        alike = self.alike(text)
        same = [row for row in alike if getattr(row, "name", "") == text]
        found = same or alike or self._codes.get(loose(text), [])
        if len(found) > 1:
            message = _("%(name)s is the name of several. Give the code instead: %(codes)s.")
            codes = ", ".join(row.code for row in found[:10])
            raise BadCell(message % {"name": quoted(text), "codes": codes}, column)
        return found[0] if found else None

    def reserve(self, codes: Iterable[str]) -> None:
        self._reserved.update(map(loose, codes))

    def new_code(self, name: str) -> str:
        """Always numbered, so that a made-up code is never mistaken for a name that repeats."""
        stem = re.sub(r"[\s,;.()]+", "-", name)[:_LONGEST_STEM].strip("-")
        while True:
            code = f"{stem}-{next(self._numbers[loose(stem)])}"
            if loose(code) not in self._codes and loose(code) not in self._reserved:
                return code


class Sites:
    """The sites that other rows refer to. A depot and a producer may share a name."""

    def __init__(self) -> None:
        self.all = Directory(Site.objects.order_by("pk"))
        self._kinds = {
            kind: Directory(s for s in self.all.rows if s.kind == kind) for kind in Site.Kind.values
        }

    def of_kind(self, kind: str) -> list[Site]:
        return self._kinds[kind].rows

    def find(self, text: str, kind: str, column: str) -> Site:
        if site := self._kinds[kind].find(text, column):
            return site
        message = _("No %(kind)s has the code or name %(name)s. Import the sites first, or check its kind.")
        raise BadCell(message % {"kind": Site.Kind(kind).label, "name": quoted(text)}, column)
