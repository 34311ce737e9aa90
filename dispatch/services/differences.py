"""What an edit changed, as data for the audit trail and as a sentence."""

from datetime import date
from typing import Any

from django.db.models import Field, ForeignKey, Model
from django.utils import translation
from django.utils.text import capfirst

from dispatch.models import Editable
from dispatch.models.base import MinuteField
from dispatch.units import format_minute, tonnes


def _typed_fields(row: Editable) -> dict[str, Field[Any, Any]]:
    return {field.name: field for field in row._meta.fields if field.editable and not field.primary_key}


def typed_values(row: Editable) -> dict[str, Any]:
    values = {name: field.value_from_object(row) for name, field in _typed_fields(row).items()}
    return {name: value.isoformat() if isinstance(value, date) else value for name, value in values.items()}


def differences(old: Editable, new: Editable) -> tuple[dict[str, Any], dict[str, Any]]:
    """The values before and after, of the fields that differ."""
    before, after = typed_values(old), typed_values(new)
    changed = [name for name in after if before[name] != after[name]]
    return {name: before[name] for name in changed}, {name: after[name] for name in changed}


def describe(row: Editable, before: dict[str, Any], after: dict[str, Any]) -> str:
    # The trail is in one language, whatever the editor's.
    with translation.override("en"):
        name, fields = f"{capfirst(str(row._meta.verbose_name))} {row}", _typed_fields(row)
        if not before or not after:
            kg = (before or after).get("kg")
            return f"{name} {'added' if after else 'deleted'}" + ("" if kg is None else f": {tonnes(kg)}")
        parts = (
            f"{fields[key].verbose_name} {_show(fields[key], before[key])} → {_show(fields[key], after[key])}"
            for key in after
        )
        return f"{name}: {', '.join(parts)}"


def _show(field: Field[Any, Any], value: Any) -> str:
    if value is None or value == "":
        return "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(field, ForeignKey):
        model: type[Model] = field.related_model
        return str(model._default_manager.filter(pk=value).first())
    if isinstance(field, MinuteField):
        return format_minute(value)
    if field.name.endswith("kg"):
        return tonnes(value)
    return f"{value:.10g}" if isinstance(value, float) else str(value)
