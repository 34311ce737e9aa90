"""A table as lines of JSON: its column names, then one line for each row."""

import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from django.apps.registry import Apps
from django.core.management.color import no_style
from django.db import connection, transaction
from django.db.models import Model

BATCH = 2000

Table = type[Model]


def tables_of(apps: Apps) -> dict[str, Table]:
    models = apps.get_models(include_auto_created=True)
    return {model._meta.db_table: model for model in models if not model._meta.proxy}


@contextmanager
def snapshot() -> Iterator[None]:
    """Read the database as it is at one moment, without holding up any writer."""
    if connection.vendor == "sqlite":
        # Not `atomic`, which takes the write lock.
        connection.cursor().execute("BEGIN DEFERRED")
        try:
            yield
        finally:
            connection.cursor().execute("ROLLBACK")
    else:
        with transaction.atomic():
            connection.cursor().execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            connection.cursor().execute("SET LOCAL idle_in_transaction_session_timeout = 0")
            yield


def read(table: Table) -> Iterator[bytes]:
    names = [field.attname for field in _fields(table)]
    yield _line(names)
    yield from map(_line, table._base_manager.order_by("pk").values_list(*names).iterator(BATCH))


def write(table: Table, lines: Iterator[bytes]) -> None:
    """Plain inserts, because saving a model would stamp new times on it."""
    by_name = {field.attname: field for field in _fields(table)}
    fields = [by_name[name] for name in json.loads(next(lines))]
    quote = connection.ops.quote_name
    columns, places = ", ".join(quote(field.column) for field in fields), ", ".join(["%s"] * len(fields))
    insert = f"INSERT INTO {quote(table._meta.db_table)} ({columns}) VALUES ({places})"
    with connection.cursor() as cursor:
        while batch := list(islice(lines, BATCH)):
            cursor.executemany(insert, [_stored(fields, json.loads(line)) for line in batch])
        for statement in connection.ops.sequence_reset_sql(no_style(), [table]):
            cursor.execute(statement)


def empty(tables: Iterable[Table]) -> None:
    connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), [t._meta.db_table for t in tables]))


def _fields(table: Table) -> list[Any]:
    return list(table._meta.local_concrete_fields)


def _line(values: object) -> bytes:
    # `str` keeps the microseconds that Django's encoder drops.
    return json.dumps(values, default=str, separators=(",", ":")).encode() + b"\n"


def _stored(fields: list[Any], values: list[Any]) -> list[Any]:
    return [
        field.get_db_prep_save(field.to_python(value), connection)
        for field, value in zip(fields, values, strict=True)
    ]
