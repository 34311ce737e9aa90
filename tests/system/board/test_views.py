"""What the board shows, and how it behaves under the dispatcher's hands."""

import json
from datetime import timedelta

from django.utils import timezone
from playwright.sync_api import expect

from dispatch import clock
from dispatch.models import Driver, Position, Shift, Truck
from dispatch.services import reports
from dispatch.services.taps import Tap
from tests.support.accessibility import serious_faults
from tests.support.board import Board


def test_a_truck_is_selected_in_every_view_and_placed_by_gps_or_estimate(office, trucks, board):
    t1, _ = trucks
    reports.submit(t1, Tap("leave", at=clock.now() - timedelta(minutes=25)), t1.driver.user)
    marker = board.map.locator(f'.truck[data-truck="{t1.pk}"]')
    expect(marker).to_have_attribute("title", "T1: Empty to Mill. Position estimated, no GPS.")
    marker.click()
    expect(board.row("T1")).to_have_attribute("aria-pressed", "true")
    expect(board.feed.locator(".selected")).to_contain_text("First plan")

    board.select("T2")
    expect(board.map.locator(".truck-label")).to_have_text("T2")
    board.feed.get_by_text("1 truck changed").click()
    board.press("T1", board.feed)
    expect(board.map.locator(".truck-label")).to_have_text("T1")

    fix = {"lat": 16.41, "lon": 102.1, "accuracy_m": 9}
    Position.objects.create(shift=t1, at=clock.now() - timedelta(minutes=22), **fix)
    expect(board.attention.locator(".selected")).to_contain_text("T1 has been silent for 22 min")
    Position.objects.update(at=clock.now())
    expect(board.panel).to_contain_text("GPS, just now")
    expect(marker).to_contain_class("known")


def test_with_320_trucks_an_update_takes_no_scroll_focus_or_selection(office, trucks, open_board):
    for number in range(3, 321):
        truck = Truck(code=f"T{number}", home=office.port, capacity_kg=1000, wage=10**6)
        truck.save()
        Shift.objects.create(
            day=office.day, truck=truck, driver=Driver.objects.create(code=truck.code, name="X")
        )
    office.demand(9)
    board = open_board()
    expect(board.rows).to_have_count(320)
    board.select("T200")
    board.page.keyboard.press("ArrowDown")
    expect(board.row("T201")).to_be_focused()
    timeline = board.page.locator("#timeline")
    timeline.evaluate("pane => pane.scrollTop -= 900")
    board.figure("trucks").locator(".note").evaluate("note => getSelection().selectAllChildren(note)")
    board.row("T201").evaluate("row => row.focus({preventScroll: true})")
    scrolled = timeline.evaluate("pane => pane.scrollTop")

    office.demand(6)
    office.edit(Shift.objects.get(truck__code="T201"), pinned=True)
    expect(board.figure("profit")).to_contain_text("5,200")
    expect(board.panel).to_contain_text("Pinned")
    expect(board.row("T201")).to_be_focused()
    assert timeline.evaluate("pane => pane.scrollTop") == scrolled
    assert board.page.evaluate("String(getSelection())") == "of 320"

    board.page.keyboard.press("Escape")
    board.page.get_by_label("Filter trucks").select_option("Pinned")
    expect(board.rows).to_have_count(1)
    board.page.get_by_label("Filter trucks").select_option("All trucks")
    board.page.get_by_label("Search trucks").fill("mill")
    expect(board.rows.locator("b")).to_have_text(["T1"])


def test_o6_times_are_the_operations_whatever_the_browsers_zone_and_clock(office, trucks, visit):
    board = Board(visit(office.dispatcher(), "/healthz", timezone_id="Asia/Kathmandu", locale="th-TH"))
    board.page.clock.set_system_time(clock.now() + timedelta(hours=7))
    left = timezone.localtime(office.tap(trucks[0], "leave").at)
    board.page.goto("/board/")
    board.select("T1")
    expect(board.panel).to_contain_text("06:00–18:00")
    expect(board.panel).to_contain_text(f"due {left + timedelta(minutes=40):%H:%M}")
    assert board.page.locator("#clock strong").inner_text() in {
        f"{left + timedelta(minutes=minutes):%H:%M}" for minutes in range(3)
    }


def test_o7_a_name_with_markup_stays_text(office, trucks, board):
    name = "<b>A&B</b>"
    office.edit(office.mill, name=name)
    board.select("T1")
    board.map.locator(".site-label", has_text=name).click()
    expect(board.map.locator(".leaflet-popup")).to_contain_text(f"{name}Producer")
    board.map.locator(".flow.goods").first.dispatch_event("mouseover")
    expect(board.map.locator(".leaflet-tooltip")).to_contain_text(f"{name} → Depot")
    board.press("Remove")
    for part in (board.panel, board.dialog, board.feed, board.row("T1")):
        expect(part).to_contain_text(name)


def test_tiles_are_credited_and_told_only_our_origin(office, trucks, stack, visit):
    page = visit(office.dispatcher(), "/healthz")

    def with_tiles(route):
        response = route.fetch()
        route.fulfill(
            response=response, body=response.text().replace('"url": ""', f'"url": {json.dumps(url)}')
        )

    url = "/static/board/logo.svg?{z}/{x}/{y}"
    page.route(f"**/board/{office.day}/", with_tiles)
    with page.expect_request(lambda request: "logo.svg?" in request.url) as tile:
        page.goto(f"/board/{office.day}/")
    assert tile.value.all_headers()["referer"] == f"{stack.url}/"
    expect(page.get_by_role("link", name="© OpenStreetMap contributors")).to_be_visible()


def test_axe_finds_no_serious_fault_in_light_or_dark(office, trucks, board):
    t1, _ = trucks
    office.tap(t1, "done", kg=12_000)
    office.tap(t1, "breakdown")
    board.select("T1")
    expect(board.attention).to_contain_text("stranded on T1")
    expect(board.panel).to_contain_text("broke down")
    for path in (None, "report/", "sheets/"):
        if path:
            board.page.goto(f"/board/{office.day}/{path}")
        for scheme in ("light", "dark"):
            board.page.emulate_media(color_scheme=scheme)
            assert serious_faults(board.page) == []


def test_every_link_on_the_board_leads_somewhere_and_signing_out_works(board):
    board.select("T1")
    links = board.page.locator('a[href^="/"]').evaluate_all("links => links.map((link) => link.href)")
    assert len(links) >= 8
    assert [link for link in links if not board.page.request.get(link).ok] == []
    board.press("Sign out", board.top)
    board.page.goto("/board/")
    expect(board.page.get_by_label("Password")).to_be_visible()
