"""The roads as the map draws them. Each takes a request, so only legs that trucks are to drive get one."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import pairwise

from dispatch import clock
from dispatch.models import Day, Leg, Shift, Site
from dispatch.roads.osrm import Router
from dispatch.roads.survey import Pair, point_of
from dispatch.roads.table import position_key

LINES_PER_ROUND = 300


def fetch(router: Router) -> int:
    """Returns how many lines were added."""
    driven = set(_driven())
    sites = Site.objects.filter(pk__in={pk for pair in driven for pk in pair}, road_problem="").exclude(
        lat=None
    )
    routed = {site.pk: site for site in sites if site.routed_as == position_key(site)}
    bare = Leg.objects.filter(origin__in=routed, destination__in=routed, line__isnull=True)
    wanted = [
        (pk, a, b)
        for pk, a, b, source in bare.values_list("pk", "origin", "destination", "source")
        if (a, b) in driven or ((b, a) in driven and source == Leg.Source.ENTERED)
    ][:LINES_PER_ROUND]
    for pk, a, b in wanted:
        ends = point_of(routed[a]), point_of(routed[b])
        # Without a road the straight line is stored, so that the router is not asked again and again.
        Leg.objects.filter(pk=pk).update(line=router.line(*ends) or [list(end) for end in ends])
    return len(wanted)


def _driven() -> Iterator[Pair]:
    shifts = Shift.objects.filter(
        day__status=Day.Status.LIVE, day__date__gte=clock.today() - timedelta(days=2)
    )
    fields = ("truck__home", "start_site", "site", "route__hauls", "journey")
    for home, start, here, hauls, journey in shifts.values_list(*fields):
        stops = [site for haul in hauls or [] for site in (haul["from"], haul["to"])]
        yield from pairwise([start or home, *stops, home])
        yield from ((drive["origin"], drive["destination"]) for drive in journey[-1:])
        if here:
            # A route also lists hauls that are done, so any of its stops may be the next.
            yield from ((here, site) for site in [*stops, home])
