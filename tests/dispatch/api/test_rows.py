import pytest

from dispatch import courier
from dispatch.board import store as board
from dispatch.models import Change, Day, Leg, Site, Stock
from tests.support.api import Api, failure

STOCK = "stocks/today/mill/"
# For each kind of row: a new one, and a change to it.
ROWS = {
    "sites": ({"code": "กข 1/2%", "name": "=1+1", "kind": "depot"}, {"lat": 15.5, "lon": 102.5}),
    "legs": ({"origin": "mill", "destination": "far", "km": 12.5}, {"minutes": 20}),
    "drivers": ({"code": "D9", "name": "<b>A&B</b>"}, {"active": False}),
    "trucks": ({"code": "T9", "home": "depot", "capacity_kg": 9000}, {"home": "port"}),
    "days": ({"date": "2026-03-09"}, {"needs_approval": True}),
    "shifts": ({"day": "2026-03-02", "truck": "T1", "driver": "T1"}, {"start_site": "mill"}),
    "hours": ({"day": "2026-03-02", "site": "mill", "closes_min": 900}, {"closed": True}),
    "stocks": ({"day": "2026-03-03", "producer": "mill", "kg": 5}, {"ready_min": 600}),
    "demands": ({"day": "2026-03-02", "depot": "port", "kg": 5}, {"value_per_tonne": 7.5}),
    "orders": ({"day": "2026-03-02", "supplier": "quarry", "producer": "mill", "kg": 5}, {"available_kg": 3}),
}


@pytest.mark.parametrize("name", ROWS)
def test_each_kind_of_row_is_added_read_changed_and_deleted(office, api, name):
    office.truck().delete()
    Site.objects.create(code="far", name="Far", kind="depot")
    new, change = ROWS[name]
    created = api("POST", f"{name}/", new)
    url, row = created["Location"], created.json()
    assert (created.status_code, created["ETag"]) == (201, '"1"')
    assert new.items() <= row.items()
    assert api.ok("GET", url) == api.ok("GET", f"{name}/?order=newest")["results"][0] == row
    assert failure(api("POST", f"{name}/", new)) == (409, "exists")
    assert api.ok("PUT", url, row) == row
    assert api.ok("PATCH", url, change) == row | change | {"revision": 2}
    assert api("DELETE", url).status_code == 204
    assert failure(api("GET", url)) == failure(api("PATCH", url, {})) == (404, "not_found")
    assert api("PUT", url, new).status_code == 201


@pytest.mark.parametrize(
    ("method", "path", "body", "left_kg"),
    [
        ("PUT", STOCK, {"kg": 6000}, 6000),
        ("PATCH", STOCK, {"kg": 6000}, 6000),
        ("POST", "batch/", {"stocks": [{"day": "today", "producer": "mill", "kg": 6000}]}, 6000),
        ("DELETE", STOCK, None, 0),
    ],
)
def test_o2_a_write_replans_and_reaches_the_board(
    office, t1, mill, api, django_capture_on_commit_callbacks, method, path, body, left_kg
):
    before = board.snapshot(Day.objects.get())[1]
    office.parcels.clear()
    with django_capture_on_commit_callbacks(execute=True):
        mill.ok(method, path, body)
    assert office.parcels.count(courier.Wake("dispatch.tasks.replan", (office.day.pk,))) == 1
    assert courier.board_group(office.day.pk) in [getattr(parcel, "group", "") for parcel in office.parcels]
    assert board.snapshot(Day.objects.get())[1] != before
    assert api.ok("GET", "days/today/figures/")["replanning"]
    assert [change.by_name for change in office.replan()[-1].changes.all()] == ["mill-staff"]
    figures = api.ok("GET", "days/today/figures/")
    assert (figures["replanning"], figures["planned_kg"]) == (False, left_kg)
    assert figures["unserved"] == [
        {"site": "depot", "supplier": None, "kg": 10_000 - left_kg, "reason": "no_stock"}
    ]


def test_o1_a_stale_write_is_refused(office, api, mill):
    read = mill("PUT", STOCK, {"kg": 1000})
    api.ok("PATCH", STOCK, {"kg": 2000}, If_Match=f"W/{read['ETag']}")
    for method in ("PUT", "PATCH", "DELETE"):
        assert failure(mill(method, STOCK, {"kg": 3000}, If_Match=read["ETag"])) == (412, "stale")
    assert failure(mill("PUT", STOCK, read.json() | {"kg": 3000})) == (412, "stale")
    assert failure(api("PUT", "stocks/today/works/", {"kg": 1}, If_Match="*")) == (412, "stale")
    assert Stock.objects.get().kg == 2000
    assert mill("PUT", STOCK, {"kg": 3000}, If_Match='"1", "2"')["ETag"] == '"3"'


