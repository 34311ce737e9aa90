"""Queries whose SQL is built once. On a driver's tap, Django took longer to build them than to run them."""

import threading
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import BigIntegerField, Expression, Field, Model, QuerySet
from django.db.models.query import ModelIterable

Row = TypeVar("Row", bound=Model)


class Slot(Expression):
    """Stands in a filter for a value that is given later: an id, or a value for this kind of field."""

    def __init__(self, name: str, field: Field[Any, Any] | None = None) -> None:
        super().__init__(output_field=field or BigIntegerField())
        self.name = name

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        return "%s", (self,)


class Prepared(Generic[Row]):
    """Call it with a value for each `Slot` in the queryset, and get the rows.

    It hands Django the same compiler each time, which is not a documented interface. Check it on upgrading.
    """

    def __init__(self, build: Callable[[], QuerySet[Row]]) -> None:
        self._build = build
        # A compiler belongs to one connection, and so to one thread.
        self._local = threading.local()

    def __call__(self, **values: Any) -> list[Row]:
        database = connections[DEFAULT_DB_ALIAS]
        if getattr(self._local, "database", None) is not database:
            self._local.compiled, self._local.database = self._compile(), database
        queryset, compiler, sql, parameters = self._local.compiled
        given = [
            p.output_field.get_db_prep_value(values[p.name], database) if isinstance(p, Slot) else p
            for p in parameters
        ]
        compiler.as_sql = lambda: (sql, given)
        return list(ModelIterable(queryset))

    def _compile(self) -> tuple[Any, ...]:
        queryset: Any = self._build()
        compiler = queryset.query.get_compiler(DEFAULT_DB_ALIAS)
        queryset.query.get_compiler = lambda using: compiler
        return queryset, compiler, *compiler.as_sql()
