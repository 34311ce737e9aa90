"""Form fields that any page may use."""

import re
import unicodedata
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from dispatch.models.base import MAX_KG
from dispatch.units import tonnes

_UNIT = re.compile(r"\s*(t|tonnes?|ตัน)$", re.IGNORECASE)
_PLAIN = re.compile(r"-?(\d+[.,]?\d*|[.,]\d+)")
_GROUPED = re.compile(r"-?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")
_THOUSANDS_OR_DECIMALS = re.compile(r"[1-9]\d{0,2},\d{3}")
_MAX_LENGTH = 24


def local_tonnes(kg: int) -> str:
    """`units.tonnes` in the reader's language, and never broken across two lines."""
    return (_("%(number)s t") % {"number": tonnes(kg).removesuffix(" t")}).replace(" ", "\N{NO-BREAK SPACE}")


class TonnesField(forms.Field):
    """Shows tonnes and cleans to whole kg. Its initial value and its limits are in kg too."""

    default_error_messages = {
        "invalid": _("Enter tonnes as a number, such as 12 or 7.5."),
        "ambiguous": _("%(typed)s could mean two things. Write %(whole)s or %(decimal)s."),
        "too_fine": _("Tonnes have at most three decimals, which is 1 kg."),
        "range": _("Enter from %(least)s to %(most)s."),
    }

    def __init__(self, *, min_value: int = 0, max_value: int = MAX_KG, **options: Any) -> None:
        self.min_value, self.max_value = min_value, max_value
        # Not type="number": a scroll over one changes it, and browsers drop a comma without a word.
        attributes = {"inputmode": "decimal", "autocomplete": "off", "size": 8, "class": "tonnes"}
        super().__init__(**{"widget": forms.TextInput(attributes), **options})

    def prepare_value(self, value: Any) -> Any:
        return f"{Decimal(value) / 1000:f}" if isinstance(value, int) else value

    def to_python(self, value: Any) -> int | None:
        text = "" if value is None else unicodedata.normalize("NFKC", str(value)).strip()
        if not text:
            return None
        if len(text) > _MAX_LENGTH:
            raise self._error("invalid")
        kg = self._number(_UNIT.sub("", text)) * 1000
        if kg != kg.to_integral_value():
            raise self._error("too_fine")
        return int(kg)

    def validate(self, value: int | None) -> None:
        super().validate(value)
        if value is not None and not self.min_value <= value <= self.max_value:
            raise self._error("range", least=tonnes(self.min_value), most=tonnes(self.max_value))

    def has_changed(self, initial: Any, data: Any) -> bool:
        try:
            return bool(initial != self.to_python(data))
        except ValidationError:
            return True

    def _number(self, text: str) -> Decimal:
        if _THOUSANDS_OR_DECIMALS.fullmatch(text):
            whole, decimal = text.replace(",", ""), text.replace(",", ".")
            raise self._error("ambiguous", typed=text, whole=whole, decimal=decimal)
        if _GROUPED.fullmatch(text):
            text = text.replace(",", "")
        if not _PLAIN.fullmatch(text):
            raise self._error("invalid")
        return Decimal(text.replace(",", "."))

    def _error(self, code: str, **params: str) -> ValidationError:
        return ValidationError(self.error_messages[code], code=code, params=params)
