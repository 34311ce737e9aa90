import pytest

from dispatch.board.places import place_items
from dispatch.courier import Wake
from dispatch.models import Change, Leg, Site
from dispatch.planning.unserved import shortfalls
from dispatch.roads.refresh import refresh
from dispatch.roads.table import NO_ROAD, RoadTable, straight_line_km
from dispatch.services import edits
from tests.support.router import place


def road(a, b):
    return RoadTable(Site.objects.in_bulk()).between(a.pk, b.pk)


def by_router(a, b):
    return pytest.approx(1.5 * straight_line_km(a.lat, a.lon, b.lat, b.lon), abs=0.01)


def problems():
    return dict(Site.objects.exclude(road_problem="").values_list("code", "road_problem"))


def test_roads_are_fetched_once_and_a_live_day_replans_once(office, router, t1):
    refresh()
    found = road(office.depot, office.port)
    assert (found.km, found.minutes, found.estimated) == (
        by_router(office.depot, office.port),
        round(found.km),
        False,
    )
    assert [change.summary for change in Change.objects.awaiting_solve()] == ["Roads fetched for 5 sites"]
    router.requests.clear()
    office.replan()
    refresh(retry=True)
    assert router.requests == []
    refresh(everything=True)
    assert not Change.objects.awaiting_solve().exists()


def test_only_the_roads_that_trucks_drive_get_a_line(office, router, t1):
    refresh()
    drawn = Leg.objects.exclude(line=None)
    assert set(drawn.values_list("origin__code", "destination__code")) == {
        ("depot", "mill"),
        ("mill", "depot"),
    }
    assert drawn.get(origin=office.depot).line[0] == [office.depot.lat, office.depot.lon]


def test_the_board_draws_an_entered_legs_line_both_ways(office, router, t1):
    edits.save(Leg(origin=office.mill, destination=office.depot, km=40), None)
    refresh()
    items, ends = place_items(office.live()), (office.depot.pk, office.mill.pk)
    out, back = items["road:{}-{}".format(*ends)], items["road:{1}-{0}".format(*ends)]
    assert (len(out), out) == (3, back[::-1])


def test_a_server_with_a_smaller_table_limit_is_asked_in_smaller_blocks(office, router):
    router.table_size = 2
    refresh()
    assert Leg.objects.count() == 20
    assert all(leg.km == by_router(leg.origin, leg.destination) for leg in Leg.objects.all())


def test_a_moved_site_is_estimated_at_once_and_then_routed_again(
    office, router, t1, django_capture_on_commit_callbacks
):
    refresh()
    with django_capture_on_commit_callbacks(execute=True):
        office.edit(office.mill, lat=16.9)
    assert Wake("dispatch.tasks.refresh_roads", ()) in office.parcels
    assert road(office.depot, office.mill).estimated
    office.replan()
    refresh()
    assert road(office.depot, office.mill).km == by_router(office.depot, office.mill)
    assert Leg.objects.get(origin=office.depot, destination=office.mill).line[-1][0] == 16.9


@pytest.mark.parametrize("fetched_before", [False, True])
def test_an_entered_leg_wins_both_ways_until_it_is_deleted(office, router, fetched_before):
    if fetched_before:
        refresh()
    leg = Leg.objects.filter(origin=office.depot, destination=office.mill).first()
    leg = office.edit(leg or Leg(origin=office.depot, destination=office.mill), km=7, source="entered")
    assert road(office.mill, office.depot).km == 7
    refresh(everything=True)
    assert (road(office.depot, office.mill).km, road(office.mill, office.depot).km) == (7, 7)
    edits.delete(leg, None)
    refresh()
    assert road(office.depot, office.mill).km == by_router(office.depot, office.mill)


def test_o4_nine_sites_are_planned_and_the_tenth_is_named(office, router):
    plants = [
        Site.objects.create(code=f"P{n}", name=f"P{n}", kind="producer", lat=16.5, lon=102 + n / 100)
        for n in range(10)
    ]
    for number, plant in enumerate(plants):
        office.truck(f"T{number}")
        office.order(plant, 10)
    router.island = {place(plants[9])}
    refresh()
    office.plan()
    assert problems() == {"P9": "unreachable"}
    assert shortfalls(office.live()) == [((office.quarry.pk, plants[9].pk), 10_000, "out_of_reach")]

    edits.save(Leg(origin=office.quarry, destination=plants[9], km=30), None)
    refresh()
    office.replan()
    assert shortfalls(office.live()) == []


def test_a_new_site_on_an_island_is_the_only_one_named(office, router):
    refresh()
    office.edit(office.port, lat=16.0)
    router.island = {place(office.port)}
    refresh()
    assert problems() == {"port": "unreachable"}
    assert road(office.mill, office.port) == NO_ROAD
    router.island = set()
    refresh(retry=True)
    assert problems() == {}


def test_a_site_snapped_far_away_is_estimated_and_named(office, router):
    router.snapped = {place(office.port): (102.5, 16.45)}
    refresh()
    assert problems() == {"port": "off_map"}
    assert road(office.mill, office.port).estimated
    assert not road(office.mill, office.works).estimated


@pytest.mark.parametrize("metres", [-5000.0, 0.0, 9e9, float("nan"), "far", True])
def test_nonsense_is_never_stored(office, router, metres):
    router.metres_from = {place(office.port): metres}
    refresh()
    assert problems() == {"port": "nonsense"}
    assert not office.port.legs_out.exists()


def test_a_router_with_no_roads_at_all_stops_no_planning(office, router):
    router.metres_from = dict.fromkeys(map(place, office.sites.values()))
    refresh()
    assert set(problems().values()) == {"nonsense"}
    assert road(office.depot, office.mill).minutes < 60


@pytest.mark.parametrize(
    "breakdown",
    [(502, "<html>"), (200, "[]"), (200, {"code": "Ok"}), (400, {"code": "NotImplemented"}), None],
)
def test_a_router_that_is_down_leaves_estimates_and_names_the_sites_once(office, router, t1, breakdown):
    router.breakdown = breakdown or router.stop()
    assert refresh()
    assert refresh()
    assert problems() == dict.fromkeys(office.sites, "no_answer")
    assert road(office.depot, office.mill).estimated
    assert Change.objects.filter(summary__contains="gives no answer").count() == 1


def test_an_outage_keeps_the_stored_legs_and_its_end_clears_the_warning(office, router):
    refresh()
    router.breakdown = (503, "")
    office.edit(office.port, lat=16.0)
    refresh(everything=True)
    assert problems() == {"port": "no_answer"}
    assert not road(office.depot, office.mill).estimated
    router.breakdown = None
    refresh()
    assert (problems(), road(office.depot, office.port).km) == ({}, by_router(office.depot, office.port))


def test_verdicts_go_with_the_position_or_with_the_router(office, router, settings):
    router.island, router.snapped = {place(office.port)}, {place(office.mill): (100, 15)}
    refresh()
    office.edit(office.mill, lat=None, lon=None)
    refresh()
    assert problems() == {"port": "unreachable"}
    settings.BACKHAUL_OSRM_URL = ""
    refresh()
    assert problems() == {}
