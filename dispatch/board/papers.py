"""What the dispatcher prints or downloads: the day report, route sheets, and a plan's changes."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.http import content_disposition_header
from django.views.decorators.http import require_safe

from dispatch import clock
from dispatch.board import charts
from dispatch.board.feed import route_difference
from dispatch.board.guard import for_dispatchers
from dispatch.board.history import RouteChange
from dispatch.board.report import COVERAGE, DayReport
from dispatch.models import Day, Plan, Site
from dispatch.sheets.writing import CSV_TYPE, XLSX_TYPE, csv_bytes, xlsx_bytes
from dispatch.units import tonnes


def _report(on: date) -> DayReport:
    return DayReport(get_object_or_404(Day, date=on))


@require_safe
@for_dispatchers
def report(request: HttpRequest, on: date) -> HttpResponse:
    day_report = _report(on)
    totals, tables = day_report.totals, day_report.tables()
    context = {
        "on": on,
        "day": day_report.day,
        "now": clock.now(),
        "currency": settings.BACKHAUL_CURRENCY,
        "totals": totals,
        "estimated": any(truck["estimated"] for truck in day_report.trucks),
        "tonnes": {part: totals[f"{part}_kg"] / 1000 for part in ("wanted", *COVERAGE)},
        "coverage": COVERAGE,
        "tables": {name: tables[name].written() for name in ("needs", "trucks", "plans")},
        "profit_chart": charts.profit_chart(day_report),
        "delivery_chart": charts.delivery_chart(day_report),
        "coverage_bars": charts.coverage_bars(day_report),
        "activity_bars": charts.activity_bars(day_report),
    }
    return render(request, "board/report.html", context)


@require_safe
@for_dispatchers
def workbook(request: HttpRequest, on: date) -> HttpResponse:
    sheets = {name.capitalize(): table for name, table in _report(on).tables().items()}
    return _download(xlsx_bytes(sheets), XLSX_TYPE, f"backhaul-{on}.xlsx")


@require_safe
@for_dispatchers
def csv(request: HttpRequest, on: date, table: str) -> HttpResponse:
    tables = _report(on).tables()
    if table not in tables:
        raise Http404(f"The report's tables are {', '.join(tables)}.")
    return _download(csv_bytes(*tables[table]), CSV_TYPE, f"backhaul-{on}-{table}.csv")


def _download(content: bytes, content_type: str, name: str) -> HttpResponse:
    headers = {"Content-Disposition": content_disposition_header(True, name)}
    return HttpResponse(content, content_type=content_type, headers=headers)


@require_safe
@for_dispatchers
def route_sheets(request: HttpRequest, on: date, shift_id: int | None = None) -> HttpResponse:
    """One truck's sheet, or a page for every truck that has work."""
    day_report = _report(on)
    trucks = [t for t in day_report.trucks if (t["id"] == shift_id if shift_id else t["hauls"])]
    if shift_id and not trucks:
        raise Http404("That truck is not on this day's roster.")
    sheets = [
        truck
        | {
            "home": day_report.name(truck["home"]),
            "capacity": tonnes(truck["capacity_kg"]),
            "shift": [day_report.time(truck[edge]) for edge in ("starts_min", "ends_min")],
            "stops": list(_stops(day_report, truck)),
        }
        for truck in trucks
    ]
    context = {"on": on, "sheets": sheets, "now": clock.now(), "version": day_report.items["day"]["plan"]}
    return render(request, "board/route_sheets.html", context)


def _stops(day_report: DayReport, truck: dict[str, Any]) -> Iterator[dict[str, Any]]:
    for haul in truck["hauls"]:
        jobs = [
            ("Load", haul["from"], haul["loaded_min"], None if haul["status"] == "planned" else haul["kg"])
        ]
        if haul["status"] not in {"written_off", "handed_over"}:
            jobs.append(("Unload", haul["to"], haul["unloaded_min"], haul["unloaded_kg"]))
        for verb, site, minute, real_kg in jobs:
            yield {
                "job": f"{verb} {tonnes(haul['kg'])} of {haul['cargo']}",
                "site": day_report.sites[site],
                "time": day_report.time(minute),
                "weighed": "" if real_kg is None else tonnes(real_kg),
            }


@require_safe
@for_dispatchers
def plan(request: HttpRequest, on: date, plan_id: int) -> HttpResponse:
    """Every route that a plan changes. The feed lists only the first few."""
    shown = get_object_or_404(Plan, pk=plan_id, day__date=on)
    names = dict(Site.objects.values_list("pk", "name"))

    def described(hauls: list[list[int]]) -> list[str]:
        return [f"{tonnes(kg)} {names.get(a, '?')} → {names.get(b, '?')}" for a, b, kg in hauls]

    rows = []
    for route in shown.routes.select_related("shift__truck").order_by("shift"):
        difference = route_difference(RouteChange(route.shift_id, route.hauls, route.replaced))
        rows.append((route.shift, described(difference["lost"]), described(difference["gained"])))
    return render(request, "board/plan.html", {"on": on, "plan": shown, "rows": rows})
