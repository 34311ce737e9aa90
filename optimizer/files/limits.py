"""How large a problem may be. Sizes are counted before any record is checked, so a refusal is quick."""

from collections.abc import Iterator
from itertools import chain
from typing import Any

MAX_SITES = 3_000
MAX_TRUCKS = 10_000
MAX_NEEDS = 50_000
MAX_STOCKS = 50_000
MAX_SPANS = 200_000
MAX_PRODUCTS = 10_000
MAX_LISTED_PRODUCTS = 1_000_000


def size_faults(fields: dict[str, Any]) -> Iterator[str]:
    sites, trucks, stocks = (fields.get(name, []) for name in ("sites", "trucks", "stocks"))
    needs = [*fields.get("demands", ()), *fields.get("orders", ())]
    spans = _lists(sites, "pauses") + _lists(sites, "booked")
    listed = _lists(trucks, "products")
    named = chain(_values(stocks + needs, "product"), *listed)
    for what, size, limit in (
        ("trucks", len(trucks), MAX_TRUCKS),
        ("sites", len(sites), MAX_SITES),
        ("stocks", len(stocks), MAX_STOCKS),
        ("needs (demands + orders)", len(needs), MAX_NEEDS),
        ("spans (pauses + booked)", sum(map(len, spans)), MAX_SPANS),
        ("products", len({name for name in named if isinstance(name, str)}), MAX_PRODUCTS),
        ("entries in trucks' products", sum(map(len, listed)), MAX_LISTED_PRODUCTS),
    ):
        if size > limit:
            yield f"problem: {size:,} {what} is over the limit of {limit:,}"


def _values(rows: list[Any], key: str) -> list[Any]:
    return [row[key] for row in rows if isinstance(row, dict) and key in row]


def _lists(rows: list[Any], key: str) -> list[list[Any]]:
    return [value for value in _values(rows, key) if isinstance(value, list)]