@pytest.mark.parametrize(
    ("path", "body", "expected"),
    [
        (STOCK, {"kgs": 5}, (400, "invalid", "kgs")),
        (STOCK, {"kg": -1, "ready_min": "soon"}, (400, "invalid", "kg", "ready_min")),
        (STOCK, {"kg": 1.5}, (400, "invalid", "kg")),
        (STOCK, {"kg": 10**30}, (400, "invalid", "kg")),
        (STOCK, {"producer": "works"}, (400, "invalid", "producer")),
        (STOCK, [], (400, "invalid", "")),
        (STOCK, b'{"kg": ', (400, "parse_error")),
        (STOCK, b'{"kg": 1e999}', (400, "parse_error")),
        (STOCK, b'{"\\ud800": 1}', (400, "parse_error")),
        (STOCK, b'{"producer": "\\u0000"}', (400, "parse_error")),
        pytest.param(STOCK, b"[" * 100_000, (400, "parse_error"), id="deep"),
        pytest.param(STOCK, b" " * 3_000_000, (413, "too_large"), id="large"),
        ("stocks/2026-03-04/quarry/", {"kg": 1}, (400, "invalid", "producer")),
        ("stocks/2062-03-02/mill/", {"kg": 1}, (409, "refused")),
        ("stocks/2026-02-30/mill/", {"kg": 1}, (404, "not_found")),
        ("stocks/today/mill", {"kg": 1}, (404, "not_found")),
        ("stocks/", {}, (405, "method_not_allowed")),
    ],
)
def test_bad_input_names_its_cause_and_changes_nothing(api, path, body, expected):
    assert failure(api("PUT", path, body)) == expected
    assert (Stock.objects.count(), Day.objects.count()) == (0, 1)


def test_o3_swapped_coordinates_get_the_fix(api):
    response = api("PATCH", "sites/mill/", {"lat": 102.8, "lon": 16.4})
    assert "Try latitude 16.4 and longitude 102.8" in response.json()["error"]["message"]


def test_a_distance_that_is_sent_wins_over_the_routers(api):
    Leg.objects.update(source=Leg.Source.ROUTER)
    assert api.ok("PATCH", "legs/mill/depot/", {"km": 44})["source"] == "entered"


def test_p8_a_total_below_what_has_left_is_saved_with_a_warning(office, t1, mill):
    office.work(t1)
    assert "has already been collected" in mill.ok("PUT", STOCK, {"kg": 4000})["warning"]


def test_p11_staff_follow_their_stock_and_confirm_it(office, t1, mill):
    (call,) = mill.ok("GET", f"{STOCK}progress/")["calls"]
    assert (call["truck"], call["kg"], call["at"][:16]) == ("T1", 10_000, "2026-03-02T06:40")
    office.work(t1, 6, all_there_was=True)
    assert mill.ok("GET", STOCK)["suspended"]
    assert mill.ok("GET", f"{STOCK}progress/")["done_kg"] == 6000
    assert not mill.ok("POST", f"{STOCK}confirm/")["suspended"]
    assert not Stock.objects.get().suspended


def test_staff_see_only_their_own_rows_and_no_price(office, mill):
    office.order(office.mill, 5)
    office.order(office.works, 5)
    (row,) = mill.ok("GET", "orders/")["results"]
    assert (row["producer"], "value_per_tonne" in row) == ("mill", False)
    assert mill.ok("GET", "orders/?producer=works")["count"] == 0
    assert [site["code"] for site in mill.ok("GET", "")["suppliers"]] == ["quarry"]
    assert "value_per_tonne" not in mill.ok("PUT", "orders/2026-03-03/quarry/mill/", {"kg": 1})


def test_staff_write_only_their_own_fields(office, mill):
    office.order(office.mill, 5)
    office.stock(office.works, 5)
    office.stock(office.mill, 5)
    quarry, order = Api(office.staff(office.quarry)), "orders/today/quarry/mill/"
    trail = Change.objects.count()
    for caller, method, path, body in [
        (mill, "PATCH", order, {"available_kg": 1}),
        (mill, "PATCH", order, {"value_per_tonne": 500}),
        (mill, "PATCH", STOCK, {"producer": "works"}),
        (mill, "PUT", "stocks/today/works/", {"kg": 1}),
        (mill, "PUT", "stocks/today/nowhere/", {"kg": 1}),
        (quarry, "PATCH", order, {"kg": 1}),
        (quarry, "DELETE", order, None),
        (quarry, "PUT", "orders/today/quarry/works/", {"available_kg": 1}),
    ]:
        assert failure(caller(method, path, body)) == (403, "permission_denied"), (method, path, body)
    assert Change.objects.count() == trail
    assert quarry.ok("PATCH", order, {"available_kg": 1})["available_kg"] == 1


def test_pages_neither_skip_nor_repeat_while_rows_are_deleted(api):
    page, seen = api.ok("GET", "legs/?limit=6"), []
    assert page["count"] == 20
    while True:
        seen += [f"{leg['origin']}/{leg['destination']}" for leg in page["results"]]
        api.ok("DELETE", f"legs/{seen[-1]}/")
        if not page["next"]:
            break
        page = api.ok("GET", page["next"])
    assert len(seen) == len(set(seen)) == 20
    assert failure(api("GET", "legs/?limit=501")) == (400, "invalid", "limit")
    assert failure(api("GET", "legs/?from=mill")) == (400, "invalid", "from")
