import pytest

from dispatch.admin.coordinates import Position, parse_position
from dispatch.models import Leg, Site
from tests.support.pages import browse, list_of, page_of


@pytest.mark.parametrize(
    "pasted",
    [
        "16.43, -102.825",
        "(16.43,-102.825)",
        "16.43\t−102.825",
        "16,43; -102,825",
        "16°25'48\"N 102°49'30\"W",
        "102.825° W, 16.43° N",
        "https://www.google.com/maps/place/X/@1.5,2.5,17z/data=!3d16.43!4d-102.825",
        "https://maps.google.com/?q=16.43%2C-102.825",
        "https://www.openstreetmap.org/#map=17/16.43/-102.825",
    ],
)
def test_positions_are_read_as_people_paste_them(pasted):
    assert parse_position(pasted) == Position(16.43, -102.825)


@pytest.mark.parametrize(
    "pasted", ["16.43", "nan, inf", "1, 2, 3", "16 N 17 S", "16°61'N 102°E", "https://goo.gl/x"]
)
def test_anything_else_is_no_position(pasted):
    assert parse_position(pasted) is None


def add(office, position):
    page = browse(office.dispatcher(), f"{list_of(Site)}add/")
    return page.submit(name="New", code="new", kind="producer", position=position)


@pytest.mark.parametrize(
    ("position", "words"),
    [
        ("102.8, 16.4", "look swapped. Try 16.4, 102.8."),
        ("0, 0", "0, 0 is in the Atlantic"),
        ("-16.4, 102.8", "A minus sign looks wrong. Try 16.4, 102.8."),
        ("48.1, 11.5", "km from the nearest other site. If it is right"),
        ("200, 200", "Latitude runs from -90 to 90"),
        ("Khon Kaen", "such as 16.4322, 102.8236"),
    ],
)
def test_o3_a_bad_position_is_named_with_its_fix(office, position, words):
    refused = add(office, position)
    assert words in refused
    assert refused.values()["position"] == position
    assert not Site.objects.filter(code="new").exists()


def test_o3_a_swap_that_stays_in_range_is_questioned_and_can_be_insisted_on(office):
    Site.objects.update(lat=48.1, lon=11.5)
    questioned = add(office, "11.6, 48.2")
    assert "look swapped. Try 48.2, 11.6." in questioned
    questioned.submit(position_is_right=True)
    site = Site.objects.get(code="new", lat=11.6, lon=48.2)
    assert "was changed" in questioned.go(page_of(site)).submit(phone="1")


@pytest.mark.parametrize("position", ["7.0, 100.5", ""])
def test_a_site_at_the_other_end_of_the_country_or_with_no_position_is_accepted(office, position):
    assert "was added" in add(office, position)


def test_saving_a_site_unchanged_does_not_round_its_position(office):
    browse(office.dispatcher(), page_of(office.mill)).submit()
    assert Site.objects.get(pk=office.mill.pk).revision == 1


def test_distances_say_which_are_estimates(office):
    office.mill.legs_out.filter(destination__in=[office.depot, office.port]).delete()
    office.mill.legs_in.filter(origin=office.port).delete()
    Leg.objects.filter(destination=office.works).update(source="router")
    Site.objects.create(code="x", name="Nowhere", kind="depot")
    page = browse(office.dispatcher(), page_of(office.mill, "distances"))
    for line in [
        "Depot 40 40 Same as the way back",
        "Nowhere – Unknown",
        "Port ≈ 64.4 70 Estimate",
        "Quarry 20 20 Entered",
        "Works 20 20 Road router",
    ]:
        assert line in page
    assert "straight line × 1.3" in page.go(list_of(Leg))
