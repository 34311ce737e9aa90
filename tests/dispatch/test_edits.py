"""The one service behind every form, import and API write."""

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import IntegrityError, transaction

from dispatch.errors import Refused, StaleEdit
from dispatch.models import Change, Demand, Driver, Order, Stock, Truck
from dispatch.services import edits


def test_an_edit_is_audited_with_who_when_before_and_after(office, t1):
    stock, clerk = Stock.objects.get(), office.staff(office.mill)
    stock.kg, stock.ready_min = 12_500, 7 * 60
    edits.save(stock, clerk)
    entry = Change.objects.awaiting_solve().get()
    assert (entry.by, entry.at) == (clerk, office.now)
    assert (entry.before, entry.after) == (
        {"kg": 10_000, "ready_min": None},
        {"kg": 12_500, "ready_min": 420},
    )
    assert "10 t → 12.5 t" in entry.summary


def test_saving_the_same_values_or_only_a_name_replans_nothing(office, t1):
    assert not edits.save(Stock.objects.get(), None)
    office.edit(office.mill, name="Paper mill")
    assert not Change.objects.awaiting_solve().exists()


def test_the_second_of_two_edits_is_told_of_the_first(office, t1):
    first, second = Stock.objects.get(), Stock.objects.get()
    first.kg, second.kg = 11_000, 12_000
    edits.save(first, office.dispatcher())
    with pytest.raises(StaleEdit, match=r"dispatcher: .*10 t → 11 t"):
        edits.save(second, None)
    assert Stock.objects.get().kg == 11_000


def test_editing_a_roster_line_keeps_the_trucks_progress(office, t1):
    opened = office.day.shifts.get()
    office.work(t1)
    opened.ends_min = 20 * 60
    edits.save(opened, None)
    assert office.shown(t1) == ["unload depot 10"]


def test_a_batch_is_saved_whole_or_not_at_all(office, t1):
    def save_both():
        with edits.editing(None) as batch:
            batch.save(Stock(day=office.day, producer=office.works, kg=1000))
            batch.save(Stock(day=office.day, producer=office.depot, kg=1000))

    with pytest.raises(ValidationError):
        save_both()
    assert Stock.objects.count() == 1


@pytest.mark.parametrize(
    ("site", "model", "field", "allowed"),
    [
        ("mill", Stock, "kg", True),
        ("mill", Order, "kg", True),
        ("mill", Order, "available_kg", False),
        ("mill", Order, "value_per_tonne", False),
        ("mill", Demand, "kg", False),
        ("works", Stock, "kg", False),
        ("quarry", Order, "available_kg", True),
        ("quarry", Order, "kg", False),
        ("depot", Demand, "kg", True),
        ("port", Demand, "kg", False),
        ("depot", Truck, "capacity_kg", False),
    ],
)
def test_staff_change_only_their_own_figures(office, t1, site, model, field, allowed):
    office.order(office.mill, 5)
    row, clerk = model.objects.get(), office.staff(office.sites[site])
    setattr(row, field, 7000)
    if allowed:
        assert edits.save(row, clerk)
    else:
        with pytest.raises(PermissionDenied):
            edits.save(row, clerk)


def test_a_producers_new_order_takes_the_usual_price(office):
    office.order(office.works, 5)
    order = Order(day=office.day, supplier=office.quarry, producer=office.mill, kg=3000)
    edits.save(order, office.staff(office.mill))
    assert order.value_per_tonne == 500


def test_a_truck_added_at_midday_joins_the_roster_and_replans(office, t1):
    driver = Driver.objects.create(code="new", name="New")
    edits.save(Truck(code="T9", home=office.depot, capacity_kg=10_000, cost_per_km=1, driver=driver), None)
    office.replan()
    assert office.planned(office.day.shifts.get(driver=driver)) == ["mill>depot 10"]


def test_what_is_in_use_cannot_be_deleted(office, t1):
    for row, words in [
        (t1.truck, "still used by"),
        (office.mill, "driver's route"),
        (office.day, "has been planned"),
    ]:
        with pytest.raises(Refused, match=words):
            edits.delete(row, None)


@pytest.mark.parametrize("values", [{"capacity_kg": 0}, {"cost_per_km": -1}, {"efficiency": 0}])
def test_the_database_itself_refuses_nonsense(office, t1, values):
    with pytest.raises(IntegrityError), transaction.atomic():
        Truck.objects.update(**values)
