from typing import Any

from django.contrib import admin
from django.db.models import Count, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from dispatch.admin.columns import badge, link, links
from dispatch.admin.daily import DailyAdmin, is_open
from dispatch.admin.daily_forms import DayField
from dispatch.admin.day_filter import DayFilter
from dispatch.admin.editable import EditableAdmin
from dispatch.models import Day, Demand, Order, Shift, SiteHours, Stock

_TONES: dict[str, str] = {Day.Status.LIVE: "good"}


def _list_for(model: Any, day: Day) -> str:
    return f"{reverse(f'admin:dispatch_{model._meta.model_name}_changelist')}?on={day}"


class DayAdmin(EditableAdmin):
    fixed_fields = ["date"]
    list_display = ["date", "state", "trucks", "needs_approval", "pages"]
    list_filter = ["status"]
    readonly_fields = ["state", "pages"]
    ordering = ["-date"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).annotate(truck_count=Count("shifts"))

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_change_permission(request) and is_open(request, obj)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return super().has_delete_permission(request) and is_open(request, obj)

    def sections(self, request: HttpRequest, row: Any) -> Any:
        about = ["date", "state", "pages"] if row else ["date"]
        return [(None, {"fields": [*about, "needs_approval", "shortfall_per_tonne"]})]

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "date":
            return DayField(label=_("Day"), help_text=_("It starts with the usual roster."))
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    @admin.display(description=_("status"), ordering="status")
    def state(self, day: Day) -> str:
        return badge(_TONES.get(day.status, ""), day.get_status_display())

    @admin.display(description=_("trucks"), ordering="truck_count")
    def trucks(self, day: Any) -> str:
        return link(_list_for(Shift, day), day.truck_count)

    @admin.display(description=_("Go to"))
    def pages(self, day: Day) -> str:
        models = (Shift, Stock, Demand, Order, SiteHours)
        lists = ((_list_for(model, day), capfirst(model._meta.verbose_name_plural)) for model in models)
        return links((f"/board/{day}/", _("Board")), *lists)


class ShiftAdmin(DailyAdmin):
    joined = ["day", "truck__home", "driver"]
    fields = ["day", "truck", "driver", "starts_min", "ends_min", "start_site", "in_service", "pinned"]
    list_display = ["truck", "driver", "home", "starts_min", "ends_min", "in_service", "pinned"]
    list_editable = ["starts_min", "ends_min", "in_service"]
    list_filter = [DayFilter, "in_service", "pinned"]
    search_fields = ["truck__code", "driver__name", "driver__code"]
    ordering = ["-day__date", "truck__code"]

    @admin.display(description=_("home depot"), ordering="truck__home__name")
    def home(self, shift: Shift) -> str:
        return shift.truck.home.name


class SiteHoursAdmin(DailyAdmin):
    joined = ["day", "site"]
    fixed_fields = ["day", "site"]
    fields = ["day", "site", "closed", "opens_min", "closes_min"]
    list_display = ["site", "closed", "opens_min", "closes_min"]
    list_editable = ["closed", "opens_min", "closes_min"]
    search_fields = ["site__name", "site__code"]
    ordering = ["-day__date", "site__name"]
