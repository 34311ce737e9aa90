"""Lists show one day at a time, and start on the day that is being worked."""

from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from typing import Any

from django.contrib.admin import SimpleListFilter
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext, gettext_lazy

from dispatch import clock
from dispatch.models import Day

ONE_DAY = timedelta(days=1)
ALL_DAYS = "all"
OFFERED_DAYS = 8


def working_date() -> date:
    """Today, or once today is closed, the first day after it that is not."""
    on = clock.today()
    closed = set(Day.objects.filter(date__gte=on, status=Day.Status.CLOSED).values_list("date", flat=True))
    while on in closed:
        on += ONE_DAY
    return on


def chosen_date(query: Mapping[str, Any]) -> date | None:
    """The date that a list's address asks for. None means all days."""
    try:
        return None if query.get("on") == ALL_DAYS else date.fromisoformat(query.get("on", ""))
    except ValueError:
        return working_date()


def day_name(on: date) -> str:
    names = {-1: gettext("Yesterday"), 0: gettext("Today"), 1: gettext("Tomorrow")}
    return names.get((on - clock.today()).days, on.isoformat())


class DayFilter(SimpleListFilter):
    title = gettext_lazy("day")
    parameter_name = "on"
    date_path = "day__date"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, str]]:
        self.chosen = chosen_date(request.GET)
        today = clock.today()
        latest = Day.objects.values_list("date", flat=True)[:OFFERED_DAYS]
        dates = sorted({*latest, today, today + ONE_DAY, self.chosen or today}, reverse=True)
        return [*((on.isoformat(), day_name(on)) for on in dates), (ALL_DAYS, gettext("All days"))]

    def value(self) -> str:
        return self.chosen.isoformat() if self.chosen else ALL_DAYS

    def choices(self, changelist: Any) -> Iterator[Any]:
        _no_filter, *days = super().choices(changelist)
        yield from days

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(**{self.date_path: self.chosen}) if self.chosen else queryset


class ShiftDayFilter(DayFilter):
    date_path = "shift__day__date"
