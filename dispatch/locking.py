"""One writer at a time, on either database."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

_KEY = int.from_bytes(b"backhaul")


@contextmanager
def exclusively() -> Iterator[None]:
    """A transaction that waits until no other of its kind is open. It may be nested.

    SQLite lets in only one writer anyway. On PostgreSQL, locks on days alone would not do: two batches can
    take the same days in opposite orders, and an edit to a truck can miss a day that is just going live.
    Nearly every write is to today, so finer locks would buy little.
    """
    with transaction.atomic():
        if connection.vendor == "postgresql":
            with connection.cursor() as cursor:
                cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_KEY])
        yield
