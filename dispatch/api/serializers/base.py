import re
from collections.abc import Mapping
from datetime import date
from typing import Any

from django.db.models import Model
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ErrorDetail, ValidationError

from dispatch.admin.daily_forms import AHEAD, is_workable
from dispatch.api import keys
from dispatch.errors import Refused
from dispatch.models import Day
from dispatch.services import days

DATE_SCHEMA = {"type": "string", "pattern": f"^({keys.DATE_PATTERN})$", "example": "today"}


class Strict:
    """Refuses unknown fields, because a misspelt one would otherwise be dropped without a word."""

    fields: Any

    def to_internal_value(self, data: Any) -> Any:
        unknown = [name for name in data if name not in self.fields] if isinstance(data, Mapping) else []
        if unknown:
            known = ", ".join(name for name, field in self.fields.items() if not field.read_only) or "none"
            detail = ErrorDetail(f"This is not known. The choices are: {known}.", "unknown")
            raise ValidationError({name: [detail] for name in unknown})
        return super().to_internal_value(data)  # type: ignore[misc]


class Input(Strict, serializers.Serializer):
    @classmethod
    def read(cls, data: Any) -> dict[str, Any]:
        checked = cls(data=data)
        checked.is_valid(raise_exception=True)
        return dict(checked.validated_data)


@extend_schema_field(DATE_SCHEMA)
class DateField(serializers.Field):
    def to_internal_value(self, data: Any) -> date:
        try:
            if isinstance(data, date) or (isinstance(data, str) and re.fullmatch(keys.DATE_PATTERN, data)):
                return keys.DateConverter().to_python(str(data))
        except ValueError:
            pass
        raise ValidationError('Give a date such as "2026-03-02", or "today".')

    def to_representation(self, value: Any) -> str:
        return str(value)


@extend_schema_field(DATE_SCHEMA)
class DayField(DateField):
    """A planning day by its date. Writing to a date opens that day."""

    def to_internal_value(self, data: Any) -> Any:
        return opened(super().to_internal_value(data))


class CodeField(serializers.SlugRelatedField):
    """A site, truck or driver by its code."""

    default_error_messages = {"invalid": "Give a code, as text."}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(slug_field="code", **kwargs)

    def to_internal_value(self, data: Any) -> Model:
        if not isinstance(data, str):
            self.fail("invalid")
        rows = self.get_queryset()
        if (row := rows.filter(code=data).first()) is None:
            what = "site of the right kind" if rows.query.has_filters() else rows.model._meta.model_name
            raise ValidationError(f"No {what} has the code {data[:64]!r}.", "does_not_exist")
        return row


def code(source: str, **options: Any) -> serializers.CharField:
    return serializers.CharField(source=f"{source}.code", **options)


def opened(on: date) -> Day:
    if not is_workable(on):
        raise Refused(f"There is no planning day for {on}. A write opens only the next {AHEAD.days} days.")
    return days.open_day(on)


def key_field(name: str, **options: Any) -> serializers.Field:
    return DateField(**options) if keys.is_date(name) else serializers.CharField(max_length=64, **options)
