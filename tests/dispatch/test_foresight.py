"""Lower totals are worked out ahead of the lock. Whatever comes between, the plan fits afterwards."""

import pytest

from dispatch.models import Demand, Plan, Stock
from dispatch.planning.trim import trim
from dispatch.services import edits
from dispatch.services.changing import DayChange


@pytest.fixture
def trucks(office):
    """Each fetches 10 t from the mill. The first is loading already, so cuts fall on the second."""
    first = office.truck("T1", ends="08:00")
    second = office.truck("T2", ends="08:00", starts="06:10")
    office.stock(office.mill, 20)
    office.demand(20)
    office.plan()
    office.tap(second, "leave")
    office.arrive(first)
    return first, second


@pytest.fixture
def trims_under_the_lock(trucks, monkeypatch):
    real, calls = DayChange.trimmed_day, []
    monkeypatch.setattr(DayChange, "trimmed_day", lambda *args: calls.append(args) or real(*args))
    return calls


def save(office, rows, meanwhile=None, monkeypatch=None, unexpected=()):
    if meanwhile:
        real = edits.foresee

        def foresee(expecting):
            monkeypatch.setattr(edits, "foresee", real)
            foreseen = real(expecting)
            meanwhile()
            return foreseen

        monkeypatch.setattr(edits, "foresee", foresee)
    with edits.editing(None, expecting=rows) as batch:
        for row in [*rows, *unexpected]:
            batch.save(row)
    live = office.live()
    assert trim(live, live.routes) == live.routes


def restated(model, tonnes, **more):
    row = model.objects.get()
    for name, value in {"kg": tonnes * 1000, **more}.items():
        setattr(row, name, value)
    return row


def test_lower_totals_are_cut_and_priced_ahead_of_the_lock(office, trucks, trims_under_the_lock):
    save(office, [restated(Stock, 16), restated(Demand, 14)])

    assert [office.planned(truck) for truck in trucks] == [["mill>depot 10"], ["mill>depot 4"]]
    assert Plan.objects.latest("pk").objective == pytest.approx(office.figures().objective)
    assert not trims_under_the_lock


def test_a_planned_loading_in_between_does_no_harm(office, trucks, trims_under_the_lock, monkeypatch):
    save(office, [restated(Stock, 14)], lambda: office.work(trucks[0]), monkeypatch)

    assert office.planned(trucks[1]) == ["mill>depot 4"]
    assert not trims_under_the_lock


def test_a_lighter_loading_in_between_leaves_more_for_the_next(office, trucks, monkeypatch):
    save(office, [restated(Stock, 14)], lambda: office.work(trucks[0], tonnes=7), monkeypatch)
    assert office.planned(trucks[1]) == ["mill>depot 7"]


def test_a_load_that_was_taken_in_between_is_not_cut(office, trucks, monkeypatch):
    save(office, [restated(Stock, 14)], lambda: office.work(trucks[1]), monkeypatch)

    assert office.shown(trucks[1]) == ["unload depot 10"]
    assert office.planned(trucks[0]) == ["mill>depot 4"]


def test_another_edit_in_between_counts_too(office, trucks, monkeypatch):
    save(office, [restated(Stock, 14)], lambda: office.demand(12), monkeypatch)
    assert office.planned(trucks[1]) == ["mill>depot 2"]


def test_so_does_a_row_that_was_not_expected(office, trucks):
    save(office, [restated(Stock, 14)], unexpected=[restated(Demand, 12)])
    assert office.planned(trucks[1]) == ["mill>depot 2"]


def test_so_does_another_field_of_the_row(office, trucks):
    save(office, [restated(Stock, 14, ready_min=20 * 60)])
    assert office.planned(trucks[1]) == []


def test_an_edit_that_is_not_saved_after_all_cuts_nothing(office, trucks):
    with edits.editing(None, expecting=[restated(Stock, 14)]):
        pass

    assert office.planned(trucks[1]) == ["mill>depot 10"]
    assert office.live().network.stocks[office.mill.pk].kg == 20_000
