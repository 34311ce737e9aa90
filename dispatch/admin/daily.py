"""Rows that belong to a day. They are added by date, and are read-only once the day is closed."""

from collections.abc import Sequence
from typing import Any

from django.http import HttpRequest, QueryDict

from dispatch.admin.daily_forms import DailyForm
from dispatch.admin.day_filter import DayFilter, chosen_date, working_date
from dispatch.admin.editable import EditableAdmin
from dispatch.models import Day


class DailyAdmin(EditableAdmin):
    form = DailyForm
    list_filter = [DayFilter]
    fixed_fields: Sequence[str] = ["day"]

    def listed_day(self, request: HttpRequest) -> Day | None:
        if "listed_day" not in vars(request):
            on = chosen_date(request.GET)
            vars(request)["listed_day"] = Day.objects.filter(date=on).first() if on else None
        return vars(request)["listed_day"]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_view_permission(request) and is_open(request, obj and obj.day)

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return self.has_add_permission(request) and is_open(request, obj and obj.day)

    def editable_columns(self, request: HttpRequest) -> Sequence[str]:
        day = self.listed_day(request)
        return self.list_editable if request.method == "POST" or (day and is_open(request, day)) else ()

    def get_actions(self, request: HttpRequest) -> dict[str, Any]:
        return super().get_actions(request) if is_open(request, self.listed_day(request)) else {}

    def columns(self, request: HttpRequest) -> Sequence[Any]:
        return self.list_display if chosen_date(request.GET) else [*self.list_display, "day"]

    def field_names(self, request: HttpRequest, row: Any) -> Sequence[Any]:
        return self.fields or ()

    def sections(self, request: HttpRequest, row: Any) -> Any:
        names = self.field_names(request, row)
        return [(None, {"fields": names if row else ["on" if name == "day" else name for name in names]})]

    def get_changelist_instance(self, request: HttpRequest) -> Any:
        changelist = super().get_changelist_instance(request)
        changelist.day = self.listed_day(request)
        return changelist

    def get_changeform_initial_data(self, request: HttpRequest) -> dict[str, Any]:
        listed = chosen_date(QueryDict(request.GET.get("_changelist_filters")))
        return {"on": listed or working_date(), **super().get_changeform_initial_data(request)}


def is_open(request: HttpRequest, day: Day | None) -> bool:
    """A form from before the closing may still be posted, so that the service can say why it is too late."""
    return request.method == "POST" or day is None or day.status != Day.Status.CLOSED
