"""Stocks, demands and orders: the only lists that plant staff see, and only their own rows."""

from collections.abc import Sequence
from typing import Any

from django.contrib import admin, messages
from django.http import HttpRequest
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _

from dispatch import access
from dispatch.admin import progress
from dispatch.admin.columns import NOTHING, badge, column
from dispatch.admin.daily import DailyAdmin
from dispatch.admin.daily_forms import QuantityForm
from dispatch.admin.quantity_actions import confirm_totals, copy_to_next_day
from dispatch.admin.warnings import warnings
from dispatch.forms import local_tonnes
from dispatch.models import Day, Order, Stock


def _figure(name: str, label: Any) -> Any:
    @admin.display(description=label)
    def figure(row: Any) -> str:
        return local_tonnes(kg) if (kg := getattr(row.progress, name)) else NOTHING

    return figure


COLLECTED, DELIVERED = _figure("done_kg", _("Collected")), _figure("done_kg", _("Delivered"))
STILL_TO_COME = [
    _figure("on_its_way_kg", _("On its way")),
    _figure("planned_kg", _("Planned")),
    _figure("uncovered_kg", _("Not covered")),
]


class QuantityAdmin(DailyAdmin):
    form = list_form = QuantityForm
    actions = [copy_to_next_day, "delete_selected"]

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return access.is_dispatcher(request.user) or bool(access.owner_field(request.user, self.model))

    def has_add_permission(self, request: HttpRequest) -> bool:
        return access.may_add_or_delete(request.user, self.model)

    def _hidden(self, request: HttpRequest) -> set[str]:
        return set() if access.is_dispatcher(request.user) else {"value_per_tonne"}

    def _typed_by_others(self, request: HttpRequest) -> set[str]:
        if access.is_dispatcher(request.user):
            return set()
        return set(self.list_editable) - access.staff_fields(request.user, self.model)

    # The list. It has no filter by site, which would name the other sites.

    def editable_columns(self, request: HttpRequest) -> Sequence[str]:
        return [
            name for name in super().editable_columns(request) if name not in self._typed_by_others(request)
        ]

    def columns(self, request: HttpRequest) -> Sequence[Any]:
        names = [name for name in super().columns(request) if name not in self._hidden(request)]
        if self._planned_day(request):
            return [*names, COLLECTED if self._sends(request) else DELIVERED, *STILL_TO_COME]
        return names

    def before_listing(self, request: HttpRequest, rows: Sequence[Any]) -> None:
        if rows and (day := self._planned_day(request)):
            figures = progress.DayProgress(day)
            for row in rows:
                row.progress = figures.sent(row) if self._sends(request) else figures.received(row)

    def _planned_day(self, request: HttpRequest) -> Day | None:
        day = self.listed_day(request)
        return day if day and day.status != Day.Status.DRAFT else None

    def _sends(self, request: HttpRequest) -> bool:
        return self.model is Stock or access.owner_field(request.user, self.model) == "supplier"

    # The form

    def field_names(self, request: HttpRequest, row: Any) -> Sequence[Any]:
        left_out = self._hidden(request)
        if row is None and not access.is_dispatcher(request.user):
            left_out |= {str(access.owner_field(request.user, self.model)), *self._typed_by_others(request)}
        names = [name for name in super().field_names(request, row) if name not in left_out]
        return [*names, column(self.opts, "carried_kg")] if row and row.carried_kg else names

    def locked_fields(self, request: HttpRequest, row: Any) -> set[str]:
        return super().locked_fields(request, row) | self._typed_by_others(request)

    def after_saving(self, request: HttpRequest, rows: Sequence[Any]) -> None:
        for row, warning in zip(rows, warnings(rows), strict=True):
            if warning:
                messages.warning(request, f"{row}: {warning}")


def _named(row: Stock | Order) -> str:
    return format_html("{} {}", row, badge("warn", _("awaiting confirmation")) if row.suspended else "")


class StockAdmin(QuantityAdmin):
    actions = [confirm_totals, copy_to_next_day, "delete_selected"]
    joined = ["day", "producer"]
    fixed_fields = ["day", "producer"]
    fields = ["day", "producer", "kg", "ready_min"]
    list_display = ["site", "kg", "ready_min", "carried_kg"]
    list_editable = ["kg", "ready_min"]
    search_fields = ["producer__name", "producer__code"]
    ordering = ["-day__date", "producer__name"]

    @admin.display(description=_("producer"), ordering="producer__name")
    def site(self, stock: Stock) -> str:
        return _named(stock)


class DemandAdmin(QuantityAdmin):
    joined = ["day", "depot"]
    fixed_fields = ["day", "depot"]
    fields = ["day", "depot", "kg", "value_per_tonne"]
    list_display = ["depot", "kg", "value_per_tonne", "carried_kg"]
    list_editable = ["kg", "value_per_tonne"]
    search_fields = ["depot__name", "depot__code"]
    ordering = ["-day__date", "depot__name"]


class OrderAdmin(QuantityAdmin):
    actions = [confirm_totals, copy_to_next_day, "delete_selected"]
    joined = ["day", "supplier", "producer"]
    fixed_fields = ["day", "supplier", "producer"]
    fields = ["day", "supplier", "producer", "kg", "available_kg", "ready_min", "value_per_tonne"]
    list_display = ["lane", "kg", "available_kg", "ready_min", "carried_kg"]
    list_editable = ["kg", "available_kg", "ready_min"]
    search_fields = ["supplier__name", "supplier__code", "producer__name", "producer__code"]
    ordering = ["-day__date", "producer__name", "supplier__name"]

    @admin.display(description=_("Supplier → producer"), ordering="supplier__name")
    def lane(self, order: Order) -> str:
        return _named(order)
