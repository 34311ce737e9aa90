import pytest
from django.core.exceptions import PermissionDenied

from dispatch.courier import Wake
from dispatch.errors import StaleEdit
from dispatch.models import Change, Driver, Site, Stock, Truck
from dispatch.services.edits import editing

MANY = range(30)


def save_all(rows, by=None):
    with editing(by) as edits:
        edits.save_all(rows)


@pytest.fixture
def stocks(office):
    sites = Site.objects.bulk_create(Site(code=f"P{n}", name=f"P{n}", kind="producer") for n in MANY)
    return Stock.objects.bulk_create(Stock(day=office.day, producer=s, kg=1, suspended=True) for s in sites)


def test_many_trucks_join_a_live_day_with_one_replan(office, django_capture_on_commit_callbacks):
    office.truck()
    office.plan()
    drivers = Driver.objects.bulk_create(Driver(code=n, name=n) for n in MANY)
    with django_capture_on_commit_callbacks(execute=True):
        save_all([Truck(code=d.code, home=office.depot, capacity_kg=9000, driver=d) for d in drivers])
    assert office.day.shifts.count() == 31
    assert office.parcels.count(Wake("dispatch.tasks.replan", (office.day.pk,))) == 1
    assert [change.summary for change in Change.objects.awaiting_solve().order_by("pk")] == [
        "Trucks: 30 added, 0 changed",
        "30 trucks put on the roster",
    ]


def test_each_changed_row_keeps_its_old_value_and_a_new_total_lifts_a_suspension(office, stocks):
    for stock in stocks[1:]:
        stock.kg = 5000
    save_all(stocks, office.dispatcher())
    stored = list(Stock.objects.order_by("pk").values_list("kg", "suspended", "revision"))
    assert stored == [(1, True, 1)] + [(5000, False, 2)] * 29
    line = Change.objects.get(subject=f"stock:{stocks[1].pk}")
    assert (line.by_name, line.before, line.after) == ("dispatcher", {"kg": 1}, {"kg": 5000})


def test_a_stale_row_or_another_sites_row_stops_them_all(office, stocks):
    for stock in stocks:
        stock.kg = 5000
    with pytest.raises(PermissionDenied):
        save_all(stocks, office.staff(stocks[0].producer))
    office.edit(Stock.objects.get(pk=stocks[-1].pk), kg=2)
    with pytest.raises(StaleEdit):
        save_all(stocks)
    assert not Stock.objects.filter(kg=5000).exists()
