"""A row's history from the audit trail, so that it includes imports, the API and carry-over."""

from collections.abc import Iterator
from datetime import datetime
from itertools import groupby
from typing import Any, NamedTuple

from django.contrib.admin import ModelAdmin
from django.db.models import Model
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from dispatch import access
from dispatch.admin.columns import show
from dispatch.models import Change
from dispatch.models.changes import subject_of

MOST_ENTRIES = 200
# Prices are the office's business.
_SHOWN_TO_STAFF = ("kg", "available_kg", "carried_kg", "ready_min", "suspended")


class Entry(NamedTuple):
    at: datetime
    by_name: str
    what: str


def history_page(model_admin: ModelAdmin[Any], request: HttpRequest, row: Model) -> HttpResponse:
    changes = Change.objects.filter(subject=subject_of(row)).order_by("-pk")[:MOST_ENTRIES]
    # An edit of a site or a truck is recorded once for each live day.
    distinct = [next(same) for _key, same in groupby(changes, lambda change: (change.by_id, change.summary))]
    whole = access.is_dispatcher(request.user)
    entries = [Entry(c.at, c.by_name, c.summary if whole else staff_summary(row, c)) for c in distinct]
    context = {
        "title": _("History of %(row)s") % {"row": row},
        "opts": model_admin.opts,
        "row": row,
        "entries": [entry for entry in entries if entry.what],
    }
    return TemplateResponse(
        request, "admin/history.html", model_admin.admin_site.each_context(request) | context
    )


def staff_summary(row: Model, change: Change) -> str:
    """What a change did to a quantity, in the reader's language."""
    return capfirst(", ".join(_differences(row, change)))


def _differences(row: Model, change: Change) -> Iterator[str]:
    for name in _SHOWN_TO_STAFF:
        if change.after.get(name) != change.before.get(name):
            field: Any = row._meta.get_field(name)
            was = f"{show(field, change.before[name])} → " if name in change.before else ""
            yield f"{field.verbose_name}: {was}{show(field, change.after.get(name))}"
