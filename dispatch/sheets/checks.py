"""A model's own rules, checked without asking the database, so that thousands of rows stay quick."""

import math
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import CheckConstraint
from django.utils.translation import gettext as _

from dispatch.models import Editable
from dispatch.models.base import MinuteField
from dispatch.sheets.faults import BadCell
from dispatch.sheets.words import text_of, tidy
from dispatch.units import format_minute, tonnes


def assign(row: Editable, values: Mapping[str, Any]) -> None:
    """Set what really differs. A trip through a spreadsheet may cost a digit or a line ending."""
    for name, value in values.items():
        old = getattr(row, name, None)
        if isinstance(old, str) and value in {tidy(old), text_of(tidy(old))}:
            continue
        if isinstance(old, float) and isinstance(value, float) and math.isclose(old, value, rel_tol=1e-14):
            continue
        setattr(row, name, value)


def faults_of(row: Editable) -> list[BadCell]:
    try:
        row.clean()
    except ValidationError as error:
        by_field = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        return [BadCell(" ".join(messages), name or None) for name, messages in by_field.items()]
    return [*_out_of_range(row), *_too_long(row)]


def _out_of_range(row: Editable) -> Iterator[BadCell]:
    for name, (least, most) in _ranges(type(row)).items():
        value = getattr(row, name)
        if value is not None and not least <= value <= most:
            shown = {
                key: _show(row, name, n) for key, n in {"value": value, "least": least, "most": most}.items()
            }
            yield BadCell(_("%(value)s is not from %(least)s to %(most)s.") % shown, name)


def _too_long(row: Editable) -> Iterator[BadCell]:
    for field in row._meta.fields:
        if field.max_length and len(getattr(row, field.name)) > field.max_length:
            yield BadCell(
                _("This is longer than %(most)s characters.") % {"most": field.max_length}, field.name
            )


def _show(row: Editable, name: str, value: Any) -> str:
    if isinstance(row._meta.get_field(name), MinuteField):
        return format_minute(value)
    return tonnes(value) if name.endswith("kg") else f"{value:,.12g}"


@cache
def _ranges(model: type[Editable]) -> dict[str, tuple[float, float]]:
    """The limits that `models.base.within` put in the database."""
    ranges = {}
    for constraint in model._meta.constraints:
        if isinstance(constraint, CheckConstraint) and constraint.name.endswith("_in_range"):
            condition: Any = constraint.condition
            (lookup, least), (_upper, most) = condition.children
            ranges[lookup.removesuffix("__gte")] = least, most
    return ranges
