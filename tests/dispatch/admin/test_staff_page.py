import pytest

from dispatch.models import Day, Order, Site, Stock
from dispatch.services import days
from tests.support.pages import browse, page_of


def test_staff_have_todays_and_tomorrows_rows_before_any_exist(office):
    office.day.delete()
    page = browse(office.staff(office.depot), "/")
    assert "not planned yet" in page
    assert not Day.objects.exists()

    page.submit({"demand-kg": "20"}, "demand-form")
    saved = page.go("/admin/day/2026-03-03/").submit({"demand-kg": "7.5"}, "demand-form")
    assert "It counts in the day's first plan" in saved
    assert [(str(row.day), row.kg) for row in office.depot.demands.order_by("pk")] == [
        ("2026-03-02", 20_000),
        ("2026-03-03", 7_500),
    ]


@pytest.mark.parametrize("on", ["2569-03-02", "2026-02-01", "2026-02-30", "soon"])
def test_a_date_that_nobody_works_on_is_not_found(office, on):
    assert browse(office.staff(office.depot), f"/admin/day/{on}/").status == 404


def test_once_today_is_closed_staff_land_on_tomorrow_with_what_was_carried(live):
    days.close_day(live.day, None)
    assert "With 10 t carried over, it comes to 10 t" in browse(live.staff(live.mill), "/")


def test_a_producer_orders_from_any_supplier_who_then_answers(live):
    pit = Site.objects.create(code="pit", name="Pit", kind="supplier", lat=16.4, lon=102.1)
    typed = {"new-order-supplier": pit.pk, "new-order-kg": "6"}
    placed = browse(live.staff(live.mill), "/").submit(typed, "new-order-form")
    assert "Material from Pit" in placed
    assert "already an order with this supplier" in placed.submit(typed, "new-order-form")

    key = f"order-{Order.objects.get().pk}"
    supplier = browse(live.staff(pit), "/")
    assert "Order from Mill 6 t" in supplier
    supplier.submit({f"{key}-available_kg": "4", f"{key}-ready_min": "8:30"}, f"{key}-form")
    live.replan()
    assert "The supplier can provide 4 t" in placed.go("/")
    assert "2 t is not covered: the supplier cannot provide it" in placed.go("/")


def test_the_figures_and_trucks_follow_a_load_from_plan_to_delivery(live):
    mill, depot = browse(live.staff(live.mill), "/"), browse(live.staff(live.depot), "/")
    assert "Collected 0 t Truck on its way 0 t Planned 10 t Not covered 0 t" in mill
    assert "06:40 T1 Driver T1 10 t" in mill
    assert "Delivered 0 t On its way 0 t Planned 10 t Not covered 20 t" in depot
    assert "20 t is not covered: no stock" in depot

    live.tap(live.shift, "leave")
    assert "Truck on its way 10 t Planned 0 t" in mill.go("/")
    live.arrive(live.shift)
    assert "Here now" in mill.go("/")
    live.work(live.shift)
    assert "Collected 10 t Truck on its way 0 t" in mill.go("/")
    assert "No truck is planned" in mill.go("/")
    assert "On its way 10 t Planned 0 t" in depot.go("/")
    assert "07:30 T1" in depot.go("/")
    live.work(live.shift)
    assert "Delivered 10 t On its way 0 t" in depot.go("/")


@pytest.mark.parametrize(
    ("tonnes", "approval", "led_to"),
    [
        ("20", False, "The plan changed. Trucks with a new route: 1."),
        ("20", True, "waiting for the dispatcher's approval"),
        ("4", False, "Planned hauls were cut to fit. Nothing else changed."),
        ("10.001", False, "No route changed"),
    ],
)
def test_staff_see_what_their_last_edit_led_to(live, tonnes, approval, led_to):
    live.edit(live.day, needs_approval=approval)
    page = browse(live.staff(live.mill), "/").submit({"stock-kg": tonnes}, "stock-form")
    assert f"06:00 · mill-staff · Day's total: 10 t → {tonnes} t" in page
    assert "Replanning…" in page
    live.replan()
    assert led_to in page.go("/")
    assert "Replanning…" not in page.go("/")


@pytest.mark.parametrize("on_card", [True, False])
def test_p11_saving_a_suspended_stock_unchanged_confirms_it(live, on_card):
    live.work(live.shift, tonnes=5, all_there_was=True)
    browse(live.dispatcher(), page_of(live.the_stock)).submit()
    page = browse(live.staff(live.mill), "/")
    assert "A driver found no more" in page

    if on_card:
        page.submit(form="stock-form")
    else:
        page.go(page_of(live.the_stock)).submit()
    assert not Stock.objects.get().suspended
    live.replan()
    assert live.planned(live.shift) == ["mill>depot 5"]


def test_a_bad_figure_is_kept_beside_the_reason_and_the_stored_figures(live):
    page = browse(live.staff(live.mill), "/").submit(
        {"stock-kg": "99", "stock-ready_min": "noon"}, "stock-form"
    )
    assert "Enter a time such as 06:30" in page
    assert "Not covered 0 t" in page
    assert page.values("stock-form")["stock-kg"] == "99"


def test_o6_times_are_the_operations_own(live, settings):
    settings.TIME_ZONE = "Pacific/Chatham"
    day = live.day = Day.objects.get(pk=live.day.pk)
    live.at("06:05")
    assert day.moment_of(365).strftime("%H:%M") == "16:20"
    page = browse(live.staff(live.mill), "/").submit({"stock-kg": "11"}, "stock-form")
    assert "06:05 · mill-staff" in page
    assert "All times are in Pacific/Chatham" in page
    assert "2026-03-02 06:05 mill-staff" in browse(live.dispatcher(), "/admin/dispatch/change/")
