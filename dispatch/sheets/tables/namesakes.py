"""Match rows that have no code to stored ones, so that importing a file twice duplicates nothing."""

from collections import defaultdict

from dispatch.sheets.directory import Coded, Directory
from dispatch.sheets.records import Record
from dispatch.sheets.words import loose


def match_by_name(
    found: list[Record], directory: Directory[Coded], telltale: tuple[str, ...]
) -> tuple[dict[int, Coded], set[int]]:
    """The stored row for each row number that has one, and the numbers of rows that could be several.

    Namesakes are told apart by the `telltale` fields, and those alike even in that by their order.
    """
    coded = [directory.coded(record.values["code"]) for record in found if "code" in record.values]
    taken = {row.pk for row in coded if row}
    namesakes: defaultdict[tuple[str, str | None], list[Record]] = defaultdict(list)
    for record in found:
        if "code" not in record.values:
            namesakes[loose(record.values["name"]), record.values.get("kind")].append(record)
    matches: dict[int, Coded] = {}
    unclear: set[int] = set()
    for (name, kind), group in namesakes.items():
        free = [
            row
            for row in directory.alike(name)
            if row.pk not in taken and kind in {None, getattr(row, "kind", None)}
        ]
        pairs, left, free = _pair_off(group, free, telltale)
        if len(left) == len(free) == 1:
            pairs[left[0].number] = free[0]
        elif free:
            unclear.update(record.number for record in left)
        matches |= pairs
        taken.update(row.pk for row in pairs.values())
    return matches, unclear


def _pair_off(
    group: list[Record], rows: list[Coded], telltale: tuple[str, ...]
) -> tuple[dict[int, Coded], list[Record], list[Coded]]:
    """The pairs that agree in every telltale field, then the records and the rows left over."""
    waiting: defaultdict[tuple[object, ...], list[Coded]] = defaultdict(list)
    for row in reversed(rows):
        waiting[tuple(getattr(row, name) or None for name in telltale)].append(row)
    pairs, left = {}, []
    for record in group:
        if same := waiting[tuple(record.values.get(name) or None for name in telltale)]:
            pairs[record.number] = same.pop()
        else:
            left.append(record)
    return pairs, left, [row for same in waiting.values() for row in same]
