"""Forms, lists and deletions all go through the one service (O1, O2, P8)."""

import pytest

from dispatch.courier import Wake
from dispatch.models import Change, Day, Demand, Leg, Order, Shift, Site, SiteHours, Stock, Truck
from dispatch.services import days
from tests.support.pages import browse, list_of, page_of


def by_form(office):
    browse(office.staff(office.mill), page_of(office.the_stock)).submit(kg="4")


def by_card(office):
    browse(office.staff(office.mill), "/").submit({"stock-kg": "4"}, "stock-form")


def by_list(office):
    browse(office.dispatcher(), list_of(Stock)).submit({"form-0-kg": "4"})


def by_delete(office):
    browse(office.staff(office.mill), page_of(office.the_stock, "delete")).submit()


def by_bulk_delete(office):
    browse(office.dispatcher(), list_of(Stock)).act("delete_selected", office.the_stock).submit(button="go")


@pytest.mark.parametrize(
    ("way", "route"),
    [
        *((way, ["mill>depot 4"]) for way in (by_form, by_card, by_list)),
        *((way, []) for way in (by_delete, by_bulk_delete)),
    ],
)
def test_o2_every_way_in_trims_replans_and_reaches_the_board(
    live, way, route, django_capture_on_commit_callbacks
):
    with django_capture_on_commit_callbacks(execute=True):
        way(live)
    assert live.planned(live.shift) == route
    assert Change.objects.awaiting_solve().get().by_name in {"mill-staff", "dispatcher"}
    assert Wake("dispatch.tasks.replan", (live.day.pk,)) in live.parcels
    assert Wake("dispatch.tasks.refresh_board", (live.day.pk,)) in live.parcels


def kg(row):
    row.refresh_from_db()
    return row.kg


def test_o1_the_second_to_save_is_shown_the_conflict_and_may_then_choose(live):
    first = browse(live.dispatcher(), page_of(live.the_stock))
    second = browse(live.staff(live.mill), page_of(live.the_stock))
    first.submit(kg="8", ready_min="07:00")

    conflict = second.submit(kg="9.5")
    assert "changed after you opened it" in conflict
    assert "It is now 8 t" in conflict
    assert (conflict.values()["kg"], kg(live.the_stock)) == ("9.5", 8_000)

    conflict.submit()
    assert (kg(live.the_stock), live.the_stock.ready_min) == (9_500, 7 * 60)


def test_o1_a_conflict_over_a_choice_and_a_tick_is_put_in_words(live):
    truck = live.shift.truck
    page = browse(live.dispatcher(), page_of(truck))
    live.edit(truck, home=live.port, wage=300, driver=None, active=False)
    conflict = page.submit(home=Site.objects.create(code="yard", name="Yard", kind="depot").pk)
    assert "It is now Port." in conflict
    conflict.submit()
    truck.refresh_from_db()
    assert (truck.home.code, truck.wage, truck.driver, truck.active) == ("yard", 300, None, False)


def test_a_row_can_be_added_from_the_popup_of_another_form(office):
    popup = browse(office.dispatcher(), "/admin/dispatch/driver/add/?_popup=1&_to_field=id")
    assert "data-popup-response" in popup.submit(name="Malee", code="M").html
    assert Change.objects.last().summary == "Driver Malee added"


def test_o1_two_people_both_give_the_first_figure_of_a_day(office):
    first, second = (browse(office.staff(office.mill), "/") for _ in range(2))
    first.submit({"stock-kg": "5"}, "stock-form")
    assert "It is now 5 t" in second.submit({"stock-kg": "6"}, "stock-form")
    assert Stock.objects.get().kg == 5_000


def test_a_list_saves_only_the_rows_that_were_touched(live):
    other = live.stock(live.works, 3)
    page = browse(live.dispatcher(), list_of(Stock))
    live.edit(other, kg=7_000)
    assert "Rows saved: 1" in page.submit({"form-0-kg": "12"})
    assert (kg(live.the_stock), kg(other)) == (12_000, 7_000)


