"""Keep the router's legs up to date. The network is asked outside any transaction, and never by a replan."""

import logging
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from itertools import permutations

from django.conf import settings
from django.db import transaction
from django.db.models import Q, QuerySet

from dispatch.models import Change, Day, Leg, Site
from dispatch.roads import lines
from dispatch.roads.osrm import NoAnswer, Router
from dispatch.roads.survey import Pair, Problem, Survey, survey
from dispatch.roads.table import Road, has_moved, position_key
from dispatch.services.changing import DayChange, changing

logger = logging.getLogger(__name__)

# Few enough that a driver's tap never waits long for the write lock.
LEGS_PER_TRANSACTION = 2000


def refresh(*, retry: bool = False, everything: bool = False) -> str | None:
    """Route the sites that are new or have moved, and with `retry` also those that have a problem.

    Returns why the router gave no answer, if it gave none.
    """
    _drop_old_verdicts()
    if not settings.BACKHAUL_OSRM_URL:
        return None
    router = Router(settings.BACKHAUL_OSRM_URL, settings.BACKHAUL_OSRM_TABLE_SIZE)
    sites = {site.pk: site for site in Site.objects.exclude(lat=None).order_by("pk")}
    vouched = {pk for pair in _entered() for pk in pair}
    due = {pk for pk, site in sites.items() if everything or _is_due(site, pk in vouched, retry)}
    due |= _with_gaps({pk for pk, site in sites.items() if pk not in due and not site.road_problem})
    try:
        if due:
            _store(sites, survey(router, sites, due, vouched))
        if lines.fetch(router):
            with _live_days():
                pass  # Finishing a change is what redraws the board.
    except NoAnswer as error:
        _fall_back([sites[pk] for pk in due], error)
        return str(error)
    return None


def _is_due(site: Site, vouched: bool, retry: bool) -> bool:
    if site.routed_as != position_key(site) or (site.road_problem == Problem.UNREACHABLE and vouched):
        return True
    return retry and bool(site.road_problem)


def _entered() -> set[Pair]:
    """The pairs that people have settled. An entered leg also stands for the way back."""
    pairs = set(Leg.objects.filter(source=Leg.Source.ENTERED).values_list("origin", "destination"))
    return pairs | {(destination, origin) for origin, destination in pairs}


def _with_gaps(sound: set[int]) -> set[int]:
    """One end of each pair that has lost its leg, as when somebody deletes an entered one."""
    legs = Leg.objects.filter(origin__in=sound, destination__in=sound)
    if legs.count() == len(sound) * (len(sound) - 1):
        return set()
    known = set(legs.values_list("origin", "destination")) | _entered()
    gaps = [pair for pair in permutations(sound, 2) if pair not in known]
    count = Counter(pk for pair in gaps for pk in pair)
    return {max(pair, key=lambda pk: count[pk]) for pair in gaps}


def _store(sites: Mapping[int, Site], found: Survey) -> None:
    moved = [pk for pk in found.problems if has_moved(sites[pk])]
    _legs_of(moved).exclude(line=None).update(line=None)
    altered = _replace_legs(found.problems.keys(), found.roads)
    # Last, so that a site stays due if anything above is cut short.
    restated = [
        site
        for pk, problem in found.problems.items()
        if ((site := sites[pk]).routed_as, site.road_problem) != (position_key(site), problem)
    ]
    if altered or restated:
        with _replanning(f"Roads fetched for {_names([sites[pk] for pk in found.problems])}"):
            for site in restated:
                verdict = {"routed_as": position_key(site), "road_problem": found.problems[site.pk]}
                Site.objects.filter(pk=site.pk).update(**verdict)


