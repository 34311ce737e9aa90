"""The matrices that the planner gets, and when they are read again."""

from itertools import product

import pytest

from dispatch.models import Leg, Site
from dispatch.roads.table import NO_ROAD, STAY, Road, RoadTable, straight_line_km


def test_each_pair_gets_the_best_source_that_it_has(office, settings):
    depot, quarry, mill, works, port = (site.pk for site in office.sites.values())
    Leg.objects.all().delete()
    Leg.objects.create(origin_id=depot, destination_id=quarry, km=110, road_factor=1.5)
    Leg.objects.create(origin_id=quarry, destination_id=depot, km=7, minutes=8, source="router")
    Leg.objects.create(origin_id=depot, destination_id=mill, km=5, minutes=6, source="router")
    Leg.objects.create(origin_id=depot, destination_id=works, km=1, minutes=1, source="router")
    Site.objects.filter(pk=works).update(routed_as="1,1")
    Site.objects.filter(pk=port).update(road_problem=Site.RoadProblem.UNREACHABLE)
    nowhere = Site.objects.create(code="nowhere", name="Nowhere", kind="depot").pk
    table = RoadTable(Site.objects.in_bulk())

    assert table.between(depot, quarry) == table.between(quarry, depot) == Road(110, 120, 1.5)
    assert table.between(mill, depot) == Road(5, 6)
    direct = straight_line_km(office.depot.lat, office.depot.lon, office.works.lat, office.works.lon)
    assert table.between(depot, works).km == pytest.approx(direct * settings.BACKHAUL_DETOUR_FACTOR, abs=0.05)
    assert (
        table.between(depot, port) == table.between(nowhere, depot) == NO_ROAD != table.between(port, depot)
    )
    assert table.between(nowhere, nowhere) == STAY

    order = [port, depot, nowhere, quarry]
    matrices = table.among(order)
    for (i, a), (j, b) in product(enumerate(order), repeat=2):
        assert tuple(matrix[i, j] for matrix in matrices) == table.between(a, b)


def test_legs_are_read_again_only_when_something_has_changed(office, django_assert_num_queries):
    earlier = RoadTable(Site.objects.in_bulk())
    two = Site.objects.in_bulk([office.depot.pk, office.mill.pk])
    with django_assert_num_queries(1):
        assert RoadTable(two, earlier).is_like(earlier)

    office.edit(Leg.objects.get(origin=office.depot, destination=office.mill), km=55)
    assert RoadTable(two, earlier).between(office.depot.pk, office.mill.pk).km == 55


def test_a_day_may_have_no_sites(office):
    assert RoadTable({}).among([]).km.shape == (0, 0)
