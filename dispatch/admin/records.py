"""What happened, for reading only: plans, solves, reports, loads and the audit trail."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin
from django.db.models import Count, QuerySet
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html_join
from django.utils.translation import gettext_lazy as _

from dispatch.admin.base import OfficeAdmin
from dispatch.admin.columns import NOTHING, column, link
from dispatch.admin.day_filter import DayFilter, ShiftDayFilter
from dispatch.forms import local_tonnes
from dispatch.models import Change, Load, Plan, Report, Site, Solve
from dispatch.units import format_minute


def _columns(model: Any, **labels: Any) -> list[Any]:
    return [column(model._meta, name, label) for name, label in labels.items()]


class RecordAdmin(OfficeAdmin):
    actions = None
    ordering = ["-pk"]
    # Shown on a row's own page, after the list's columns.
    details: Sequence[Any] = ()

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return [*self.list_display, *self.details]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return self.get_fields(request, obj)


class PlanAdmin(RecordAdmin):
    joined = ["day"]
    list_display = [
        *_columns(Plan, created_at=_("time"), version=_("version"), kind=_("kind"), status=_("status")),
        *_columns(Plan, profit=_("profit"), unserved_kg=_("unserved")),
        "routes_changed",
    ]
    details = [*_columns(Plan, day=_("day"), objective=_("objective")), "new_routes"]
    list_filter = [DayFilter]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).annotate(route_count=Count("routes"))

    @admin.display(description=_("routes changed"), ordering="route_count")
    def routes_changed(self, plan: Any) -> int:
        return plan.route_count

    @admin.display(description=_("routes"))
    def new_routes(self, plan: Plan) -> str:
        names = dict(Site.objects.values_list("pk", "name"))

        def written(origin: int, destination: int, kg: int) -> str:
            return f"{names.get(origin, NOTHING)} → {names.get(destination, NOTHING)}, {local_tonnes(kg)}"

        routes = [
            {
                "truck": route.shift.truck,
                "hauls": [
                    f"{format_minute(plan.day.wall(h['load_min']))} {written(h['from'], h['to'], h['kg'])}"
                    for h in route.hauls
                ],
                "replaced": [written(*haul) for haul in route.replaced],
            }
            for route in plan.routes.select_related("shift__truck").order_by("shift__truck__code")
        ]
        return render_to_string("admin/plan_routes.html", {"routes": routes})


class SolveAdmin(RecordAdmin):
    list_display = _columns(
        Solve,
        started_at=_("time"),
        outcome=_("outcome"),
        profit_before=_("profit before"),
        profit_after=_("profit after"),
        trucks_changed=_("routes changed"),
        seconds=_("seconds"),
    )
    details = [
        *_columns(Solve, objective_before=_("objective before"), objective_after=_("objective after")),
        *_columns(Solve, bound=_("best possible objective"), change_cost=_("change cost"), error=_("error")),
        "result",
        "triggers",
    ]
    list_filter = [DayFilter]

    @admin.display(description=_("plan"))
    def result(self, solve: Solve) -> str:
        return (
            link(reverse("admin:dispatch_plan_change", args=[solve.plan_id]), solve.plan)
            if solve.plan
            else NOTHING
        )

    @admin.display(description=_("triggers"))
    def triggers(self, solve: Solve) -> str:
        return format_html_join("", "<div>{}</div>", solve.changes.order_by("pk").values_list("summary"))


class ReportAdmin(RecordAdmin):
    joined = ["shift__truck", "site", "by"]
    list_display = _columns(
        Report,
        at=_("time"),
        shift=_("truck"),
        kind=_("kind"),
        site=_("site"),
        kg=_("weight"),
        ticket=_("ticket"),
        from_driver=_("from the driver"),
    )
    details = [
        *_columns(Report, received_at=_("received"), by=_("by"), all_there_was=_("all there was")),
        *_columns(Report, note=_("note")),
        "picture",
    ]
    list_filter = [ShiftDayFilter]
    search_fields = ["shift__truck__code", "site__name", "ticket"]

    @admin.display(description=_("photo"))
    def picture(self, report: Report) -> str:
        return link(f"/driver/photo/{report.uid}/", _("Open the photo")) if report.photo else NOTHING


class LoadAdmin(RecordAdmin):
    joined = ["shift__truck", "shift__day", "origin", "destination"]
    list_display = [
        *_columns(Load, shift=_("truck"), origin=_("from"), destination=_("to"), status=_("status")),
        *_columns(Load, loaded_kg=_("loaded"), unloaded_kg=_("unloaded")),
        "times",
    ]
    list_filter = [ShiftDayFilter]
    search_fields = ["shift__truck__code", "origin__name", "destination__name"]

    @admin.display(description=_("time"), ordering="loaded_min")
    def times(self, load: Load) -> str:
        minutes = (minute for minute in (load.loaded_min, load.unloaded_min) if minute is not None)
        return " → ".join(format_minute(load.shift.day.wall(minute)) for minute in minutes)


class ChangeAdmin(RecordAdmin):
    joined = ["day"]
    list_display = _columns(Change, at=_("time"), by_name=_("by"), summary=_("what"), day=_("day"))
    details = _columns(Change, kind=_("kind"), before=_("before"), after=_("after"))
    list_filter = ["kind"]
    search_fields = ["summary", "by_name"]
