"""Writers in parallel. These matter most on PostgreSQL, which would let them interleave."""

import time
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from functools import partial

import pytest
from django.db import connection

from dispatch.errors import StaleEdit
from dispatch.models import Change, Report, Stock
from dispatch.services import days, edits, reports
from dispatch.services.taps import Tap

pytestmark = pytest.mark.django_db(transaction=True)


def together(*actions):
    """What each returned or raised."""

    def run(action):
        try:
            return action()
        except Exception as error:
            return error
        finally:
            connection.close()

    with ThreadPoolExecutor(len(actions)) as threads:
        return list(threads.map(run, actions))


def test_batches_that_take_two_days_in_opposite_orders_both_succeed(office):
    tomorrow = days.open_day(office.day.date + timedelta(days=1))

    def add(producer, *on):
        with edits.editing(None) as batch:
            for day in on:
                batch.save(Stock(day=day, producer=producer, kg=1000))
                time.sleep(0.2)  # Leaves room for the other batch, if anything lets it in.

    forwards, backwards = (office.mill, office.day, tomorrow), (office.works, tomorrow, office.day)
    assert together(partial(add, *forwards), partial(add, *backwards)) == [None, None]
    assert Stock.objects.count() == 4


def test_of_several_edits_to_one_revision_exactly_one_is_saved(office):
    stock = office.stock(office.mill, 10)
    copies = [Stock.objects.get(pk=stock.pk) for _ in range(4)]
    for tonnes, copy in enumerate(copies):
        copy.kg = tonnes * 1000
    outcomes = together(*(partial(edits.save, copy, None) for copy in copies))
    assert sorted(isinstance(outcome, StaleEdit) for outcome in outcomes) == [False, True, True, True]
    assert Stock.objects.get().kg == outcomes.index(True) * 1000


def test_a_tap_that_arrives_by_several_sockets_is_one_report(office):
    shift = office.truck()
    office.stock(office.mill, 10)
    office.demand(10)
    office.plan()
    outcomes = together(*[partial(reports.submit, shift, Tap("leave"))] * 4)
    assert outcomes == [Report.objects.get()] * 4
    assert Change.objects.filter(kind="report").count() == 1
