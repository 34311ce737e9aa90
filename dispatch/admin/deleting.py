"""One confirmation page for deleting a row or many. What is deleted is what that page showed."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from django.contrib import messages
from django.contrib.admin import ModelAdmin
from django.contrib.admin.templatetags.admin_urls import add_preserved_filters, admin_urlname
from django.contrib.admin.utils import NestedObjects
from django.db import DEFAULT_DB_ALIAS
from django.db.models import Model
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from dispatch.admin import revisions
from dispatch.admin.edit_form import editor
from dispatch.errors import Refused
from dispatch.models import Editable
from dispatch.services.edits import editing


def confirm_and_delete(
    admin: ModelAdmin[Any], request: HttpRequest, rows: Sequence[Editable]
) -> HttpResponse:
    if "post" not in request.POST:
        return _confirmation(admin, request, rows)
    seen = revisions.seen(request)
    shown = admin.get_queryset(request).filter(pk__in=[*seen, *(row.pk for row in rows)])
    try:
        with editing(editor(request)) as batch:
            for row in shown:
                row.revision = seen.get(row.pk, 0)
                batch.delete(row)
    except Refused as refusal:
        return _confirmation(admin, request, list(shown.all()), refusal.reasons)
    messages.success(request, _("Rows deleted: %(count)s.") % {"count": len(shown)})
    return redirect(_list_url(admin, request))


def _confirmation(
    admin: ModelAdmin[Any], request: HttpRequest, rows: Sequence[Editable], reasons: Sequence[str] = ()
) -> HttpResponse:
    collector = NestedObjects(using=DEFAULT_DB_ALIAS)
    collector.collect(list(rows))
    dependants = (
        row for model, found in collector.model_objs.items() if model is not admin.model for row in found
    )
    context = {
        "title": _("Delete %(name)s")
        % {"name": admin.opts.verbose_name_plural if len(rows) > 1 else admin.opts.verbose_name},
        "opts": admin.opts,
        "rows": rows,
        "seen": revisions.token(rows),
        "reasons": reasons,
        "also_deleted": _counts(row for row in dependants if isinstance(row, Editable)),
        "used_by": _counts(collector.protected),
        "list_url": _list_url(admin, request),
    }
    return TemplateResponse(
        request, "admin/delete_rows.html", admin.admin_site.each_context(request) | context
    )


def _counts(rows: Iterable[Model]) -> list[tuple[str, int]]:
    return sorted(Counter(str(row._meta.verbose_name_plural) for row in rows).items())


def _list_url(admin: ModelAdmin[Any], request: HttpRequest) -> str:
    context: Any = {"preserved_filters": admin.get_preserved_filters(request), "opts": admin.opts}
    return add_preserved_filters(context, reverse(admin_urlname(admin.opts, "changelist")))  # type: ignore[arg-type]
