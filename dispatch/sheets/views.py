from typing import Any, cast
from uuid import UUID

from django.contrib import admin, messages
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from dispatch import access, clock
from dispatch.errors import Refused
from dispatch.sheets import exporting, grid, importing, preview, reading, uploads
from dispatch.sheets.forms import DayForm, OptionsForm
from dispatch.sheets.options import Options
from dispatch.sheets.tables import TABLES, Table
from dispatch.sheets.tables.quantities import usual_date


@require_GET
def index(request: HttpRequest) -> HttpResponse:
    context = {
        "title": _("Spreadsheets"),
        "tables": [kind(_user(request)) for kind in _open_tables(request).values()],
        "day": usual_date(),
        "dispatcher": access.is_dispatcher(request.user),
        "limits": {"mb": grid.MAX_FILE_MB, "rows": f"{grid.MAX_ROWS:,}"},
    }
    return _page(request, "sheets/index.html", context)


@require_POST
def upload(request: HttpRequest, name: str) -> HttpResponse:
    _table(request, name)
    file = request.FILES.get("file")
    if file is None or (file.size or 0) > grid.MAX_FILE_MB * grid.MB:
        messages.error(request, str(reading.too_large()) if file else _("Choose a file first."))
        return redirect("sheets:index")
    return redirect("sheets:preview", name, uploads.keep(_user(request), file.read()))


@never_cache
@require_http_methods(["GET", "POST"])
def review(request: HttpRequest, name: str, token: UUID) -> HttpResponse:
    """The options are in the address, so that what is imported is what was last previewed."""
    user, form = _user(request), OptionsForm(request.GET)
    table = _table(request, name)(user, form.options())
    content = uploads.fetch(user, token)
    if content is None:
        messages.warning(request, _("That file was imported already, or is no longer kept. Choose it again."))
        return redirect("sheets:index")
    report = importing.check(table, content)
    if request.method == "POST" and not form.errors and _imported(request, table):
        uploads.discard(user, token)
        return redirect("sheets:index")
    form.offer(table, report)
    title = _("Import: %(table)s") % {"table": table.title}
    return _page(request, "sheets/preview.html", {"title": title, "form": form, **preview.context(table)})


@never_cache
@require_GET
def download(request: HttpRequest, name: str, file_format: str, template: bool = False) -> HttpResponse:
    if file_format not in exporting.FORMATS or (name, file_format) == ("all", "csv"):
        raise Http404
    kinds = _open_tables(request).values() if name == "all" else [_table(request, name)]
    form = DayForm(request.GET)
    if not form.is_valid():
        return HttpResponseBadRequest(_("The day must be a date such as 2026-03-25."))
    day = form.cleaned_data["day"]
    tables = [kind(_user(request), Options(day=day)) for kind in kinds]
    file_name = f"{name}-{'template' if template else day or clock.today()}.{file_format}"
    return HttpResponse(
        exporting.export(tables, file_format, template=template),
        content_type=exporting.FORMATS[file_format],
        headers={"Content-Disposition": content_disposition_header(True, file_name)},
    )


def _imported(request: HttpRequest, table: Table) -> bool:
    report = table.report
    try:
        if request.POST.get("seen") != report.fingerprint:
            raise importing.changed_meanwhile()
        importing.save(table, skip_invalid="skip_invalid" in request.POST)
    except Refused as refusal:
        messages.error(request, str(refusal))
        return False
    done = _("%(table)s: %(new)s new, %(changed)s changed, %(skipped)s skipped.")
    counts = {"new": report.count("new"), "changed": report.count("changed"), "skipped": report.bad_rows}
    messages.success(request, done % {"table": table.title, **counts})
    return True


def _user(request: HttpRequest) -> User:
    return cast(User, request.user)


def _open_tables(request: HttpRequest) -> dict[str, type[Table]]:
    if tables := {name: kind for name, kind in TABLES.items() if kind.open_to(_user(request))}:
        return tables
    raise PermissionDenied


def _table(request: HttpRequest, name: str) -> type[Table]:
    if name not in TABLES:
        raise Http404
    if name not in _open_tables(request):
        raise PermissionDenied
    return TABLES[name]


def _page(request: HttpRequest, template: str, context: dict[str, Any]) -> HttpResponse:
    return render(request, template, admin.site.each_context(request) | context)
