"""Ask the router about some sites, and decide which of its answers to believe."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any

from django.conf import settings

from dispatch.models import Site
from dispatch.roads.osrm import Answer, Point, Router
from dispatch.roads.table import NO_ROAD, Road, straight_line_km

Pair = tuple[int, int]
Problem = Site.RoadProblem

FASTEST_KMH = 160
# Slower than any ferry.
SLOWEST_KMH = 2
# Round a gulf or a mountain range, a road can be many times the straight line. Not more than this.
LONGEST_DETOUR, DETOUR_KM = 10, 200
# Two gates on one stretch of road can come back a few metres below zero.
SLACK_KM, SLACK_MIN = 0.2, 2


@dataclass
class Survey:
    roads: dict[Pair, Road] = field(default_factory=dict)
    # For each site that was asked about, or turned out to be off the map: its problem, or "".
    problems: dict[int, str] = field(default_factory=dict)


def survey(
    router: Router, sites: Mapping[int, Site], due: Collection[int], vouched: Collection[int]
) -> Survey:
    """Roads between the `due` sites and all `sites`. A `vouched` site has an entered distance."""
    points = {pk: point_of(site) for pk, site in sites.items()}
    answers = _ask(router, points, due)
    off_map = _off_map(answers)
    answers = {
        pair: answer for pair, answer in answers.items() if pair[0] != pair[1] and off_map.isdisjoint(pair)
    }
    # A road that cannot be driven back is no use to a truck.
    cut = {(a, b) for a, b in answers if answers[a, b].seconds is None or answers[b, a].seconds is None}
    judged = {(a, b): _road(answers[a, b], points[a], points[b]) for a, b in answers if (a, b) not in cut}
    roads = {pair: road for pair, road in judged.items() if road}

    stranded = _cut_off(cut, len(sites) - len(off_map), due)
    excused = stranded | {pk for pk in sites if pk not in due and sites[pk].road_problem}
    gaps = [pair for pair in answers if pair not in roads and excused.isdisjoint(pair)]
    problems: dict[int, str] = dict.fromkeys(_to_blame(gaps, due), Problem.NONSENSE)
    problems |= {pk: Problem.NONSENSE if pk in vouched else Problem.UNREACHABLE for pk in stranded}
    problems |= dict.fromkeys(off_map, Problem.OFF_MAP)
    return Survey(roads, {pk: problems.get(pk, "") for pk in {*due, *off_map}})


def point_of(site: Site) -> Point:
    assert site.lat is not None
    assert site.lon is not None
    return Point(site.lat, site.lon)


def _ask(router: Router, points: Mapping[int, Point], due: Collection[int]) -> dict[Pair, Answer]:
    answers: dict[Pair, Answer] = {}
    others = [pk for pk in points if pk not in due]
    for origins, destinations in ((list(due), list(points)), (others, list(due))):
        table = router.table([points[pk] for pk in origins], [points[pk] for pk in destinations])
        for origin, row in zip(origins, table, strict=True):
            answers |= {(origin, end): answer for end, answer in zip(destinations, row, strict=True)}
    return answers


def _off_map(answers: Mapping[Pair, Answer]) -> set[int]:
    """OSRM says "Ok" for any point on earth, and routes from the nearest road that it knows."""
    limit = settings.BACKHAUL_OSRM_SNAP_M
    origins = {a for (a, _b), answer in answers.items() if not answer.origin_snap_m <= limit}
    return origins | {b for (_a, b), answer in answers.items() if not answer.destination_snap_m <= limit}


def _cut_off(cut: set[Pair], on_map: int, due: Collection[int]) -> set[int]:
    """The sites with no road to most of the others. If that is half of all, the map is at fault, not they."""
    missing = Counter(origin for origin, _destination in cut)
    stranded = {pk for pk in due if 2 * missing[pk] > on_map - 1 > 0}
    return stranded if 2 * len(stranded) < on_map else set()


def _to_blame(gaps: list[Pair], due: Collection[int]) -> set[int]:
    """Of each pair, the end with more gaps, so that one bad site does not get all the others named."""
    count = Counter(pk for pair in gaps for pk in pair)
    return {max((pk for pk in pair if pk in due), key=lambda pk: count[pk]) for pair in gaps}


def _road(answer: Answer, origin: Point, destination: Point) -> Road | None:
    if not (_is_number(answer.metres) and _is_number(answer.seconds)):
        return None
    km, minutes = answer.metres / 1000, answer.seconds / 60
    direct = straight_line_km(*origin, *destination)
    shortest = max(0, 0.99 * direct - (answer.origin_snap_m + answer.destination_snap_m) / 1000)
    plausible = (
        shortest - SLACK_KM <= km <= min(LONGEST_DETOUR * direct + DETOUR_KM, 40_000)
        and 60 * km / FASTEST_KMH - SLACK_MIN <= minutes <= 60 * km / SLOWEST_KMH + 10 * SLACK_MIN
        and minutes < NO_ROAD.minutes - 1
    )
    return Road(max(0, round(km, 2)), max(0, round(minutes))) if plausible else None


def _is_number(value: Any) -> bool:
    return type(value) in (int, float) and abs(value) < 1e12
