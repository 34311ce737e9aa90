import pytest

from dispatch.models import Leg, Site
from tests.dispatch.sheets.files import actions, faults, load, rows, workbook

SQUARE = (
    "Road km (2026);;;;\nNo;Place;IZMIR;ANKARA;VAN\n01;İzmir;0;585;\n"
    "02;Ankara;590;0;1200,5\n03;Van;-;;0\n;;;;"
)


def test_a_square_table_under_a_title_can_bring_its_own_sites(db):
    assert len(faults("distances", SQUARE)) == 6
    load("distances", SQUARE, site_kind="producer")
    assert set(Leg.objects.values_list("origin__name", "destination__name", "km", "minutes")) == {
        ("IZMIR", "ANKARA", 585, None),
        ("ANKARA", "IZMIR", 590, None),
        ("ANKARA", "VAN", 1200.5, None),
    }
    assert actions(load("distances", SQUARE)) == ["unchanged"] * 3
    assert Site.objects.count() == 3


def test_a_table_may_have_other_sites_on_top_than_down_the_side(office):
    content = workbook(a=[["miles", "mill", "works"], ["quarry", 10, 100]])
    assert rows("distances", content, "from", "to", "km") == [
        ("quarry", "mill", 16.093),
        ("quarry", "works", 160.934),
    ]


def test_totals_and_remarks_are_not_places(db):
    load("distances", ",A,B,Total,Remarks\nA,0,5,5,hilly\nB,6,0,6,\nTotal,6,5,11,", site_kind="depot")
    assert (Site.objects.count(), Leg.objects.count()) == (2, 2)


def test_a_bad_cell_of_a_table_is_named_by_row_and_place(office):
    found = faults("distances", ",depot,mill,works\ndepot,0,far,5\nmill,5,0,-3\nworks,1,1,0")
    assert [(fault.row, fault.column) for fault in found] == [(2, "mill"), (3, "works")]


@pytest.mark.parametrize(
    "text",
    [
        "from,to,km,minutes\ndepot,mill,42.5,90",
        "Origin;Destination;Distance (m);Time (h)\nDepot;Mill;42500;1,5",
    ],
)
def test_a_list(office, text):
    assert rows("distances", text, "km", "minutes") == [(42.5, 90)]


def test_an_imported_distance_replaces_the_routers(office):
    Leg.objects.update(source="router")
    load("distances", "from,to,km\ndepot,mill,40")
    leg = Leg.objects.get(source="entered")
    assert (leg.origin, leg.km, leg.minutes) == (office.depot, 40, None)


def test_a_name_that_two_sites_share_needs_the_code(office):
    office.edit(office.works, name="Mill")
    assert "Give the code instead: mill, works" in faults("distances", "from,to,km\ndepot,Mill,4")[0].message
