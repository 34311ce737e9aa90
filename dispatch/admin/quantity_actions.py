from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from dispatch import access
from dispatch.admin import revisions
from dispatch.admin.day_filter import ONE_DAY
from dispatch.admin.edit_form import editor
from dispatch.errors import Refused
from dispatch.services import days
from dispatch.services.edits import Edits, editing


@admin.action(permissions=["change"], description=_("Confirm the total"))
def confirm_totals(model_admin: Any, request: HttpRequest, rows: QuerySet[Any]) -> None:
    seen, suspended = revisions.seen(request), rows.filter(suspended=True)
    with _batch(request) as batch:
        for row in suspended:
            # Saving it unchanged refuses a total that is no longer the one that the list showed.
            row.revision = seen.get(row.pk, row.revision)
            batch.save(row)
            batch.confirm(row)
        messages.success(request, _("Totals confirmed: %(count)s.") % {"count": len(suspended)})


@admin.action(permissions=["add"], description=_("Copy to the next day"))
def copy_to_next_day(model_admin: Any, request: HttpRequest, rows: QuerySet[Any]) -> None:
    """A row that the next day already has is left as it is."""
    model = rows.model
    sites = [name for name in model_admin.fixed_fields if name != "day"]
    typed = {field.name for field in model._meta.fields} & {"kg", "ready_min", "value_per_tonne"}
    if not access.is_dispatcher(request.user):
        typed &= access.staff_fields(request.user, model)
    copied = 0
    with _batch(request) as batch:
        for row in rows.order_by("day__date"):
            identity = {"day": days.open_day(row.day.date + ONE_DAY)} | {n: getattr(row, n) for n in sites}
            if not model.objects.filter(**identity).exists():
                copied += batch.save(model(**identity, **{name: getattr(row, name) for name in typed}))
        message = _("Copied: %(copied)s. Already there, and left alone: %(kept)s.")
        messages.success(request, message % {"copied": copied, "kept": rows.count() - copied})


@contextmanager
def _batch(request: HttpRequest) -> Iterator[Edits]:
    try:
        with editing(editor(request)) as batch:
            yield batch
    except Refused as refusal:
        messages.error(request, str(refusal))
