from dataclasses import replace
from uuid import uuid4

from django.db import connection
from django.test.utils import CaptureQueriesContext

from dispatch.models import Load
from optimizer import parse_problem
from tests.support.api import failure
from tests.support.problem_file import problem_file


def report(api, kind, **details):
    return api("POST", "reports/", {"day": "today", "truck": "T1", "kind": kind, **details})


def test_a_day_is_planned_driven_and_closed(office, api):
    assert failure(api("POST", "days/today/plan/")) == (409, "refused")
    office.truck()
    office.stock(office.mill, 10)
    office.demand(12)
    assert api("POST", "days/today/plan/").status_code == 202
    office.replan()
    route = api.ok("GET", "routes/today/T1/")
    assert [(stop["site"], stop["starts_at"][11:16]) for stop in route["stops"]] == [
        ("mill", "06:40"),
        ("depot", "07:30"),
    ]
    assert (
        api.ok("POST", "routes/today/T1/acknowledge/", {"number": route["number"]})["delivery"]
        == "acknowledged"
    )
    assert report(api, "done", kg=10_000).status_code == 201
    assert api.ok("GET", "routes/today/")["results"][0]["state"] == "driving_loaded"
    assert failure(api("POST", "days/today/close/")) == (409, "refused")
    report(api, "done", kg=9900)
    assert api.ok("POST", "days/today/close/", {"carry_to": "2026-03-04"})["status"] == "closed"
    assert api.ok("GET", "days/today/figures/")["delivered_kg"] == 9900
    assert api.ok("GET", "loads/?day=today&truck=T1")["results"][0]["unloaded_kg"] == 9900
    assert api.ok("GET", "demands/2026-03-04/depot/")["carried_kg"] == 2100
    assert failure(api("PUT", "stocks/today/mill/", {"kg": 1})) == (409, "refused")


def test_d8_a_repeated_or_second_report_is_one_load(office, t1, api):
    uid = str(uuid4())
    first, again = (report(api, "done", id=uid, kg=8000).json() for _ in "12")
    assert first == again == api.ok("GET", f"reports/{uid}/")
    office.tap(t1, "done", stop=first["stop"], kg=7500)
    assert Load.objects.get().loaded_kg == 7500
    assert [row["from_driver"] for row in api.ok("GET", "reports/?truck=T1")["results"]] == [False, True]


def test_bad_reports_are_explained(t1, api):
    assert failure(report(api, "done")) == (400, "invalid", "kg")
    assert failure(report(api, "write_off")) == (400, "invalid", "kind")
    assert failure(report(api, "leave", truck="T7")) == (400, "invalid", "truck")
    assert failure(report(api, "leave", stop="elsewhere")) == (409, "refused")


def test_a_proposal_is_read_then_approved_or_rejected(office, t1, api):
    api.ok("PATCH", "days/today/", {"needs_approval": True})

    def proposal(tonnes):
        office.order(office.mill, tonnes)
        office.replan()
        (plan,) = api.ok("GET", "plans/?status=proposed")["results"]
        return f"plans/{plan['id']}/"

    first = proposal(5)
    assert api.ok("POST", f"{first}reject/")["status"] == "rejected"
    assert failure(api("POST", f"{first}approve/")) == (409, "refused")
    second = proposal(8)
    (route,) = api.ok("GET", f"{second}routes/")["results"]
    assert [(haul["origin"], haul["kg"]) for haul in route["hauls"]] == [("quarry", 8000), ("mill", 10_000)]
    assert api.ok("POST", f"{second}approve/")["status"] == "approved"
    latest = api.ok("GET", "plans/?order=newest&limit=1")["results"][0]
    assert (latest["version"], api.ok("GET", f"plans/{latest['id']}/routes/")["results"]) == (2, [route])
    solve = api.ok("GET", "solves/?day=today&order=newest")["results"][0]
    assert (solve["plan"], solve["triggers"]) == (
        latest["id"],
        ["Material order Quarry → Mill: day's total 5 t → 8 t"],
    )


def test_a_problem_file_goes_in_and_out(api):
    path, data = "days/2026-03-05/problem/", problem_file(2)
    assert failure(api("POST", path, data | {"km": [], "trucks": 3})) == (400, "invalid", "", "")
    assert api.ok("POST", path, data)["status"] == "draft"
    assert parse_problem(api.ok("GET", path)).trucks == parse_problem(data).trucks
    assert failure(api("POST", path, data)) == (409, "refused")


def test_a_problem_in_format_2_is_refused(api, monkeypatch):
    wider = replace(parse_problem(problem_file(2)), least_format=2)
    monkeypatch.setattr("dispatch.api.views.days.parse_problem", lambda data: wider)
    response = api("POST", "days/2026-03-05/problem/", {})
    assert failure(response) == (409, "refused")
    assert b"holds only format 1" in response.content


def test_query_counts_do_not_grow_with_the_rows(office, t1, api):
    lists = ["trucks", "shifts", "stocks", "routes/today", "plans", "solves", "reports", "loads", "changes"]

    def queries(name):
        with CaptureQueriesContext(connection) as captured:
            api.ok("GET", f"{name}/")
        return len(captured)

    office.work(t1)
    _, few = [queries(name) for name in lists], [queries(name) for name in lists]
    shifts = [office.truck(f"M{number}") for number in range(3)]
    office.stock(office.works, 90)
    office.demand(100)
    office.replan()
    for shift in filter(office.planned, shifts):
        office.work(shift)
    # One more is allowed, for the token's time of last use.
    assert all(queries(name) <= count + 1 for name, count in zip(lists, few, strict=True))
