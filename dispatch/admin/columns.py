"""Values as people read them: tonnes, clock times and the operation's own time zone."""

from collections.abc import Callable
from datetime import datetime
from functools import cache
from typing import Any

from django.db.models import Field, Model
from django.db.models.options import Options
from django.utils import timezone
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from dispatch.forms import local_tonnes
from dispatch.models.base import MinuteField
from dispatch.units import format_minute

NOTHING = "–"


def show(field: Field[Any, Any], value: Any) -> str:
    if value is None or value == "":
        return NOTHING
    if field.choices:
        return capfirst(str(dict(field.flatchoices).get(value, value)))
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, datetime):
        return f"{timezone.localtime(value):%Y-%m-%d %H:%M}"
    if isinstance(field, MinuteField):
        return format_minute(value)
    if field.name.endswith("kg"):
        return local_tonnes(value)
    return f"{value:,.2f}".removesuffix(".00") if isinstance(value, float) else str(value)


@cache
def column(meta: Options[Any], name: str, label: Any = None) -> Callable[[Model], str]:
    """A model's field as a read-only column or line of a form. Django would show kg and minutes raw."""
    field: Any = meta.get_field(name)

    def shown(row: Model) -> str:
        return show(field, getattr(row, name))

    shown.__name__ = name
    vars(shown).update(short_description=label or field.verbose_name, admin_order_field=name)
    return shown


def link(url: str, text: object) -> SafeString:
    return format_html('<a href="{}">{}</a>', url, text)


def links(*pairs: tuple[str, object]) -> SafeString:
    return format_html('<span class="links">{}</span>', format_html_join(" ", '<a href="{}">{}</a>', pairs))


def badge(tone: str, text: object) -> SafeString:
    return format_html('<span class="badge {}">{}</span>', tone, capfirst(str(text)))
