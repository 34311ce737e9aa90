"""The reads and writes behind `Edits.save_all`: a few queries for any number of rows of one model."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from django.contrib.auth.models import User
from django.db import connection
from django.utils import translation
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from dispatch.errors import StaleEdit
from dispatch.models import Change, Editable
from dispatch.services import audit
from dispatch.services.differences import describe, differences


@dataclass
class Edit:
    row: Editable
    stored: Editable | None
    before: dict[str, Any]
    after: dict[str, Any]
    fields: set[str]


def compare(rows: list[Editable]) -> list[Edit]:
    """The rows that are new or differ from the stored ones, which are now locked."""
    model = type(rows[0])
    known = model._default_manager.order_by().in_bulk([row.pk for row in rows if row.pk])
    blank, edits = model(), []
    for row in rows:
        stored = known.get(row.pk)
        if row.pk and (stored is None or stored.revision != row.revision):
            raise StaleEdit(_("This was changed after you opened it, so your edit was not saved."))
        before, after = differences(stored or blank, row)
        if after or stored is None:
            edits.append(Edit(row, stored, before, after, set(after)))
    return edits


def write(edits: list[Edit], by: User | None) -> None:
    """Each row that changes gets a line in the audit trail, so that its old values are kept."""
    manager, key = type(edits[0].row)._default_manager, [edits[0].row._meta.pk.name]
    alike: dict[frozenset[str], list[Editable]] = {}
    for edit in edits:
        if edit.stored:
            edit.row.revision += 1
            alike.setdefault(frozenset(edit.fields), []).append(edit.row)
    for fields, rows in alike.items():
        # An upsert on the key is many times faster than bulk_update.
        manager.bulk_create(
            rows, update_conflicts=True, unique_fields=key, update_fields=[*fields, "revision"]
        )
    manager.bulk_create([edit.row for edit in edits if not edit.stored])
    Change.objects.bulk_create(_line(edit, by) for edit in edits if edit.stored)


def insert(model: type[Editable], names: Sequence[str], rows: Iterable[Sequence[float]]) -> int:
    """Add rows of numbers for the named fields, and count them. `bulk_create` is several times slower."""
    fields = {field.name: field for field in model._meta.fields if not field.primary_key}
    given = [fields.pop(name) for name in names]
    defaults = [field.get_db_prep_save(field.get_default(), connection) for field in fields.values()]
    quote = connection.ops.quote_name
    columns = [quote(str(field.column)) for field in (*given, *fields.values())]
    target = f"{quote(model._meta.db_table)} ({', '.join(columns)})"
    whole_rows = ((*row, *defaults) for row in rows)
    if connection.vendor == "postgresql":
        return _copy(target, whole_rows)
    slots = ", ".join(["%s"] * len(columns))
    with connection.cursor() as cursor:
        cursor.executemany(f"INSERT INTO {target} VALUES ({slots})", list(whole_rows))
        return int(cursor.rowcount)


def _copy(target: str, rows: Iterable[Sequence[Any]]) -> int:
    with connection.cursor() as cursor, connection.wrap_database_errors:
        with cursor.copy(f"COPY {target} FROM STDIN") as copy:
            for row in rows:
                copy.write_row(row)
        return int(cursor.rowcount)


def _line(edit: Edit, by: User | None) -> Change:
    text = describe(edit.row, edit.before, edit.after)
    return audit.entry(None, by, Change.Kind.EDIT, text, about=edit.row, before=edit.before, after=edit.after)


def summary(model: type[Editable], added: int, changed: int) -> str:
    with translation.override("en"):
        name = capfirst(str(model._meta.verbose_name_plural))
    return f"{name}: {added:,} added, {changed:,} changed"