def _replace_legs(due: Collection[int], roads: Mapping[Pair, Road]) -> bool:
    """Make the router's legs of these sites equal to `roads`. Returns whether any differed."""
    entered = _entered()
    wanted = {pair: road for pair, road in roads.items() if pair not in entered}
    rows = (
        _legs_of(due)
        .filter(source=Leg.Source.ROUTER)
        .values_list("pk", "origin", "destination", "km", "minutes")
    )
    outdated = []
    for pk, origin, destination, km, minutes in rows:
        if wanted.get((origin, destination), ())[:2] == (km, minutes):
            del wanted[origin, destination]
        else:
            outdated.append(pk)
    for start in range(0, len(outdated), LEGS_PER_TRANSACTION):
        Leg.objects.filter(
            pk__in=outdated[start : start + LEGS_PER_TRANSACTION], source=Leg.Source.ROUTER
        ).delete()
    new = list(wanted.items())
    for start in range(0, len(new), LEGS_PER_TRANSACTION):
        _add_legs(new[start : start + LEGS_PER_TRANSACTION])
    return bool(outdated or new)


def _add_legs(roads: list[tuple[Pair, Road]]) -> None:
    legs = [
        Leg(origin_id=a, destination_id=b, km=road.km, minutes=road.minutes, source=Leg.Source.ROUTER)
        for (a, b), road in roads
    ]
    with transaction.atomic():
        # While the router was asked, somebody may have deleted a site or entered a leg.
        alive = set(Site.objects.values_list("pk", flat=True))
        kept = [leg for leg in legs if {leg.origin_id, leg.destination_id} <= alive]
        Leg.objects.bulk_create(kept, ignore_conflicts=True)


def _fall_back(due: list[Site], error: NoAnswer) -> None:
    """Name the sites that now run on estimates. Legs that were fetched for where a site still is, stay."""
    waiting = [s for s in due if s.routed_as != position_key(s) and s.road_problem != Problem.NO_ANSWER]
    # The sites in `due` were read before the attempt, which may have got as far as storing them.
    waiting = [s for s in waiting if Site.objects.filter(pk=s.pk, routed_as=s.routed_as).exists()]
    if waiting:
        logger.warning("The road router gives no answer (%s). Distances are estimated meanwhile.", error)
        with _live_days() as changes:
            Site.objects.filter(pk__in=[site.pk for site in waiting]).update(road_problem=Problem.NO_ANSWER)
            for change in changes:
                change.record(Change.Kind.EDIT, f"The road router gives no answer for {_names(waiting)}")


def _drop_old_verdicts() -> None:
    """Those of a site that no longer has a position, and all once there is no router."""
    unplaced = list(
        Site.objects.filter(lat=None).exclude(routed_as="", road_problem="").values_list("pk", flat=True)
    )
    if unplaced:
        with _live_days():
            _legs_of(unplaced).filter(source=Leg.Source.ROUTER).delete()
            _legs_of(unplaced).update(line=None)
            Site.objects.filter(pk__in=unplaced).update(routed_as="", road_problem="")
    flagged = Site.objects.exclude(road_problem="")
    if not settings.BACKHAUL_OSRM_URL and flagged.exists():
        with _replanning("The road router is switched off"):
            flagged.update(road_problem="")


def _legs_of(sites: Collection[int]) -> QuerySet[Leg]:
    return Leg.objects.filter(Q(origin__in=sites) | Q(destination__in=sites))


def _names(sites: list[Site]) -> str:
    return ", ".join(map(str, sites)) if len(sites) <= 3 else f"{len(sites):,} sites"


@contextmanager
def _live_days() -> Iterator[list[DayChange]]:
    with transaction.atomic(), ExitStack() as locks:
        days = Day.objects.filter(status=Day.Status.LIVE).order_by("date").values_list("pk", flat=True)
        yield [locks.enter_context(changing(pk, even_if_closed=True)) for pk in days]


@contextmanager
def _replanning(summary: str) -> Iterator[None]:
    with _live_days() as changes:
        yield
        for change in changes:
            change.record(Change.Kind.EDIT, summary, replan=True)
            change.needs_trim = True
