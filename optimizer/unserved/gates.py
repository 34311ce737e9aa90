"""The minutes at which a stop may begin at a site."""

from collections.abc import Iterable

import numpy as np

from optimizer.evaluation.bays import occupancy
from optimizer.model import Site, Span

NO_LIMIT = 2**50


class Gate:
    """A site's hours and pauses. Given the stays of a plan's trucks, it also waits for a free bay."""

    def __init__(self, site: Site, stays: list[Span] | None = None) -> None:
        self.opens_min, self.closes_min = site.opens_min, limit(site.closes_min)
        self.service_min = site.service_min
        shut = _merged([*site.pauses, *(() if stays is None else _no_bay_free(site, stays))])
        self.shut_from = np.array([first for first, _ in shut])
        self.shut_until = np.array([0, *(until for _, until in shut)])

    def next_begin(self, minutes: np.ndarray, earliest_min: int) -> np.ndarray:
        """The first chance from each of the minutes on, which may be after closing time."""
        minutes = np.maximum(minutes, max(self.opens_min, earliest_min))
        if not len(self.shut_from):
            return minutes
        return np.maximum(minutes, self.shut_until[self.shut_from.searchsorted(minutes, "right")])


def limit(value: int | None) -> int:
    return NO_LIMIT if value is None else value


def _no_bay_free(site: Site, stays: list[Span]) -> list[Span]:
    """The spans in which a stop cannot begin, because it would run into a time when every bay is taken."""
    if not site.service_min:
        return []
    return [
        (first - site.service_min + 1, until)
        for (first, until), trucks, bookings in occupancy(site, stays)
        if trucks + bookings >= limit(site.bays)
    ]


def _merged(spans: Iterable[Span]) -> list[Span]:
    merged: list[Span] = []
    for first, until in sorted(spans):
        if merged and first <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], until)
        else:
            merged.append((first, until))
    return merged
