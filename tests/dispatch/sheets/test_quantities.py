from datetime import date

import pytest

from dispatch.courier import Wake
from dispatch.errors import StaleEdit
from dispatch.models import Change, Day, Demand, Order, Stock
from dispatch.services.days import close_day
from dispatch.sheets import importing
from tests.dispatch.sheets.files import checked, faults, load


def test_o2_an_import_is_audited_replans_once_and_reaches_the_board(
    office, t1, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        load("stocks", "plant,tonnes\nMill,0\nWorks,8", office.dispatcher())
    for task in ("replan", "refresh_board"):
        assert office.parcels.count(Wake(f"dispatch.tasks.{task}", (office.day.pk,))) == 1
    assert [change.by_name for change in Change.objects.awaiting_solve()] == ["dispatcher"] * 2
    office.replan()
    assert office.planned(t1) == ["works>depot 8"]


def test_a_file_that_changes_nothing_disturbs_nothing(office, t1):
    load("stocks", "plant,kg\nMill,10000")
    assert not Change.objects.awaiting_solve().exists()


def test_days_are_opened_by_the_import_and_not_by_the_preview(office):
    text = "วันที่,คลัง,จำนวน (ตัน)\n3/3/2569,depot,5\n4/3/2569,depot,6"
    checked("demands", text)
    assert Day.objects.count() == 1
    load("demands", text)
    assert dict(Demand.objects.values_list("day__date", "kg")) == {
        date(2026, 3, 3): 5000,
        date(2026, 3, 4): 6000,
    }


def test_a_closed_day_a_second_total_and_a_negative_one_are_faults(office):
    close_day(office.day, None)
    text = "date,depot,t\n2026-03-02,depot,5\n2026-03-03,depot,5\n2026-03-03,Depot,6\n2026-03-03,port,-1"
    assert [(fault.row, fault.column) for fault in faults("demands", text)] == [
        (2, "date"),
        (4, "depot"),
        (5, "t"),
    ]


def test_tonnes_with_a_comma_and_three_digits_are_asked_about(office):
    text = 'depot,tonnes\ndepot,"1,500"'
    assert faults("demands", text)[0].option == "decimal"
    load("demands", text, decimal=",")
    assert Demand.objects.get().kg == 1500


def test_staff_import_only_their_own_sites_rows(office):
    clerk = office.staff(office.mill)
    (fault,) = faults("stocks", "producer,t\nmill,5\nworks,5", clerk)
    assert (fault.row, fault.message) == (3, "You may import only the rows of “Mill”.")
    load("stocks", "t\n5", clerk)
    assert Stock.objects.get().producer == office.mill


def test_a_supplier_answers_orders_but_neither_places_nor_prices_them(office):
    office.order(office.mill, 10)
    clerk = office.staff(office.quarry)
    load("orders", "producer,available (t),value per tonne\nmill,6,1", clerk)
    assert list(Order.objects.values_list("kg", "available_kg", "value_per_tonne")) == [(10_000, 6000, 500)]
    changed, placed = faults("orders", "producer,tonnes\nmill,20\nworks,5", clerk)
    assert "may not set" in changed.message
    assert "no order with you" in placed.message


def test_a_row_changed_after_the_check_stops_the_whole_import(office):
    office.stock(office.mill, 1)
    table = checked("stocks", "producer,t\nworks,5\nmill,5")
    office.stock(office.mill, 2)
    with pytest.raises(StaleEdit):
        importing.save(table)
    assert Stock.objects.get().kg == 2000
