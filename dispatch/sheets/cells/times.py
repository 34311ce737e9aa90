"""Times of day and dates."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from dispatch import clock
from dispatch.sheets.cells.style import Style
from dispatch.sheets.faults import BadCell
from dispatch.sheets.words import quoted, text_of, vocabulary, western_digits
from dispatch.units import MINUTES_PER_DAY

BUDDHIST_ERA = 543
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_MONTHS = [
    vocabulary(names)
    for names in (
        "jan, january, มค, มกราคม",
        "feb, february, กพ, กุมภาพันธ์",
        "mar, march, มีค, มีนาคม",
        "apr, april, เมย, เมษายน",
        "may, พค, พฤษภาคม",
        "jun, june, มิย, มิถุนายน",
        "jul, july, กค, กรกฎาคม",
        "aug, august, สค, สิงหาคม",
        "sep, sept, september, กย, กันยายน",
        "oct, october, ตค, ตุลาคม",
        "nov, november, พย, พฤศจิกายน",
        "dec, december, ธค, ธันวาคม",
    )
]
_TIME = re.compile(
    r"(\d{1,2})(?:[:.h]?([0-5]\d)(?::[0-5]\d(?:\.\d+)?)?)? ?(?:([ap])\.?m\.?|น\.?|นาฬิกา|h|hrs?)?"
    r" ?(?:\+(\d))?"
)
_FRACTION_OF_DAY = re.compile(r"0[.,]\d{3,}")
_TIME_AFTER_DATE = re.compile(r"[ t]\d{1,2}:\d\d.*")
_THREE_NUMBERS = re.compile(r"(\d{1,4}) ?([-/. ]) ?(\d{1,2}) ?\2 ?(\d{1,4})")


def minute(cell: Any, style: Style) -> int:
    """Minutes from the day's midnight."""
    if isinstance(cell, timedelta):
        return round(cell / timedelta(minutes=1))
    if isinstance(cell, time) or (isinstance(cell, datetime) and cell.year <= 1904):
        # Excel keeps 26:00 as 02:00 on the first day of its calendar.
        days = cell.day if isinstance(cell, datetime) else 0
        return days * MINUTES_PER_DAY + cell.hour * 60 + cell.minute + round(cell.second / 60)
    text = western_digits(text_of(cell)).lower()
    if _FRACTION_OF_DAY.fullmatch(text):
        return round(float(text.replace(",", ".")) * MINUTES_PER_DAY)
    # 0.25 is either 00:25 or Excel's 06:00, and the number 6.15 either 06:15 or 06:09.
    unclear = (text.startswith("0.") and text != "0.00") or (
        isinstance(cell, float) and not cell.is_integer()
    )
    if not unclear and (match := _TIME.fullmatch(text)) and int(match[1]) < (13 if match[3] else 48):
        hour = int(match[1]) % 12 + 12 * (match[3] == "p") if match[3] else int(match[1])
        return int(match[4] or 0) * MINUTES_PER_DAY + hour * 60 + int(match[2] or 0)
    message = _("%(cell)s is not clearly a time of day. Write it as 06:30, or 02:00+1 for the next morning.")
    raise BadCell(message % {"cell": quoted(cell)})


def date_order(cells: Iterable[Any]) -> str:
    """The order that these cells agree on: 25/03/2026 shows how to read 01/04/2026."""
    orders = set()
    for cell in cells:
        if (match := _THREE_NUMBERS.fullmatch(_date_text(cell))) and len(match[1]) <= 2:
            orders |= {order for order, part in (("dmy", match[1]), ("mdy", match[3])) if int(part) > 12}
    return orders.pop() if len(orders) == 1 else ""


def day(cell: Any, style: Style) -> date:
    with suppress(ValueError, OverflowError):
        year, month, day_of_month = _date_parts(cell, style)
        if 2000 <= (found := date(_common_era(year), month, day_of_month)).year < 2100:
            return found
    raise BadCell(_("%(cell)s is not a date. Write it as 2026-03-25.") % {"cell": quoted(cell)})


def _date_text(cell: Any) -> str:
    return _TIME_AFTER_DATE.sub("", western_digits(text_of(cell)).lower())


def _date_parts(cell: Any, style: Style) -> tuple[int, int, int]:
    with suppress(ValueError):
        if timezone.is_aware(moment := datetime.fromisoformat(text_of(cell))):
            return timezone.localdate(moment, timezone.get_default_timezone()).timetuple()[:3]
    text = _date_text(cell)
    if re.fullmatch(r"\d{8}", text):
        return int(text[:4]), int(text[4:6]), int(text[6:])
    if re.fullmatch(r"\d{5}(\.\d+)?", text):
        return (_EXCEL_DAY_ZERO + timedelta(days=int(text[:5]))).timetuple()[:3]
    if match := _THREE_NUMBERS.fullmatch(text):
        return _ordered(match, style)
    return _with_month_name(text)


def _ordered(match: re.Match[str], style: Style) -> tuple[int, int, int]:
    first, second, third = int(match[1]), int(match[3]), int(match[4])
    if len(match[1]) == 4:
        return first, second, third
    # Dots and Buddhist-era years are only ever written with the day first.
    day_first = first > 12 or first == second or match[2] == "." or _common_era(third) % 100 != third % 100
    order = style.date_order or ("dmy" if day_first else "mdy" if second > 12 else "")
    if not order:
        message = _("%(cell)s could have the day or the month first. Choose the order of dates.")
        raise BadCell(message % {"cell": quoted(match[0])}, option="date_order")
    return (third, second, first) if order == "dmy" else (third, first, second)


def _with_month_name(text: str) -> tuple[int, int, int]:
    words = set(re.findall(r"[^\d\s,/-]+", text.replace(".", "")))
    (month,) = (number for number, names in enumerate(_MONTHS, 1) if names & words)
    first, second = re.findall(r"\d+", text)
    return (int(first), month, int(second)) if len(first) == 4 else (int(second), month, int(first))


def _common_era(year: int) -> int:
    if year < 100:
        return min(2000 + year, 2500 + year - BUDDHIST_ERA, key=lambda y: abs(y - clock.today().year))
    return year - BUDDHIST_ERA if year > 2400 else year
