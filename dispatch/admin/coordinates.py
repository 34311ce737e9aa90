"""Positions as people paste them, and the mistakes that they make with them."""

import re
from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import unquote

from dispatch.roads.table import straight_line_km

# A site this far from every other is suspect if a likely slip explains it, and this far in any case.
SUSPECT_KM = 200
REMOTE_KM = 1500
# How much nearer to the other sites a correction must bring it.
NEARER = 4

_DECIMAL = r"([-+]?\d{1,3}(?:\.\d+)?)"
# Best first: a Google Maps link has the pin after "!3d", and only the middle of the view after "@".
_IN_A_LINK = [
    rf"!3d{_DECIMAL}!4d{_DECIMAL}",
    rf"mlat={_DECIMAL}&mlon={_DECIMAL}",
    rf"(?:[?&](?:q|ll|query|destination)=|/search/|geo:){_DECIMAL},[ +]?{_DECIMAL}",
    rf"@{_DECIMAL},{_DECIMAL}",
    rf"#map=[\d.]+/{_DECIMAL}/{_DECIMAL}",
]
_PAIR = rf"{_DECIMAL}°?\s*[,;\s]\s*{_DECIMAL}°?"
_PAIR_WITH_DECIMAL_COMMAS = r"(-?\d{1,3},\d+)(?:\s*;\s*|,?\s+)(-?\d{1,3},\d+)"
_PART = r"(\d{1,3}(?:\.\d+)?)"
_ANGLE = rf"""{_PART}\s*°?\s*(?:{_PART}\s*['′’]\s*)?(?:{_PART}\s*["″”]\s*)?([NSEW])"""


class Position(NamedTuple):
    lat: float
    lon: float

    def __str__(self) -> str:
        return ", ".join(f"{degrees:.7f}".rstrip("0").rstrip(".") for degrees in self)

    @property
    def on_earth(self) -> bool:
        return abs(self.lat) <= 90 and abs(self.lon) <= 180

    @property
    def swapped(self) -> "Position":
        return Position(self.lon, self.lat)


class Doubt(NamedTuple):
    km: float
    suggestion: Position | None


def parse_position(text: str) -> Position | None:
    """Decimal degrees, degrees and minutes with compass points, or a link that holds the coordinates."""
    text = unquote(text).replace("−", "-").strip("() \t")
    plain = re.fullmatch(_PAIR, text) or re.fullmatch(_PAIR_WITH_DECIMAL_COMMAS, text)
    if match := plain or next(filter(None, (re.search(pattern, text) for pattern in _IN_A_LINK)), None):
        return Position(*(float(part.replace(",", ".")) for part in match.groups()))
    return _from_compass_points(text.upper())


def _from_compass_points(text: str) -> Position | None:
    if not re.fullmatch(rf"{_ANGLE}[,;\s]*{_ANGLE}", text):
        return None
    angles = {}
    for degrees, minutes, seconds, point in re.findall(_ANGLE, text):
        if max(float(minutes or 0), float(seconds or 0)) >= 60:
            return None
        angle = round(float(degrees) + float(minutes or 0) / 60 + float(seconds or 0) / 3600, 7)
        angles["lat" if point in "NS" else "lon"] = -angle if point in "SW" else angle
    return Position(**angles) if len(angles) == 2 else None


def doubt_about(position: Position, others: Sequence[Position]) -> Doubt | None:
    """A position far from all others, with the swap or change of sign that would put it among them."""

    def nearest_km(candidate: Position) -> float:
        return min((straight_line_km(*candidate, *other) for other in others), default=0)

    km, (lat, lon) = nearest_km(position), position
    if km < SUSPECT_KM:
        return None
    slips = [position.swapped, Position(-lat, lon), Position(lat, -lon), Position(-lat, -lon)]
    likeliest = min((slip for slip in slips if slip.on_earth), key=nearest_km)
    if nearest_km(likeliest) * NEARER < km:
        return Doubt(km, likeliest)
    return Doubt(km, None) if km >= REMOTE_KM else None
