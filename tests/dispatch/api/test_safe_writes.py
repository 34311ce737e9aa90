from datetime import timedelta

import pytest
from django.db.models import F

from dispatch import courier
from dispatch.api.batch import MOST_ROWS
from dispatch.models import ApiReceipt, ApiUsage, Order, Site, Stock
from tests.support.api import Api, failure

NEW = {"day": "today", "producer": "mill", "kg": 1000}


def test_a_late_retry_gets_the_first_answer_and_undoes_no_later_edit(api):
    first = api("POST", "stocks/", NEW, Idempotency_Key="a")
    api.ok("PATCH", first["Location"], {"kg": 2000})
    again = api("POST", "stocks/", NEW, Idempotency_Key="a")
    assert (again.status_code, again.json(), again["Location"]) == (201, first.json(), first["Location"])
    assert (again["Idempotent-Replayed"], Stock.objects.get().kg) == ("true", 2000)
    assert [api("DELETE", first["Location"], Idempotency_Key="b").status_code for _ in "12"] == [204, 204]


def test_a_key_is_for_one_request_of_one_user_for_a_day(api, mill):
    assert failure(api("POST", "stocks/", NEW | {"kg": -1}, Idempotency_Key="a")) == (400, "invalid", "kg")
    api.ok("POST", "stocks/", NEW, Idempotency_Key="a")
    assert failure(api("POST", "stocks/", NEW | {"kg": 5}, Idempotency_Key="a")) == (422, "key_reused")
    assert failure(mill("POST", "stocks/", NEW, Idempotency_Key="a")) == (409, "exists")
    ApiReceipt.objects.update(at=F("at") - timedelta(hours=25))
    assert failure(api("POST", "stocks/", NEW, Idempotency_Key="a")) == (409, "exists")
    assert failure(api("POST", "stocks/", NEW, Idempotency_Key="a" * 201)) == (
        400,
        "invalid",
        "Idempotency-Key",
    )


def test_a_batch_causes_one_replan(office, t1, api, django_capture_on_commit_callbacks):
    office.order(office.works, 1)
    office.replan()
    office.parcels.clear()
    batch = {
        "stocks": [NEW | {"kg": 4000}, NEW | {"producer": "kiln", "kg": 3000}],
        "orders": [{"day": "today", "supplier": "quarry", "producer": "works", "delete": True}],
        "sites": [{"code": "kiln", "name": "Kiln", "kind": "producer", "lat": 16.4, "lon": 102.1}],
    }
    with django_capture_on_commit_callbacks(execute=True):
        saved = api.ok("POST", "batch/", batch)
    assert [row["producer"] for row in saved["stocks"]] == ["mill", "kiln"]
    assert office.parcels.count(courier.Wake("dispatch.tasks.replan", (office.day.pk,))) == 1
    (solve,) = office.replan()
    assert (solve.changes.count(), office.figures().planned_kg, Order.objects.count()) == (4, 7000, 0)


def test_a_bad_batch_lists_every_fault_and_saves_nothing(api):
    batch = {
        "sites": [{"code": "kiln", "name": "Kiln", "kind": "producer"}],
        "stocks": [
            NEW,
            NEW | {"producer": "works", "kg": "lots"},
            {"kg": 1, "day": "today"},
            NEW | {"revision": 7},
        ],
    }
    faults = ("stocks[1].kg", "stocks[2].producer", "stocks[3]")
    assert failure(api("POST", "batch/", batch)) == (400, "invalid", *faults)
    assert (Stock.objects.count(), Site.objects.count()) == (0, 5)
    assert failure(api("POST", "batch/", {"stocks": [NEW] * (MOST_ROWS + 1)})) == (413, "too_large")
    assert failure(api("POST", "batch/", {"stock": []})) == (400, "invalid", "stock")


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("sites", {"code": "mill", "name": "Mine"}),
        ("stocks", NEW | {"producer": "works"}),
        ("stocks", NEW | {"producer": "works", "delete": True}),
        ("demands", {"day": "today", "depot": "depot", "kg": 1}),
    ],
)
def test_a_batch_has_its_users_rights(mill, name, row):
    assert failure(mill("POST", "batch/", {name: [row]})) == (403, "permission_denied", f"{name}[0]")


def test_requests_are_throttled_for_each_person_until_the_minute_is_over(office, api, mill, settings):
    settings.BACKHAUL_API_PER_MINUTE = 3
    assert [mill("GET", "").status_code for _ in range(4)] == [200, 200, 200, 429]
    refused = Api(office.staff(office.mill))("POST", "stocks/", NEW)
    assert failure(refused) == (429, "throttled")
    assert 0 < int(refused["Retry-After"]) <= 60
    api.ok("GET", "")
    ApiUsage.objects.update(since=F("since") - timedelta(minutes=1))
    mill.ok("POST", "stocks/", NEW)
