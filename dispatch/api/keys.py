"""Rows are named as their owners know them: by date and by code, never by a number of ours."""

from collections.abc import Mapping
from datetime import date
from typing import Any
from urllib.parse import quote

from dispatch import clock

DATE_PATTERN = r"today|2[0-9]{3}-[0-9]{2}-[0-9]{2}"
_CODED = {"site", "producer", "supplier", "depot", "origin", "destination", "truck", "driver", "home"}


class DateConverter:
    regex = DATE_PATTERN

    def to_python(self, text: str) -> date:
        return clock.today() if text == "today" else date.fromisoformat(text)

    def to_url(self, on: date | str) -> str:
        return str(on)


class CodeConverter:
    """Servers decode %2F before routing, so a slash in a code is encoded twice."""

    regex = r"[^/\x00]+"

    def to_python(self, text: str) -> str:
        return text.replace("%2F", "/")

    def to_url(self, code: str) -> str:
        return code.replace("/", "%2F")


def is_date(name: str) -> bool:
    return name in {"day", "date"}


def route_of(key: tuple[str, ...]) -> str:
    return "".join(f"<{'api_date' if is_date(name) else 'api_code'}:{name}>/" for name in key)


def path_of(key: Mapping[str, Any]) -> str:
    return "".join(quote(CodeConverter().to_url(str(value)), safe="") + "/" for value in key.values())


def lookup(name: str) -> str:
    return "day__date" if name == "day" else f"{name}__code" if name in _CODED else name


def lookups(key: Mapping[str, Any]) -> dict[str, Any]:
    return {lookup(name): value for name, value in key.items()}
