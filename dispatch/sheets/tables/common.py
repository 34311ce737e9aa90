"""Columns and cells that several tables have."""

from django.db.models import Field, Model
from django_stubs_ext import StrOrPromise

from dispatch.models import Driver, Site
from dispatch.sheets.cells import labels
from dispatch.sheets.columns import Column
from dispatch.units import format_minute


def label(model: type[Model], name: str) -> StrOrPromise:
    field = model._meta.get_field(name)
    assert isinstance(field, Field)
    return field.verbose_name


def time_cell(minute: int | None) -> str | None:
    return None if minute is None else format_minute(minute)


def tonnes_cell(kg: int | None) -> float | None:
    if kg is None:
        return None
    return kg / 1000 if kg % 1000 else kg // 1000


PHONE = Column(
    "phone",
    label(Site, "phone"),
    labels.line,
    "telephone, tel, phone number, phone no, โทร, โทรศัพท์, เบอร์โทร, เบอร์โทรศัพท์",
    "mobile, cell, มือถือ, เบอร์",
    clears=True,
)
ACTIVE = Column("active", label(Driver, "active"), labels.yes_or_no, "in use, enabled, ใช้งาน")
