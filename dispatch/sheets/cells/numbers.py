"""Numbers with either decimal mark, thousands separators and units."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import Any

from django.conf import settings
from django.utils.translation import gettext as _

from dispatch.sheets.cells.style import Style
from dispatch.sheets.faults import BadCell
from dispatch.sheets.words import quoted, squashed, text_of, vocabulary, western_digits

Units = Mapping[str, float]


def _units(sizes: Mapping[float, str]) -> Units:
    return {word: size for size, words in sizes.items() for word in vocabulary(words)}


MASS = _units(
    {
        1: "kg, kgs, kilo, kilos, kilogram, kilograms, กก, กิโลกรัม, กิโล",
        1000: "t, mt, ton, tons, tonne, tonnes, ตัน",
    }
)
LENGTH = _units(
    {
        1: "km, kms, kilometres, kilometers, กม, กิโลเมตร",
        0.001: "m, metres, meters, เมตร",
        1.609344: "mi, mile, miles, ไมล์",
    }
)
DURATION = _units({1: "min, mins, minute, minutes, นาที", 60: "h, hr, hrs, hour, hours, ชม, ชั่วโมง"})

_PARTS = re.compile(
    r"[฿$€£¥₺]?\s*+([-+]?)([\d.,][\d.,'’ ]*+)(e[-+]?\d{1,3})?\s*+(\D*)", re.ASCII | re.IGNORECASE
)
_SPELLINGS = {
    ".": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[,'’ ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.\d+)?"),
    ",": re.compile(r"(?:\d*|[1-9]\d{0,2}(?:[.'’ ]\d{3})+)(?:,\d+)?"),
}
_CLOCK = re.compile(r"(\d{1,3}):([0-5]\d)(?::\d\d)?", re.ASCII)


def decimal_mark(cells: Iterable[Any]) -> str:
    """The mark that these cells agree on. 1,234 tells nothing, but 12,5 and 1.234.567 do."""
    marks: set[str] = set()
    for cell in cells:
        if isinstance(cell, str) and (parts := _PARTS.fullmatch(western_digits(cell))):
            readings = _readings(parts[2])
            marks |= readings.keys() if len(readings) == 1 else set()
    return marks.pop() if len(marks) == 1 else ""


def plain(cell: Any, style: Style) -> float:
    value, rest = _split(cell, style.decimal or style.likely_decimal)
    if squashed(rest) not in {"", "baht", "บาท", settings.BACKHAUL_CURRENCY.lower()} or set(rest) & set(
        "%-)"
    ):
        raise _not_a_number(cell)
    return value


def kg(cell: Any, style: Style) -> int:
    unit = _unit(cell, style, MASS)
    if unit is None:
        message = _("%(cell)s could be kg or tonnes. Put the unit in the header, or choose it.")
        raise BadCell(message % {"cell": quoted(cell)}, option="unit")
    text = text_of(cell)
    if unit == 1:
        # Nobody weighs a truck to the gram, so 12,500 kg has a thousands separator.
        likely = style.likely_decimal or ("." if "," in text else ",")
    else:
        # Both 1.5 t and 1,500 t are believable, so a comma in tonnes needs proof.
        likely = "" if "," in text else style.likely_decimal
    return round(_split(cell, style.decimal or likely)[0] * unit)


def km(cell: Any, style: Style) -> float:
    unit = _unit(cell, style, LENGTH) or 1
    value = _split(cell, style.decimal or style.likely_decimal)[0]
    return value if unit == 1 else round(value * unit, 3)


def minutes(cell: Any, style: Style) -> int:
    if clock := _CLOCK.fullmatch(text_of(cell)):
        return int(clock[1]) * 60 + int(clock[2])
    unit = _unit(cell, style, DURATION) or 1
    return round(_split(cell, style.decimal or style.likely_decimal)[0] * unit)


def _readings(digits: str) -> dict[str, str]:
    """For each decimal mark that fits, the digits as Python writes them."""
    return {
        mark: re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".")
        for mark, spelling in _SPELLINGS.items()
        if spelling.fullmatch(digits.strip())
    }


def _parts(cell: Any) -> re.Match[str]:
    if parts := _PARTS.fullmatch(western_digits(text_of(cell))):
        return parts
    raise _not_a_number(cell)


def _split(cell: Any, mark: str) -> tuple[float, str]:
    """The number, and the text after it."""
    sign, digits, exponent, rest = _parts(cell).groups("")
    readings = _readings(digits)
    if len(set(readings.values())) > 1:
        mark = mark if isinstance(cell, str) else "."
        if not mark:
            small, large = sorted(map(float, readings.values()))
            message = _("%(cell)s could be %(small)g or %(large)g. Choose the decimal mark.")
            raise BadCell(message % {"cell": quoted(cell), "small": small, "large": large}, option="decimal")
        readings = {mark: readings[mark]}
    value = float(sign + readings.popitem()[1] + exponent) if readings else math.nan
    if not abs(value) < 1e15:
        raise _not_a_number(cell)
    return value, rest


def _unit(cell: Any, style: Style, units: Units) -> float | None:
    rest = _parts(cell)[4]
    if rest and squashed(rest) not in units:
        raise _not_a_number(cell)
    return units[squashed(rest)] if rest else style.unit


def _not_a_number(cell: Any) -> BadCell:
    return BadCell(_("%(cell)s is not a number, or its unit is not known.") % {"cell": quoted(cell)})
