import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from dispatch.models import Day, Driver, Leg, Site, Truck
from dispatch.sheets.exporting import export
from dispatch.sheets.tables import TABLES
from tests.dispatch.sheets.files import actions, load


@pytest.fixture
def awkward(office):
    office.edit(
        office.mill,
        name="=1+1",
        phone="+66 43",
        notes="- Gate 2,\r\n\"left\"; 'ring'",
        opens_min=1320,
        closes_min=360,
    )
    office.edit(office.works, code="007", name="<b>A&B</b>", lat=None, lon=None)
    office.truck("@T1", cost_per_km=1.234, wage=0.1 + 0.2)
    Truck.objects.create(code="Total", home=office.port, capacity_kg=1234, ends_min=None, active=False)
    office.stock(office.mill, 12.345, ready_min=1500)
    office.demand(0)
    office.order(office.works, 5, available_kg=1)
    Leg.objects.filter(origin=office.mill).update(minutes=None, km=1.125)


def everything(file_format):
    return {name: export([table()], file_format) for name, table in TABLES.items()}


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_o7_exports_import_again_unchanged(awkward, file_format):
    for name, content in everything(file_format).items():
        assert set(actions(load(name, content))) == {"unchanged"}, name


def test_one_workbook_rebuilds_an_empty_installation(awkward):
    Site.objects.update(notes="Gate 2", lat=16.5, lon=102.5)
    Truck.objects.update(wage=600)
    before, book = everything("csv"), export([table() for table in TABLES.values()], "xlsx")
    for model in (Day, Truck, Driver, Site):
        model.objects.all().delete()
    for name in TABLES:
        load(name, book)
    assert everything("csv") == before


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_the_templates_import_as_they_are(db, file_format):
    load("sites", "code,name,kind\nP1,Plant,producer\nS1,Pit,supplier")
    for name, table in TABLES.items():
        assert actions(load(name, export([table()], file_format, template=True))) == ["new"]


def test_the_routers_legs_are_not_exported(office):
    Leg.objects.update(source="router")
    assert len(everything("csv")["distances"].splitlines()) == 1


def run(*arguments):
    out = StringIO()
    try:
        call_command(*arguments, stdout=out, stderr=out)
    except CommandError as error:
        return out.getvalue(), str(error)
    return out.getvalue(), None


def test_the_commands(db, tmp_path):
    file = tmp_path / "sites.csv"
    file.write_text("Town,LAT,LONG\nA,16,102\nB,x,102\n")
    command = ["import_data", "sites", file, "--kind", "producer", "--column", "name=Town"]
    output, error = run(*command, "--json")
    assert json.loads(output) == {
        "rows": [{"code": "A-1", "name": "A", "kind": "producer", "lat": 16, "lon": 102}],
        "errors": [{"row": 3, "column": "LAT", "message": "“x” is not in degrees, such as 16.4322."}],
    }
    assert "--skip-invalid" in error
    assert "Would import sites: 1 new" in run(*command, "--skip-invalid", "--dry-run")[0]
    assert not Site.objects.exists()
    assert run(*command, "--skip-invalid")[1] is None
    run("export_data", "sites", file)
    assert file.read_text("utf-8-sig").splitlines()[1] == "A-1,A,producer,16.0,102.0,30,,,,"
    assert "Cannot read" in run("import_data", "sites", tmp_path / "absent.csv")[0]
    assert ".xlsx" in run("export_data", "all", file)[1]
