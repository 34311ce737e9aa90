from playwright.sync_api import expect

from dispatch import clock
from dispatch.models import Day, Plan, Site
from dispatch.services.days import request_plan
from tests.support.accessibility import serious_faults
from tests.support.router import LocalRouter
from tests.support.stack import Stack, eventually

SITES = (
    "Town;Type;LAT;LONG\nKhon Kaen;depot;16,43;102,82\n<b>A&B</b>;plant;16,7;102,85\n"
    "Swapped;plant;102,7;16,1\n"
)


def choose(page, title, text):
    card = page.get_by_role("listitem").filter(has=page.get_by_role("heading", name=title, exact=True))
    card.get_by_label(title).set_input_files(
        {"name": "a.csv", "mimeType": "text/csv", "buffer": text.encode()}
    )
    card.get_by_role("button", name="Preview").click()


def confirm(page):
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.locator(".messagelist .success")).to_be_visible()


def test_from_spreadsheets_to_a_first_plan_and_o2_on_to_the_board(office, visit):
    Site.objects.all().delete()
    page = visit(office.dispatcher(), "/admin/")
    page.get_by_role("link", name="Spreadsheets").first.click()
    assert serious_faults(page) == []

    choose(page, "Sites", SITES)
    page.get_by_label("Name", exact=True).select_option(label="Town (Khon Kaen)")
    page.get_by_role("button", name="Read again").click()
    expect(page.locator("#faults")).to_contain_text("Try latitude 16.1 and longitude 102.7")
    expect(page.locator("#rows")).to_contain_text("<b>A&B</b>")
    assert serious_faults(page) == []
    page.get_by_label("Skip the bad rows").check()
    confirm(page)
    for title, text in {
        "Trucks": "plate,payload (t),driver\nKK 1234,15,Lek",
        "Stocks": "plant,tonnes\n<b>A&B</b>,12",
        "Demands": "depot,tonnes\nKhon Kaen,12",
    }.items():
        choose(page, title, text)
        confirm(page)

    request_plan(Day.objects.get(date=clock.today()), None)
    assert eventually(Plan.objects.first).unserved_kg == 0
    board = visit(office.dispatcher(), "/board/")
    figures = board.get_by_role("region", name="The day's figures")
    expect(figures).to_contain_text("12 t planned", use_inner_text=True)
    choose(page, "Stocks", "plant,tonnes\n<b>A&B</b>,7")
    confirm(page)
    expect(figures).to_contain_text("7 t planned", use_inner_text=True)


def test_o4_the_worker_fetches_roads_and_the_site_that_none_reaches_is_named(browser, tmp_path):
    """On a stack of its own, because the shared one has no router."""
    settings = {"BACKHAUL_DATA_DIR": str(tmp_path), "BACKHAUL_ADMIN_PASSWORD": "for this test only"}
    with (
        LocalRouter() as router,
        Stack(
            tmp_path / "log", BACKHAUL_OSRM_URL=router.url, BACKHAUL_MORNING_PLAN_AT="00:00", **settings
        ) as stack,
        browser.new_context(base_url=stack.url) as context,
    ):
        router.island = {(102.2, 16.2)}
        page = context.new_page()
        page.goto("/sheets/")
        page.locator("[name=username]").fill("admin")
        page.locator("[name=password]").fill(settings["BACKHAUL_ADMIN_PASSWORD"])
        page.locator("[name=password]").press("Enter")
        for title, text in {
            "Sites": "name,kind,lat,lon\nYard,depot,16,102\nPit,supplier,16.1,102\n"
            "Mill,plant,16.1,102.1\nIsle,plant,16.2,102.2",
            "Trucks": "code,tonnes,driver,ends\nT1,15,Lek,23:00",
            "Material orders": "supplier,producer,tonnes\nPit,Mill,5\nPit,Isle,6",
        }.items():
            choose(page, title, text)
            confirm(page)
        page.goto("/board/")
        expect(page.get_by_text("Check the road to Isle")).to_be_visible(timeout=60_000)
        expect(page.locator("body")).to_contain_text("out of reach")
        page.goto("/admin/dispatch/site/")
        expect(page.get_by_role("row").filter(has_text="no road reaches it")).to_contain_text("Isle")
