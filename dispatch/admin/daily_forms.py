from datetime import date, timedelta
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from dispatch import access, clock
from dispatch.admin.edit_form import EditForm
from dispatch.models import Day, Order, Stock
from dispatch.services import days
from dispatch.services.edits import Edits

AHEAD = timedelta(days=366)


def is_workable(on: date) -> bool:
    """A slip in the year, such as a Buddhist-era one, must not open a day that nobody will ever look at."""
    today = clock.today()
    return today <= on <= today + AHEAD or Day.objects.filter(date=on).exists()


class DayField(forms.DateField):
    # The browser's own picker. Django's has a "Today" that follows the phone's time zone.
    widget = forms.DateInput({"type": "date"}, format="%Y-%m-%d")

    def validate(self, value: date) -> None:
        super().validate(value)
        if not is_workable(value):
            message = _("Choose a day from today, %(today)s, to a year ahead.")
            raise ValidationError(message % {"today": clock.today().isoformat()})


class DailyForm(EditForm):
    """A new row names a date, and its day is opened if this is the first that anybody has said about it."""

    on = DayField(label=_("Day"))

    def __init__(self, *args: Any, on: date | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._on = on
        if on or self.instance.pk:
            del self.fields["on"]

    def write(self, batch: Edits) -> None:
        if not self.instance.pk:
            self.instance.day = days.open_day(self._on or self.cleaned_data["on"])
        super().write(batch)


class QuantityForm(DailyForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._by_staff = not access.is_dispatcher(self.user)
        if not self.instance.pk:
            self.initial.pop("kg", None)
            if self._by_staff and (owner := access.owner_field(self.user, type(self.instance))):
                setattr(self.instance, owner, access.staff_site(self.user))

    def write(self, batch: Edits) -> None:
        super().write(batch)
        if self._by_staff and isinstance(self.instance, Stock | Order) and self.instance.suspended:
            batch.confirm(self.instance)
