"""What a process remembers of a day must never show. These tests commit, because only commits are kept."""

from unittest.mock import patch

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from dispatch.board.items import all_items
from dispatch.live.memory import Memory, forget_everything
from dispatch.models import Leg, Site
from dispatch.planning.rehearsal import rehearse
from dispatch.services import cargo, controls, edits

pytestmark = pytest.mark.django_db(transaction=True)


def test_a_remembered_day_is_the_same_as_one_read_afresh(office, t1):
    t2 = office.truck("T2", cost_per_km=12)
    mill, depot = office.mill, office.depot
    happenings = [
        lambda: (office.stock(mill, 40), office.demand(40), office.replan()),
        lambda: office.stock(mill, 40, ready_min=7 * 60),
        lambda: office.edit(mill, service_min=25),
        lambda: office.edit(Site.objects.get(pk=mill.pk), name="Old mill"),
        lambda: office.edit(Leg.objects.get(origin=depot, destination=mill), km=55),
        lambda: edits.delete(Leg.objects.get(origin=depot, destination=mill), None),
        lambda: edits.save(Leg(origin=depot, destination=mill, km=61), None),
        lambda: office.wait(1),
        lambda: office.edit(t1.truck, cost_per_km=9),
        lambda: office.edit(t1.driver, name="Somchai"),
        lambda: office.acknowledge(t1),
        lambda: controls.preview(office.day, lambda: controls.take_out_of_service(t1, None)),
        lambda: office.work(t1, 8),
        lambda: office.tap(t1, "done", stop=f"{t1.loads.get().haul}.load.{mill.pk}", kg=9000),
        lambda: office.tap(t1, "breakdown"),
        lambda: cargo.hand_over(t1, t1.loads.get().haul, t2, None),
        lambda: office.demand(15),
        lambda: office.wait(45),
    ]
    for happen in happenings:
        all_items(office.live())
        happen()
        remembered = all_items(office.live())
        with patch.object(Memory, "of", return_value=None):
            assert remembered == all_items(office.live())


def test_only_the_trucks_that_changed_are_read_again(office, t1):
    idle = office.truck("T2", cost_per_km=99)
    before = office.live()
    office.tap(t1, "leave")
    after = office.live()
    assert after.trucks[idle.pk] is before.trucks[idle.pk]
    assert after.trucks[t1.pk].driving
    assert not before.trucks[t1.pk].driving


def test_after_a_rehearsal_a_cut_reads_neither_trucks_nor_legs_again(office, t1):
    forget_everything()
    rehearse()
    with CaptureQueriesContext(connection) as queries:
        office.demand(4)
    assert office.planned(t1) == ["mill>depot 4"]
    for column in ('"dispatch_shift"."journey"', '"dispatch_leg"."km"'):
        assert not any(column in query["sql"] for query in queries)


def test_a_day_that_has_just_been_read_is_not_rehearsed(office, t1, django_assert_num_queries):
    rehearse()
    with django_assert_num_queries(1):
        rehearse()
