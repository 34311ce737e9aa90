"""A client for OSRM's table and route services (HTTP API v1). It checks an answer's shape, not its sense."""

import json
import math
from collections.abc import Iterator, Sequence
from http.client import HTTPException
from typing import Any, NamedTuple
from urllib.parse import urlencode
from urllib.request import HTTPHandler, HTTPSHandler, OpenerDirector

from dispatch.roads.table import straight_line_km

TIMEOUT_S = 20
LARGEST_ANSWER = 20 * 1024 * 1024
LONGEST_LINE = 500


class Point(NamedTuple):
    lat: float
    lon: float


class Answer(NamedTuple):
    """One cell of a table, as it came. The figures are None where there is no route."""

    metres: Any
    seconds: Any
    # How far each end was moved to reach a road.
    origin_snap_m: float
    destination_snap_m: float


class NoAnswer(Exception):
    """The server is down, or said something that is not an answer. `code` is OSRM's, if it gave one."""

    def __init__(self, message: str, code: Any = None) -> None:
        super().__init__(message)
        self.code = code


class Router:
    def __init__(self, url: str, table_size: int) -> None:
        self._url, self._table_size = url.rstrip("/"), table_size
        # With only these handlers, no proxy is used and no redirect is followed.
        self._opener = OpenerDirector()
        self._opener.add_handler(HTTPHandler())
        self._opener.add_handler(HTTPSHandler())

    def table(self, origins: Sequence[Point], destinations: Sequence[Point]) -> list[list[Answer]]:
        """Any size, in as many requests as the server's limit calls for."""
        while True:
            try:
                return list(self._rows(origins, destinations))
            except NoAnswer as error:
                if error.code != "TooBig" or self._table_size < 4:
                    raise
                self._table_size //= 2

    def line(self, origin: Point, destination: Point) -> list[list[float]] | None:
        """The road as [[lat, lon], ...], or None if there is none."""
        try:
            answer = self._get("route", [origin, destination], overview="simplified", geometries="geojson")
            line = [[float(lat), float(lon)] for lon, lat in answer["routes"][0]["geometry"]["coordinates"]]
        except NoAnswer as error:
            if error.code in ("NoRoute", "NoSegment"):
                return None
            raise
        except (LookupError, TypeError, ValueError, OverflowError):
            return None
        if len(line) < 2 or not all(abs(lat) <= 90 and abs(lon) <= 180 for lat, lon in line):
            return None
        return [*line[: -1 : math.ceil(len(line) / LONGEST_LINE)], line[-1]]

    def _rows(self, origins: Sequence[Point], destinations: Sequence[Point]) -> Iterator[list[Answer]]:
        side = self._table_size // 2
        for top in range(0, len(origins), side):
            band = origins[top : top + side]
            blocks = [
                self._block(band, destinations[left : left + side])
                for left in range(0, len(destinations), side)
            ]
            for row in range(len(band)):
                yield [answer for block in blocks for answer in block[row]]

    def _block(self, origins: Sequence[Point], destinations: Sequence[Point]) -> list[list[Answer]]:
        points = [*origins, *destinations]
        indexes = [str(index) for index in range(len(points))]
        answer = self._get(
            "table",
            points,
            sources=";".join(indexes[: len(origins)]),
            destinations=";".join(indexes[len(origins) :]),
            annotations="duration,distance",
        )
        try:
            starts, ends = _snaps(origins, answer["sources"]), _snaps(destinations, answer["destinations"])
            return [
                [Answer(m, s, start, end) for m, s, end in zip(metres, seconds, ends, strict=True)]
                for metres, seconds, start in zip(
                    answer["distances"], answer["durations"], starts, strict=True
                )
            ]
        except (LookupError, TypeError, ValueError, OverflowError):
            raise NoAnswer("its table does not have the shape that was asked for") from None

    def _get(self, service: str, points: Sequence[Point], **options: str) -> dict[str, Any]:
        # A server with a default radius would refuse the whole table for one site far from a road.
        options |= {"radiuses": ";".join(["unlimited"] * len(points)), "generate_hints": "false"}
        path = ";".join(f"{point.lon:.6f},{point.lat:.6f}" for point in points)
        url = f"{self._url}/{service}/v1/driving/{path}?{urlencode(options, safe=';,')}"
        try:
            with self._opener.open(url, timeout=TIMEOUT_S) as response:
                status, body = response.status, response.read(LARGEST_ANSWER)
        except (OSError, HTTPException, ValueError) as error:
            raise NoAnswer(str(getattr(error, "reason", error))) from None
        try:
            answer = json.loads(body)
            code = answer["code"]
        except (ValueError, LookupError, TypeError, RecursionError):
            raise NoAnswer(f"HTTP {status}, and not OSRM's JSON") from None
        if code != "Ok":
            raise NoAnswer(f"{code}: {answer.get('message', '')}"[:200], code)
        return dict(answer)


def _snaps(points: Sequence[Point], waypoints: Any) -> list[float]:
    """Measured here, because older servers leave a waypoint's own `distance` out."""
    places = [waypoint["location"] for waypoint in waypoints]
    return [
        1000 * straight_line_km(*point, float(lat), float(lon))
        for point, (lon, lat) in zip(points, places, strict=True)
    ]
