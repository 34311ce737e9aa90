"""Many edits as one: all are saved or none, and each day is replanned once."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from rest_framework import serializers

from dispatch.api.errors import ApiError, Detail, invalid, translated
from dispatch.api.rows import Rows, add_warnings
from dispatch.api.serializers.base import Input
from dispatch.api.serializers.rows import RESOURCES
from dispatch.services.edits import Edits, editing

# Drivers' taps wait while a batch holds the day's lock.
MOST_ROWS = 200

_Lists: Any = type(
    "Lists",
    (Input,),
    {name: serializers.ListField(child=serializers.DictField(), required=False) for name in RESOURCES},
)


def apply_batch(data: Any, user: User) -> dict[str, list[dict[str, Any]]]:
    """Returns the rows that were written, in the order they were given."""
    lists = _Lists.read(data)
    if (count := sum(map(len, lists.values()))) > MOST_ROWS:
        raise ApiError(413, "too_large", f"A batch has at most {MOST_ROWS} rows, and this has {count:,}.")
    tables = {name: Rows(RESOURCES[name], user) for name in lists}
    saved: dict[str, list[Any]] = {name: [] for name in lists}
    failures: list[tuple[str, ApiError]] = []
    with editing(user) as edits:
        for name, index, item in _in_order(lists):
            try:
                if row := _apply(tables[name], edits, dict(item)):
                    saved[name].append(row)
            except Exception as error:
                if (failure := translated(error)) is None:
                    raise
                failures.append((f"{name}[{index}]", failure))
        if failures:
            raise _summary(failures)
    add_warnings([row for rows in saved.values() for row in rows])
    return {name: [tables[name].show(row) for row in rows] for name, rows in saved.items()}


def _in_order(lists: Mapping[str, list[dict[str, Any]]]) -> list[tuple[str, int, dict[str, Any]]]:
    """A row is written after those it may refer to, and deleted before them."""
    items = [(name, index, item) for name, rows in lists.items() for index, item in enumerate(rows)]
    deletions = [entry for entry in items if entry[2].get("delete") is True]
    return [entry for entry in items if entry[2].get("delete") is not True] + deletions[::-1]


def _apply(rows: Rows, edits: Edits, item: dict[str, Any]) -> Any:
    delete, key = item.pop("delete", False), rows.key_in(item)
    if not isinstance(delete, bool):
        raise invalid([Detail("delete", "invalid", "Must be true or false.")])
    if delete:
        rows.delete(edits, key, revision=item.get("revision"))
        return None
    return rows.put(edits, key, item)[0]


def _summary(failures: list[tuple[str, ApiError]]) -> ApiError:
    """Every fault, under the status of the first."""
    details = [detail for place, failure in failures for detail in failure.under(place)]
    first = failures[0][1]
    return ApiError(first.status, first.code, f"Nothing was saved. {invalid(details).message}", details)
