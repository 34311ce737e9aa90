"""How many bays are taken at each site, minute by minute."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise

from optimizer.evaluation.records import Rule, Schedule, Violation
from optimizer.model import Problem, Site, Span


def stays_at_bays(problem: Problem, schedules: Mapping[str, Schedule]) -> dict[str, list[Span]]:
    """When trucks are served, for each site that counts its bays."""
    stays: dict[str, list[Span]] = {site.id: [] for site in problem.sites if site.bays is not None}
    for schedule in schedules.values() if stays else ():
        for site, _, begin, end in schedule.visits:
            if site in stays:
                stays[site].append((begin, end))
    return stays


def occupancy(site: Site, stays: Iterable[Span]) -> Iterator[tuple[Span, int, int]]:
    """Each span in which nothing changes, with the trucks being served and the bays booked in it."""
    served, booked = _changes(stays), _changes(site.booked)
    trucks = bookings = 0
    for span in pairwise(sorted({*served, *booked})):
        trucks += served[span[0]]
        bookings += booked[span[0]]
        yield span, trucks, bookings


def _changes(spans: Iterable[Span]) -> dict[int, int]:
    changes: dict[int, int] = defaultdict(int)
    for first, until in spans:
        changes[first] += 1
        changes[until] -= 1
    return changes


def crowding(problem: Problem, schedules: Mapping[str, Schedule]) -> Iterator[Violation]:
    """Bookings alone may outnumber the bays. That is no fault of a plan that keeps clear of them."""
    for site_id, stays in stays_at_bays(problem, schedules).items():
        site = problem.site(site_id)
        for (first, until), trucks, bookings in occupancy(site, stays):
            if trucks and trucks + bookings > (site.bays or 0):
                bays = _counted(site.bays or 0, "bay")
                users = _counted(trucks, "truck") + (f" and {_counted(bookings, 'booking')}" * (bookings > 0))
                message = f"{site_id} has {bays} for {users} from minute {first} to {until}"
                yield Violation(None, Rule.BAYS, message)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"
