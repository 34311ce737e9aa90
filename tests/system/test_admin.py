"""Admin in Chromium, against the real stack."""

from playwright.sync_api import expect

from dispatch import clock
from dispatch.models import Change, Day, Site, Stock
from dispatch.services import days
from dispatch.units import format_minute
from tests.support.accessibility import serious_faults
from tests.support.pages import browse, list_of, page_of
from tests.support.stack import eventually

PHONE = {"viewport": {"width": 360, "height": 640}, "has_touch": True, "is_mobile": True}
DESKTOP = {"viewport": {"width": 1366, "height": 768}}


def planned_day(office):
    shift = office.truck()
    office.stock(office.mill, 10)
    office.order(office.mill, 4)
    office.demand(30)
    days.request_plan(office.day, None)
    eventually(lambda: office.planned(shift), 60)
    return shift


def settled(office):
    """The worker has answered every change, and the board has caught up."""
    day = Day.objects.get(pk=office.day.pk)
    return not Change.objects.awaiting_solve().exists() and day.board_version >= day.version


def test_o6_two_steps_on_a_phone_abroad_and_the_result_appears_by_itself(office, visit):
    planned_day(office)
    page = visit(office.staff(office.mill), "/", **PHONE, timezone_id="Pacific/Chatham")
    card = page.get_by_role("region", name="Goods to collect")
    expect(card.get_by_role("button", name="Save")).to_be_in_viewport()

    card.get_by_label("Day's total").tap()
    page.keyboard.type("20")
    card.get_by_role("button", name="Save").tap()

    expect(card).to_contain_text("The plan changed. Trucks with a new route: 1.")
    expect(card.locator(".calls li")).to_have_count(2)
    edit = Change.objects.get(by_name="mill-staff")
    expect(card).to_contain_text(f"{format_minute(office.day.minute_of(edit.at))} · mill-staff")
    expect(page.get_by_role("link", name="Today")).to_contain_text(f"{clock.today().day} ")


def test_o1_a_refresh_spares_what_is_being_typed_and_saving_it_shows_the_conflict(office, visit):
    stock, order = office.stock(office.mill, 10), office.order(office.mill, 4)
    staff = visit(office.staff(office.mill), "/", **PHONE)
    staff.locator("[name=stock-kg]").fill("9")

    dispatcher = visit(office.dispatcher(), page_of(stock))
    dispatcher.get_by_label("Day's total").fill("8")
    dispatcher.get_by_role("button", name="Save", exact=True).click()
    expect(dispatcher.locator(".messagelist")).to_contain_text("was changed")
    office.edit(order, kg=6_000)

    staff.context.set_offline(True)
    staff.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(staff.get_by_text("No connection")).to_be_visible()
    staff.context.set_offline(False)
    expect(staff.locator(f"[name=order-{order.pk}-kg]")).to_have_value("6")
    expect(staff.get_by_text("No connection")).to_be_hidden()

    staff.locator("[name=stock-kg]").press("Enter")
    expect(staff.get_by_text("It is now 8 t")).to_be_visible()
    expect(staff.locator("[name=stock-kg]")).to_have_value("9")
    assert Stock.objects.get().kg == 8_000
    assert not serious_faults(staff)


def test_o2_a_list_edit_and_a_bulk_delete_are_replanned_by_the_worker(office, visit):
    shift = planned_day(office)
    page = visit(office.dispatcher(), list_of(Stock))
    page.get_by_label("Day's total (tonnes): Mill").fill("20")
    page.get_by_role("button", name="Save").click()
    eventually(lambda: office.planned(shift).count("mill>depot 10") == 2 and settled(office))

    page.locator(".action-select").check()
    page.locator("[name=action]").select_option("delete_selected")
    page.get_by_role("button", name="Go", exact=True).click()
    page.get_by_role("button", name="Delete").click()
    eventually(lambda: office.planned(shift) == ["quarry>mill 4"] and settled(office))


def test_o3_o7_a_site_is_placed_on_a_map_where_names_stay_text(office, visit):
    office.edit(office.mill, name="<b>A&B</b>")
    page = visit(office.dispatcher(), f"{list_of(Site)}add/", **DESKTOP)
    expect(page.locator(".leaflet-tooltip", has_text="<b>A&B</b>")).to_be_visible()
    page.get_by_label("Name").fill("New")
    page.get_by_label("Code").fill("new")
    page.get_by_label("Kind").select_option("supplier")
    page.locator("[name=position]").fill("102.4, 16.4")
    page.get_by_role("button", name="Save", exact=True).click()
    expect(page.get_by_text("look swapped. Try 16.4, 102.4.")).to_be_visible()
    assert not serious_faults(page)

    # The map is centred on the other sites.
    page.locator("#site-map").click()
    expect(page.locator("#site-map .pin")).to_be_visible()
    page.get_by_role("button", name="Save", exact=True).click()
    site = eventually(Site.objects.filter(code="new").first)
    assert (round(site.lat, 1), round(site.lon, 1)) == (16.4, 102.4)


def test_pages_fit_and_pass_axe_in_both_languages_and_both_schemes(office, visit):
    shift = planned_day(office)
    staff = visit(office.staff(office.mill), "/", **PHONE)
    staff.get_by_role("button", name="ไทย").tap()
    expect(staff.get_by_role("heading", name="สินค้าที่ให้มารับ")).to_be_visible()
    dispatcher = visit(office.dispatcher(), "/admin/", **DESKTOP)
    views = [
        (visit(None, "/", **PHONE), "/admin/login/", "light"),
        (staff, "/admin/", "dark"),
        (staff, list_of(Stock), "light"),
        (staff, f"{list_of(Stock)}add/", "light"),
        (dispatcher, "/admin/", "dark"),
        (dispatcher, list_of(shift), "dark"),
        (dispatcher, page_of(shift.truck), "dark"),
        (dispatcher, page_of(office.day.plans.first()), "light"),
        (dispatcher, page_of(office.port, "delete"), "light"),
    ]
    for page, url, scheme in views:
        page.emulate_media(color_scheme=scheme)
        page.goto(url)
        assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"], url
        assert not serious_faults(page), url


def test_the_sign_in_limit_is_shared_between_processes_and_needs_no_broker(office, visit, stack, settings):
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    page = visit(None, "/")
    broker = stack.child("valkey")
    broker.suspend()
    try:
        # Four tries in this process, and two in Daphne.
        for _ in range(4):
            assert "do not match" in browse(None, "/").submit(username="admin", password="guess")
        for words in ("do not match", "Too many wrong passwords"):
            page.get_by_label("Username").fill("admin")
            page.get_by_label("Password").fill("guess")
            page.get_by_role("button", name="Sign in").click()
            expect(page.get_by_role("alert")).to_contain_text(words)
    finally:
        broker.resume()
