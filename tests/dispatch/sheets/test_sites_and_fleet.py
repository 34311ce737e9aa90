import pytest

from dispatch.errors import Refused
from dispatch.models import Driver, Site, Truck
from dispatch.sheets import importing
from tests.dispatch.sheets.files import actions, checked, faults, load, rows

TWO_BAD = "code,name,kind,Latitude,Longitude\nA,A,depot,16,102\n\nB,B,depot,north,102\nC,C,shop,16,102\n"


def test_o5_every_bad_row_is_named_and_nothing_is_half_imported(db):
    table = checked("sites", TWO_BAD)
    assert [(fault.row, fault.column) for fault in table.report.faults] == [(4, "Latitude"), (5, "kind")]
    with pytest.raises(Refused):
        importing.save(table)
    assert not Site.objects.exists()
    importing.save(table, skip_invalid=True)
    assert Site.objects.get().code == "A"


@pytest.mark.parametrize(
    ("position", "advice"),
    [
        ("102.8,16.4", "Try latitude 16.4 and longitude 102.8"),
        ("1.52,42.51", "Try latitude 42.51 and longitude 1.52"),
        ("102.8 E,16.4", "swapped"),
        ("0,0", "Atlantic"),
        ("42.5,", "both latitude and longitude"),
        ("42.5,190", "190 is not from -180 to 180"),
    ],
)
def test_o3_a_wrong_position_is_named_with_its_fix(db, position, advice):
    text = f"name,lat,lon\nA,42.5,1.5\nB,42.6,1.6\nC,42.4,1.4\nD,{position}"
    (fault,) = faults("sites", text, site_kind="depot")
    assert fault.row == 5
    assert advice in fault.message


def test_a_code_is_the_key_and_absent_columns_stay_as_they_are(db):
    load("sites", "code,name,kind,phone,opens,closes\n01,Mill,โรงงาน,043,22:00,06:00\n02,Mill,plant,,,")
    assert actions(load("sites", "code,name\n1,Old mill\n02,Mill")) == ["changed", "unchanged"]
    site = Site.objects.get(code="01")
    assert (site.name, site.kind, site.phone, site.closes_min) == ("Old mill", "producer", "043", 30 * 60)


def test_a_code_twice_is_a_fault_but_a_column_of_repeats_is_no_key(db):
    (fault,) = faults("sites", "code,name\nA,One\na,Two", site_kind="depot")
    assert (fault.row, fault.message) == (3, "“a” is in row 2 already.")
    text = "CODE,name\n" + "".join(f"0{n % 3},Site {n}\n" for n in range(12))
    assert "not used as the sites' code" in load("sites", text, site_kind="depot").notes[0]
    assert Site.objects.count() == 12


def test_without_codes_namesakes_are_kept_apart_and_never_duplicated(db):
    lines = ["Mill,16,102", "Mill,17,103", "Mill,17,103", "Pit,None,None"]
    load("sites", "\n".join(["name,lat,lon", *lines]), site_kind="producer")
    again = load("sites", "\n".join(["name,lat,lon", *reversed(lines)]), site_kind="producer")
    assert actions(again) == ["unchanged"] * 4
    load("sites", "\n".join(["name,lat,lon", "Mill,16.1,102", *lines[1:]]), site_kind="producer")
    assert (Site.objects.count(), Site.objects.get(code="Mill-1").lat) == (4, 16.1)
    (fault,) = faults("sites", "name,lat,lon\nMill,18,100", site_kind="producer")
    assert "Several sites are called" in fault.message


def test_the_chosen_kind_is_for_new_sites_and_overrules_a_type_of_something_else(office):
    text = "code,name,type\nquarry,Quarry,gravel\nnew,New,rice"
    assert rows("sites", text, "kind", site_kind="producer") == [("supplier",), ("producer",)]


def test_the_kind_is_asked_for_and_cannot_change_under_a_truck(office):
    office.truck()
    assert faults("sites", "name\nNew")[0].option == "site_kind"
    assert "kind cannot change" in faults("sites", "code,name,kind\ndepot,Depot,supplier")[0].message


@pytest.mark.parametrize(
    "text",
    [
        "code,home,Capacity (t)\nT1,depot,12.5",
        'ทะเบียนรถ,คลัง,น้ำหนักบรรทุก (กก.)\nT1,DEPOT,"12,500"',
        "plate;depot;payload_kg\nT1;Depot;12.500",
        "code,home,capacity\n,,(tonnes)\nT1,depot,12.5",
    ],
)
def test_capacity_in_kg_or_tonnes(office, text):
    assert rows("trucks", text, "code", "home", "capacity_kg") == [("T1", "depot", 12_500)]


def test_a_weight_without_a_unit_is_asked_about_once(office):
    text = "code,home,capacity\nT1,depot,12\nT2,depot,15"
    assert [fault.option for fault in faults("trucks", text)] == ["unit"]
    assert rows("trucks", text, "capacity_kg", unit="t") == [(12_000,), (15_000,)]


def test_a_trucks_row_adds_its_driver_and_puts_both_on_the_roster(office):
    text = "home,tonnes,driver,phone,start\ndepot,10,Lek,081,7:00\ndepot,10,,,"
    report = load("trucks", text)
    shift = office.day.shifts.get()
    assert (shift.truck.code, shift.driver.name, shift.driver.phone, shift.starts_min) == (
        "depot-T1",
        "Lek",
        "081",
        420,
    )
    assert any("no driver" in note and "depot-T2" in note for note in report.notes)
    assert actions(load("trucks", text)) == ["unchanged"] * 2


@pytest.mark.parametrize("size", [2, 30])
def test_drivers_can_change_trucks_among_themselves(office, size):
    def fleet(shift):
        return "code,home,tonnes,driver\n" + "".join(
            f"T{n},depot,9,D{(n + shift) % size}\n" for n in range(size)
        )

    load("trucks", fleet(0))
    load("trucks", fleet(1))
    assert (Truck.objects.get(code="T0").driver.name, Driver.objects.count()) == ("D1", size)


def test_a_driver_has_one_truck_and_a_truck_a_depot(office):
    load("trucks", "code,home,tonnes,driver\nT1,depot,9,Noi")
    text = "code,home,tonnes,driver\nT2,depot,9,Noi\nT3,depot,9,Lek\nT4,depot,9,Lek\nT5,mill,9,\nT6,depot,0,"
    assert [(fault.row, fault.column) for fault in faults("trucks", text)] == [
        (2, "driver"),
        (4, "driver"),
        (5, "home"),
        (6, "tonnes"),
    ]


def test_drivers_of_one_name_are_told_apart_by_phone(db):
    load("drivers", "name,tel\nLek,081\nLek,082")
    load("drivers", "name,tel,active\nLek,082,no\nLek,081,yes")
    assert list(Driver.objects.values_list("phone", "active")) == [("081", True), ("082", False)]


def test_a_large_fleet_takes_few_queries(office, django_assert_max_num_queries):
    text = "code,home,tonnes,driver\n" + "".join(f"T{n},depot,9,D{n}\n" for n in range(500))
    with django_assert_max_num_queries(100):
        load("trucks", text)
    assert office.day.shifts.count() == 500