def test_one_stale_row_stops_a_list_and_all_that_was_typed_is_kept(live):
    other = live.stock(live.works, 3)
    page = browse(live.dispatcher(), list_of(Stock))
    live.edit(other, kg=7_000)
    live.stock(Site.objects.create(code="a", name="A new first row", kind="producer"), 1)

    conflict = page.submit({"form-0-kg": "12", "form-1-kg": "4"})
    assert "It is now 7 t" in conflict
    assert "A new first row" not in conflict
    assert (kg(live.the_stock), kg(other)) == (10_000, 7_000)

    conflict.submit()
    assert (kg(live.the_stock), kg(other)) == (12_000, 4_000)


def test_a_list_survives_the_deletion_of_one_of_its_rows(live):
    other = live.stock(live.works, 3)
    page = browse(live.dispatcher(), list_of(Stock))
    live.the_stock.delete()
    bad = page.submit({"form-0-kg": "12", "form-1-kg": "four"})
    assert "deleted in the meantime" in bad
    assert "as a number" in bad
    bad.submit({"form-1-kg": "4"})
    assert kg(other) == 4_000


@pytest.mark.parametrize("pk", ["9" * 30, "x", ""])
def test_a_list_row_with_a_senseless_id_saves_nothing(live, pk):
    page = browse(live.dispatcher(), list_of(Stock))
    assert "Rows saved: 0" in page.submit({"form-0-id": pk, "form-0-kg": "1"})


def test_a_row_that_changed_since_the_confirmation_page_is_not_deleted(live):
    page = browse(live.dispatcher(), page_of(live.the_stock, "delete"))
    live.edit(live.the_stock, kg=11_000)
    again = page.submit()
    assert "changed after you opened it" in again
    assert kg(live.the_stock) == 11_000
    again.submit()
    assert not Stock.objects.exists()


def test_a_bulk_deletion_is_all_or_nothing(live):
    other = live.stock(live.works, 3)
    Stock.objects.filter(pk=other.pk).update(carried_kg=1)
    page = browse(live.dispatcher(), list_of(Stock)).act("delete_selected", live.the_stock, other)
    assert "carried over" in page.submit(button="go")
    assert Stock.objects.count() == 2


def test_the_confirmation_says_what_goes_too_and_what_is_in_the_way(live):
    page = browse(live.dispatcher(), page_of(live.port, "delete"))
    assert "These go with it: road legs (8)" in page
    assert "while these use it: stocks (1)" in page.go(page_of(live.mill, "delete"))


def test_a_closed_day_is_read_only_and_a_form_from_before_keeps_what_was_typed(live):
    form = browse(live.dispatcher(), page_of(live.the_stock))
    rows = form.go(f"{list_of(Stock)}?on={live.day}")
    card = browse(live.staff(live.mill), "/")
    days.close_day(live.day, None)

    for refused in (
        form.submit(kg="3.25"),
        rows.submit({"form-0-kg": "3.25"}),
        card.submit({"stock-kg": "3.25"}, "stock-form"),
    ):
        assert "is closed" in refused
        assert 'value="3.25"' in refused.html
    assert kg(live.the_stock) == 10_000
    for page in (form.go(form.url), form.go(rows.url), card.go(f"/admin/day/{live.day}/")):
        assert "10 t" in page
        assert 'inputmode="decimal"' not in page.html
    for row in (live.the_stock, live.shift, live.day):
        assert 'name="_save"' not in form.go(page_of(row)).html
        assert form.go(page_of(row, "delete")).status == 403


@pytest.mark.parametrize(
    ("row", "typed", "words"),
    [
        ("the_stock", {"kg": "4"}, "10 t has already been collected, which is more than 4 t"),
        ("the_demand", {"kg": "4"}, "10 t is already delivered or on its way"),
    ],
)
def test_p8_a_total_below_what_is_on_board_is_saved_with_a_warning(live, row, typed, words):
    live.work(live.shift)
    row = getattr(live, row)
    assert words not in browse(live.dispatcher(), page_of(row)).submit(kg="10")
    assert words in browse(live.dispatcher(), page_of(row)).submit(typed)
    assert kg(row) == 4_000
    assert live.shown(live.shift) == ["unload depot 10"]


