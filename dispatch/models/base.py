from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from dispatch.units import MINUTES_PER_DAY, format_minute, parse_minute, tonnes

MAX_KG = 1_000_000_000
MAX_MONEY = 1_000_000_000
MAX_MINUTE = 3 * MINUTES_PER_DAY


class Editable(models.Model):
    """A row that people type. It is saved through `services.edits`, which audits it and replans.

    Fields with `editable=False` belong to the services, and an edit never writes them.
    """

    revision = models.PositiveIntegerField(default=1, editable=False)

    class Meta:
        abstract = True


class MinuteFormField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return format_minute(value) if isinstance(value, int) else value

    def to_python(self, value: Any) -> Any:
        if isinstance(value, int):
            return value
        text = super().to_python(value)
        try:
            return parse_minute(text) if text else None
        except ValueError:
            raise ValidationError(_("Enter a time such as 06:30, or 02:00+1 for the next morning.")) from None

    def has_changed(self, initial: Any, data: Any) -> bool:
        try:
            return bool(initial != self.to_python(data))
        except ValidationError:
            return True


class MinuteField(models.PositiveIntegerField):
    """A time on the wall clock, in minutes from the planning day's midnight. Past 1440 is the next day."""

    def formfield(self, *args: Any, **kwargs: Any) -> Any:
        widget = forms.TextInput({"size": 7, "placeholder": "hh:mm"})
        return models.Field.formfield(self, **{**kwargs, "form_class": MinuteFormField, "widget": widget})


def past_midnight(start: int | None, end: int | None) -> int | None:
    """Read 22:00 to 06:00 as ending the next morning."""
    if isinstance(start, int) and isinstance(end, int) and end < start:
        return end + MINUTES_PER_DAY
    return end


class Range(models.CheckConstraint):
    """Limits that the database enforces, and that validation words in the field's own unit."""

    def __init__(self, *, name: str, field: str, least: float, most: float) -> None:
        self.field, self.least, self.most = field, least, most
        super().__init__(name=name, condition=Q(**{f"{field}__gte": least, f"{field}__lte": most}))

    def deconstruct(self) -> Any:
        limits = {"field": self.field, "least": self.least, "most": self.most}
        return f"{__name__}.Range", (), {"name": self.name, **limits}

    def validate(self, model: Any, instance: Any, exclude: Any = None, using: Any = None) -> None:
        value = getattr(instance, self.field)
        # NaN fails every comparison, so it is refused here. SQLite would store it as null.
        if self.field in (exclude or ()) or value is None or self.least <= value <= self.most:
            return
        field = model._meta.get_field(self.field)
        show: Any = "{:,}".format
        if isinstance(field, MinuteField):
            show = format_minute
        elif self.field.endswith("kg"):
            show = tonnes
        words = {"field": capfirst(field.verbose_name), "least": show(self.least), "most": show(self.most)}
        message = _("%(field)s must be from %(least)s to %(most)s.") % words
        raise ValidationError({self.field: ValidationError(message, code="out_of_range")})


def within(table: str, field: str, least: float, most: float) -> Range:
    return Range(name=f"{table}_{field}_in_range", field=field, least=least, most=most)


def one_of(table: str, field: str, values: list[str]) -> models.CheckConstraint:
    return models.CheckConstraint(name=f"{table}_{field}_known", condition=Q(**{f"{field}__in": values}))
