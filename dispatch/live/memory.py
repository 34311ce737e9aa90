"""What a process remembers of a day between readings. The database stays the truth."""

from typing import Any, Generic, TypeVar

from django.db import connection, transaction

from dispatch.models import Day

Value = TypeVar("Value")

# Last night's, today's and tomorrow's.
MOST_DAYS = 3


class Memory(Generic[Value]):
    """One value for each live day. Threads share it, so it is replaced and never changed."""

    def __init__(self) -> None:
        self._values: dict[int, tuple[object, Value]] = {}
        _all.append(self)

    def of(self, day: Day) -> Value | None:
        database, value = self._values.get(day.pk, (None, None))
        # Each simulation has a database of its own, in which the same ids name other rows.
        return value if day.status == Day.Status.LIVE and database is connection.settings_dict else None

    def keep(self, day: Day, value: Value) -> None:
        """Not before the commit: SQLite gives the ids of rows that were rolled back to other rows."""
        if day.status == Day.Status.LIVE:
            transaction.on_commit(lambda: self._store(day.pk, value))

    def _store(self, day_id: int, value: Value) -> None:
        others = [entry for entry in self._values.items() if entry[0] != day_id]
        self._values = dict([*others, (day_id, (connection.settings_dict, value))][-MOST_DAYS:])


_all: list[Memory[Any]] = []


def forget_everything() -> None:
    for memory in _all:
        memory._values = {}
