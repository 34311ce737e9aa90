"""How masses and times of day are written for people."""

import re

MINUTES_PER_DAY = 1440
_TIME = re.compile(r"(\d{1,2})(?:[:.]([0-5]\d)(?::00)?)?\s*(?:\+(\d))?")


def tonnes(kg: int) -> str:
    return f"{kg / 1000:,.3f}".rstrip("0").rstrip(".") + " t"


def format_minute(minute: int) -> str:
    """390 is "06:30", and 1560 is "02:00+1"."""
    days, rest = divmod(minute, MINUTES_PER_DAY)
    return f"{rest // 60:02}:{rest % 60:02}" + (f"{days:+}" if days else "")


def parse_minute(text: str) -> int:
    """The inverse of `format_minute`. It also takes "6", "6.30" and "26:00"."""
    match = _TIME.fullmatch(text.strip())
    if not match or int(match[1]) >= 48:
        raise ValueError(f"{text!r} is not a time such as 06:30, or 02:00+1 for the next morning")
    hours, minutes, days = (int(part or 0) for part in match.groups())
    return days * MINUTES_PER_DAY + hours * 60 + minutes
