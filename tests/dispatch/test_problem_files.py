import json
from dataclasses import replace
from datetime import date
from io import StringIO

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import CommandError, call_command

from dispatch.errors import Refused
from dispatch.management.commands import load_problem as load_command
from dispatch.management.commands import simulate
from dispatch.models import Change, Day, Leg, Site, Truck
from dispatch.planning.export import export_problem
from dispatch.planning.problem import Remainder
from dispatch.services.problem_files import MOST_SITES, load_problem
from optimizer import dump_problem, parse_problem
from tests.support.problem_file import problem_file

ON = date(2026, 3, 5)


def load(data, on=ON, by=None):
    return load_problem(parse_problem(data), on, by)


@pytest.mark.parametrize("trucks", [2, 40])
@pytest.mark.parametrize(
    "on", [ON, date(2026, 3, 29), date(2026, 1, 1)], ids=["plain", "clocks change", "past"]
)
def test_a_loaded_file_exports_as_the_same_problem(office, settings, trucks, on):
    settings.TIME_ZONE = "Europe/Berlin"
    data = problem_file(trucks)
    day = load(data, on)
    assert day.status == Day.Status.DRAFT
    assert dump_problem(export_problem(day)) == dump_problem(parse_problem(data | {"name": str(on)}))


def test_loading_takes_few_queries_for_a_large_fleet(office, django_assert_max_num_queries):
    with django_assert_max_num_queries(300):
        assert load(problem_file(500)).shifts.count() == 500


def test_a_second_file_updates_by_code_and_has_its_own_roster(office):
    office.truck("usual")
    load(problem_file(3))
    data = problem_file(2)
    data["trucks"][0]["capacity_kg"] = 7000
    day = load(data, office.day.date)
    assert [str(shift) for shift in day.shifts.order_by("pk")] == ["K0", "K1"]
    assert Truck.objects.count() == 4
    assert Truck.objects.get(code="K0").capacity_kg == 7000


def test_a_second_file_audits_the_legs_that_it_changes_and_adds_those_that_are_missing(office):
    load(problem_file(1))
    Leg.objects.filter(origin__code="P", destination__code="S").delete()
    Leg.objects.filter(origin__code="P", destination__code="D").update(source=Leg.Source.ROUTER)
    data = problem_file(1)
    data["km"][0][1] = 12

    day = load(data, office.day.date)

    assert dump_problem(export_problem(day))["km"] == data["km"]
    audited = Change.objects.filter(subject__startswith="leg:").order_by("subject")
    assert [change.before for change in audited] == [{"km": 10.5}, {"source": "router"}]


def test_too_many_sites_are_refused(office, monkeypatch):
    assert MOST_SITES >= 600
    monkeypatch.setattr("dispatch.services.problem_files.MOST_SITES", 2)
    with pytest.raises(Refused, match="at most 2 sites, and this has 3"):
        load(problem_file(1))


@pytest.mark.parametrize("wider", [{"least_format": 2}, {"min_haul_kg": 500}])
@pytest.mark.parametrize("command", [load_command, simulate])
def test_the_commands_refuse_format_2(office, monkeypatch, command, wider):
    problem = replace(parse_problem(problem_file(1)), **wider)
    monkeypatch.setattr(command, "read_problem", lambda path: problem)
    with pytest.raises(CommandError, match=r"holds only format 1.*python -m optimizer solve"):
        call_command(command.Command(), "wider.json")
    assert not Site.objects.filter(code="D").exists()


def test_the_problems_that_the_server_builds_are_in_format_1(office):
    shift = office.truck()
    for producer, depot in (office.mill, office.depot), (office.works, office.port):
        office.stock(producer, 20, ready_min=400)
        office.demand(20, depot)
        office.order(producer, 5)
    draft = export_problem(office.day)
    office.plan()
    office.work(shift)
    built = draft, Remainder(office.live()).problem, export_problem(office.day, whole=True)
    assert [problem.format for problem in built] == [1, 1, 1]


def test_hours_that_end_before_they_start_do_not_become_a_night_shift(office):
    data = problem_file(1)
    data["sites"][1] |= {"opens_min": 600, "closes_min": 300}
    data["trucks"][0] |= {"available_min": 900, "shift_end_min": 800}
    problem = export_problem(load(data))
    assert problem.site("S").closes_min < problem.site("S").opens_min
    assert problem.trucks[0].shift_end_min == problem.trucks[0].available_min


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda data: data.update(one_trip=True), "one_trip"),
        (lambda data: data["km"][1].__setitem__(1, 5), "Site S: the km and minutes from a site to itself"),
        (lambda data: data["km"][0].__setitem__(1, 40_001), "Leg Yard → Pit, km"),
        (lambda data: data["sites"][0].pop("lon"), "Site D: give both"),
        (lambda data: data["trucks"][1].update(capacity_kg=0), "Truck K1, capacity_kg"),
        (lambda data: data["trucks"][1].update(id="K" * 65), "at most 64 characters"),
        (lambda data: data["orders"][0].update(ready_min=9000), "Order Pit → Plant, ready_min"),
    ],
)
def test_what_a_live_day_cannot_hold_is_refused_whole(office, spoil, message):
    data = problem_file(2)
    spoil(data)
    with pytest.raises(Refused, match=message):
        load(data)
    assert not Site.objects.filter(code="D").exists()
    assert not Day.objects.filter(date=ON).exists()


def test_a_date_with_quantities_or_a_plan_is_refused(office):
    office.truck()
    office.stock(office.mill, 5)
    with pytest.raises(Refused, match="already has quantities"):
        load(problem_file(1), office.day.date)
    office.plan()
    with pytest.raises(Refused, match="already been planned"):
        load(problem_file(1), office.day.date)


def test_staff_may_not_load(office):
    with pytest.raises(PermissionDenied):
        load(problem_file(1), by=office.staff(office.mill))


def test_a_live_day_exports_what_is_left_or_the_whole(office):
    shift = office.truck(wage=500)
    office.stock(office.mill, 25)
    office.demand(25)
    office.plan()
    loaded_kg = office.work(shift).kg
    left, whole = export_problem(office.day), export_problem(office.day, whole=True)
    assert (left.stocks[0].kg, left.trucks[0].wage) == (25_000 - loaded_kg, 0)
    assert left.trucks[0].available_min > 360
    assert (whole.stocks[0].kg, whole.trucks[0].wage, whole.trucks[0].available_min) == (25_000, 500, 360)


def test_the_commands(office, tmp_path):
    file, printed = tmp_path / "day.json", StringIO()
    file.write_text(json.dumps(problem_file(2) | {"one_trip": True}))
    with pytest.raises(CommandError, match="one_trip"):
        call_command("load_problem", file, f"--date={ON}")
    with pytest.raises(CommandError, match="no planning day"):
        call_command("export_problem", f"--date={ON}")
    call_command("load_problem", file, f"--date={ON}", "--many-trips", "--plan")
    call_command("export_problem", f"--date={ON}", stdout=printed)
    assert Day.objects.get(date=ON).status == Day.Status.LIVE
    assert [truck.id for truck in parse_problem(json.loads(printed.getvalue())).trucks] == ["K0", "K1"]
