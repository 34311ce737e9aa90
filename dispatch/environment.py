"""Typed readers for the environment variables that configure an installation."""

import os
import re
from datetime import time
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from django.core.exceptions import ImproperlyConfigured


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, default).strip()


def words(name: str) -> list[str]:
    return text(name).replace(",", " ").split()


def flag(name: str) -> bool:
    value = text(name).lower()
    if value not in {"", "0", "false", "no", "off", "1", "true", "yes", "on"}:
        raise ImproperlyConfigured(f"{name} must be 1 or 0, not {value!r}.")
    return value in {"1", "true", "yes", "on"}


def number(name: str, default: float, *, least: float = 0) -> float:
    value = text(name)
    try:
        parsed = float(value) if value else default
    except ValueError:
        parsed = float("nan")
    if not least <= parsed < float("inf"):
        raise ImproperlyConfigured(f"{name} must be a number from {least:g} up, not {value!r}.")
    return parsed


def web_address(name: str) -> str:
    value = text(name)
    if value and not re.fullmatch(r"https?://[^\s/?#@]+(/[^\s?#]*)?", value):
        raise ImproperlyConfigured(
            f"{name} must be an address such as http://127.0.0.1:5000, with no password."
        )
    return value


def time_zone(name: str, default: str) -> str:
    value = text(name) or default
    try:
        return ZoneInfo(value).key
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ImproperlyConfigured(f"{name} must be a zone such as Asia/Bangkok, not {value!r}.") from None


def time_of_day(name: str, default: str) -> time | None:
    value = text(name, default)
    if value.lower() in {"", "off"}:
        return None
    try:
        return time.fromisoformat(value.zfill(5))
    except ValueError:
        raise ImproperlyConfigured(f"{name} must be a time such as 05:00, or off, not {value!r}.") from None
