"""The minutes at which a stop may begin at a site."""

from bisect import bisect_right
from collections.abc import Iterable

from optimizer.evaluation.bays import occupancy
from optimizer.model import Site, Span

NO_LIMIT = 2**50


class Gate:
    """A site's pauses. Given the stays of a plan's trucks, it also waits for a free bay."""

    def __init__(self, site: Site, stays: list[Span] | None = None) -> None:
        self.service_min = site.service_min
        shut = _merged([*site.pauses, *(() if stays is None else _no_bay_free(site, stays))])
        self.shut_from = [first for first, _ in shut]
        self.shut_until = [0, *(until for _, until in shut)]

    def next_begin(self, minute: int) -> int:
        return max(minute, self.shut_until[bisect_right(self.shut_from, minute)])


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