def test_a_row_is_added_by_date_and_opens_its_day(live):
    page = browse(live.dispatcher(), f"{list_of(Demand)}add/")
    page.submit(on="2026-03-05", depot=live.port.pk, kg="2.5", value_per_tonne="900")
    demand = Demand.objects.get(day__date="2026-03-05")
    assert (demand.kg, demand.day.shifts.count()) == (2_500, 1)


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"on": "2569-03-02"}, "to a year ahead"),
        ({}, "already has a demand for that day"),
        ({"on": "2026-03-09", "value_per_tonne": "nan"}, "Enter a number"),
        ({"on": "2026-03-09", "value_per_tonne": "-1"}, "Value per tonne must be from 0"),
    ],
)
def test_a_refused_addition_names_the_cause_and_opens_no_day(live, typed, words):
    page = browse(live.dispatcher(), f"{list_of(Demand)}add/")
    refused = page.submit(typed, depot=live.depot.pk, kg="2.5")
    assert words in refused
    assert (refused.values()["kg"], Day.objects.count()) == ("2.5", 1)


def test_copying_to_the_next_day_leaves_what_is_there(live):
    order = live.order(live.mill, 6)
    page = browse(live.staff(live.mill), list_of(Order))
    assert "Copied: 1" in page.act("copy_to_next_day", order)
    assert "left alone: 1" in page.act("copy_to_next_day", order)
    copy = Order.objects.get(day__date="2026-03-03")
    assert (copy.kg, copy.value_per_tonne) == (6_000, 500)


def test_confirming_from_a_list_confirms_only_the_total_that_it_showed(live):
    Stock.objects.update(suspended=True)
    page = browse(live.dispatcher(), list_of(Stock))
    live.edit(live.the_stock, ready_min=400)
    refused = page.act("confirm_totals", live.the_stock)
    assert "changed after you opened it" in refused
    assert Stock.objects.get().suspended
    refused.act("confirm_totals", live.the_stock)
    assert not Stock.objects.get().suspended


def test_a_dispatcher_sets_up_a_truck_its_day_and_special_hours(live):
    page = browse(live.dispatcher(), "/admin/dispatch/driver/add/")
    page.submit(name="Malee", code="M")
    truck_form = page.go(f"{list_of(Truck)}add/")
    typed = {"code": "T2", "home": live.depot.pk, "driver": live.shift.driver.pk + 1, "starts_min": "22:00"}
    assert "from 0.001 t to 1,000 t" in truck_form.submit(typed, capacity_kg="0")
    truck_form.submit(typed, capacity_kg="12.5", ends_min="6")
    shift = Shift.objects.get(truck__code="T2")
    assert (shift.truck.capacity_kg, shift.ends_min) == (12_500, 30 * 60)

    page.go(list_of(Shift)).submit({"form-0-in_service": False})
    assert live.planned(live.shift) == []
    page.go(f"{list_of(SiteHours)}add/").submit(site=live.mill.pk, closes_min="12:00")
    assert live.day.site_hours.get().closes_min == 720
    page.go(f"{list_of(Day)}add/").submit(date="2026-03-04")
    assert Shift.objects.filter(day__date="2026-03-04").count() == 2


def test_a_leg_edited_by_hand_is_no_longer_the_routers(office):
    Leg.objects.update(source="router")
    leg = Leg.objects.get(origin=office.mill, destination=office.port)
    page = browse(office.dispatcher(), page_of(leg))
    page.submit()
    assert not Leg.objects.filter(source="entered").exists()
    page.submit(km="61")
    page.go(list_of(Leg)).submit({"form-0-minutes": "99"})
    assert set(Leg.objects.filter(source="entered").values_list("km", "minutes")) == {(61, 60), (40, 99)}
