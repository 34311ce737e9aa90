import json

from django.db import connection
from django.test.utils import CaptureQueriesContext

from dispatch import courier
from dispatch.board import store
from dispatch.board.items import all_items, truck_items
from dispatch.models import Day, Driver, Leg, Position, Shift, Truck
from dispatch.services import cargo, changing, controls, days, edits


def snapshot(office):
    return store.snapshot(Day.objects.get(pk=office.day.pk))


def test_a_snapshot_plus_the_events_after_it_equals_a_fresh_snapshot(
    office, django_capture_on_commit_callbacks
):
    t1, t2, spare = office.truck(), office.truck("T2", cost_per_km=12), office.truck("T3", cost_per_km=99)
    Leg.objects.filter(origin=office.depot, destination=office.mill).update(
        line=[[16.4, 102.0], [16.5, 102.3]]
    )
    number, items = snapshot(office)
    happenings = [
        lambda: (office.stock(office.mill, 20), office.demand(25), edits.delete(spare, None)),
        office.plan,
        lambda: office.work(t1, 7, all_there_was=True),
        lambda: (office.tap(t1, "breakdown"), office.replan()),
        lambda: cargo.hand_over(t1, t1.loads.get().haul, t2, None),
        lambda: (office.wait(30), controls.set_pinned(t2, True, None)),
        lambda: office.finish(t2),
        lambda: days.close_day(office.day, None),
    ]
    removed = []
    for happen in happenings:
        office.parcels.clear()
        with django_capture_on_commit_callbacks(execute=True):
            happen()
            store.refresh(office.day.pk)
        group = courier.board_group(office.day.pk)
        events = [p.message for p in office.parcels if isinstance(p, courier.Broadcast) and p.group == group]
        assert events
        for event in [json.loads(event["text"]) for event in events]:
            assert event["number"] == (number := number + 1)
            items = {key: data for key, data in (items | event["set"]).items() if key not in event["removed"]}
            removed += event["removed"]
        assert (number, items) == snapshot(office)
        assert items == all_items(office.live())
    assert f"truck:{spare.pk}" in removed


def test_a_refresh_that_finds_nothing_new_sends_nothing(office, t1):
    office.work(t1)
    store.refresh(office.day.pk)
    before = snapshot(office)
    store.refresh(office.day.pk)
    assert snapshot(office) == before


def test_a_tap_reaches_the_board_without_the_worker_and_adds_no_reading(
    office, t1, django_assert_num_queries
):
    store.refresh(office.day.pk)
    office.tap(t1, "leave")
    assert snapshot(office)[1][f"truck:{t1.pk}"]["doing"] == "Empty to Mill"
    trucks = list(office.live().trucks.values())
    with django_assert_num_queries(0):
        truck_items(trucks)


def test_a_plan_for_many_trucks_reaches_the_board_through_the_worker(
    office, t1, monkeypatch, django_capture_on_commit_callbacks
):
    monkeypatch.setattr(changing, "MOST_SHOWN_AT_ONCE", 0)
    store.refresh(office.day.pk)
    with django_capture_on_commit_callbacks(execute=True):
        office.tap(t1, "leave")
    assert courier.Wake("dispatch.tasks.refresh_board", (office.day.pk,)) in office.parcels
    store.refresh(office.day.pk)
    assert snapshot(office)[1][f"truck:{t1.pk}"]["doing"] == "Empty to Mill"


def test_query_counts_do_not_grow_with_the_fleet(office, t1, desk):
    def counts():
        office.wait(20)
        jobs = [
            lambda: store.refresh(office.day.pk),
            lambda: desk.post("preview", "pin", truck=t1, pinned=True),
        ]
        jobs += [
            lambda path=path: desk.get(path)
            for path in ("", "snapshot/", "report/", "sheets/", "report.xlsx")
        ]
        found = []
        for job in jobs:
            with CaptureQueriesContext(connection) as queries:
                job()
            found.append(len(queries))
        return found

    def grow(numbers):
        for number in numbers:
            truck = Truck.objects.create(code=f"X{number}", home=office.depot, capacity_kg=10_000)
            driver = Driver.objects.create(code=f"X{number}", name="Driver")
            shift = Shift.objects.create(day=office.day, truck=truck, driver=driver, ends_min=8 * 60 + 30)
            Position.objects.create(shift=shift, lat=16, lon=102, accuracy_m=5, at=office.now)
        office.stock(office.mill, 1000)
        office.demand(1000 + numbers[-1])
        office.replan()
        assert len(office.planned(shift)) == 1
        office.tap(shift, "leave")

    grow(range(2))
    small = counts()
    grow(range(2, 40))
    assert counts() == small


def test_a_closed_day_stays_as_it_closed(office, t1, desk):
    office.finish(t1)
    days.close_day(office.day, None)
    office.edit(t1.truck, cost_per_km=99, code="Sold")
    office.edit(office.mill, name="Renamed")
    office.wait(600)
    office.tap(t1, "sign_off")

    items = desk.items()
    assert (items["totals"]["profit"], items[f"truck:{t1.pk}"]["cost"]) == (9200, 800)
    assert "T1,goods,Mill,Depot,unloaded,10.0,10.0,40.0" in desk.get("report/hauls.csv").text
    assert "already closed" in desk.alerts("off_plan")[0]["detail"]


def test_a_day_that_is_not_live_shows_edits_that_never_marked_it(office, desk):
    office.truck()
    desk.get("snapshot/")
    office.edit(office.depot, name="New yard")
    assert desk.get("snapshot/").json()["items"][f"site:{office.depot.pk}"]["name"] == "New yard"
