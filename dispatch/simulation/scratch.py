from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management import call_command
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.utils import ConnectionHandler

# A migrated database, which is far quicker to copy than to make again.
_empty: list[bytes] = []


@contextmanager
def scratch_database() -> Iterator[None]:
    """Point this thread at an empty database in memory. The real one is never opened."""
    in_memory = {DEFAULT_DB_ALIAS: {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}}
    real, scratch = connections[DEFAULT_DB_ALIAS], ConnectionHandler(in_memory)[DEFAULT_DB_ALIAS]
    connections[DEFAULT_DB_ALIAS] = scratch
    try:
        _create_tables(scratch)
        yield
    finally:
        connections[DEFAULT_DB_ALIAS] = real
        # Django declines to close a database in memory.
        if scratch.connection:
            scratch.connection.close()


def _create_tables(scratch: BaseDatabaseWrapper) -> None:
    scratch.ensure_connection()
    if _empty:
        scratch.connection.deserialize(_empty[0])
    else:
        call_command("migrate", verbosity=0)
        _empty.append(scratch.connection.serialize())
