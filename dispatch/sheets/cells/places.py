"""Latitudes and longitudes, in decimal degrees or in degrees, minutes and seconds."""

import re
from typing import Any

from django.utils.translation import gettext as _

from dispatch.sheets.cells.style import Style
from dispatch.sheets.faults import BadCell
from dispatch.sheets.words import quoted, text_of, western_digits

_NUMBER = r"\d+(?:\.\d+)?"
_ANGLE = re.compile(
    rf"([NSEW]?) ?([-+]?)({_NUMBER}(?:E[-+]?\d\d?)?) ?"
    rf"(?:° ?(?:({_NUMBER}) ?['′’] ?(?:({_NUMBER}) ?(?:[\"”]|''|′′))?)?)? ?([NSEW]?)"
)
# Between two angles: a semicolon, a comma that is no decimal comma, or a space before a whole angle.
_BETWEEN = (r" ?; ?", r", ", r",", r"(?<=[NS]) ", r" ")


def latitude(cell: Any, style: Style) -> float:
    return _angle(cell, "NS")


def longitude(cell: Any, style: Style) -> float:
    return _angle(cell, "EW")


def position(cell: Any, style: Style) -> tuple[float, float]:
    """Both in one cell, as a web map copies them."""
    for between in _BETWEEN:
        parts = re.split(between, text_of(cell).strip("()"))
        if len(parts) == 2 and not all(part.isdecimal() for part in parts):
            return latitude(parts[0], style), longitude(parts[1], style)
    raise BadCell(_("%(cell)s is not a position such as 16.4322, 102.8236.") % {"cell": quoted(cell)})


def _angle(cell: Any, sides: str) -> float:
    # No angle reaches a thousand, so a comma is always a decimal mark.
    match = _ANGLE.fullmatch(western_digits(text_of(cell).replace("º", "°")).upper().replace(",", "."))
    if match:
        side, minutes, seconds = match[1] + match[6], float(match[4] or 0), float(match[5] or 0)
        if side in {"", *sides} and minutes < 60 and seconds < 60:
            degrees = (
                round(float(match[3]) + minutes / 60 + seconds / 3600, 7) if match[4] else float(match[3])
            )
            return -degrees if match[2] == "-" or side == sides[1] else degrees
        if len(side) == 1 and side not in sides:
            raise BadCell(
                _("%(cell)s looks as if latitude and longitude are swapped.") % {"cell": quoted(cell)}
            )
    raise BadCell(_("%(cell)s is not in degrees, such as 16.4322.") % {"cell": quoted(cell)})
