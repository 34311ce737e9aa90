import re
import time
from datetime import timedelta

from playwright.sync_api import expect

from dispatch import clock
from dispatch.live.day import live_truck
from dispatch.models import Briefing, Change, Position, Stock
from dispatch.units import format_minute
from tests.support.cab import SETTLED
from tests.support.stack import eventually

# Notes what the page asks of the phone's buzzer and speaker, which a headless browser does not have.
LISTEN = """() => {
    window.heard = new Set();
    navigator.vibrate = () => heard.add("buzz");
    const start = OscillatorNode.prototype.start;
    OscillatorNode.prototype.start = function (at) { heard.add("tone"); start.call(this, at); };
}"""
SEND = """async (message) => {
    const { link } = await import("/static/drivers/js/sync.js");
    link.socket.send(JSON.stringify(message));
}"""


def test_a_reroute_waits_for_arrival_then_rings_until_acknowledged(office, shift, cab, open_board):
    board = open_board(shift)
    panel = board.locator("#panel")
    cab.shows("Mill", "Load 8 t", "Gate 2. <b>Weigh in</b> first.")
    expect(cab.page.get_by_role("link", name="Ring")).to_have_attribute("href", "tel:043111222")
    navigate = cab.page.get_by_role("link", name="Navigate").get_attribute("href")
    assert f"destination={office.mill.lat},{office.mill.lon}" in navigate
    cab.page.evaluate(LISTEN)
    cab.tap("Leave")
    eventually(lambda: live_truck(shift).driving)

    office.stock(office.mill, 0)
    office.stock(office.works, 9)
    eventually(lambda: office.planned(shift) == ["works>depot 9"])
    expect(panel).to_contain_text("new route on arrival")
    cab.shows("Driving to", "Mill", "Load 8 t")
    assert cab.page.evaluate("[...heard]") == []

    cab.tap("Arrived")
    expect(cab.reroute).to_contain_text("WorksLoad 9 tNew")
    expect(cab.reroute.locator("del").first).to_have_text("MillLoad 8 t")
    assert cab.page.evaluate("[...heard]") == ["buzz", "tone"]
    expect(panel).to_contain_text("has not acknowledged")
    for _ in range(3):
        cab.page.keyboard.press("Escape")
    expect(cab.reroute).to_be_visible()

    Briefing.objects.update(given_at=clock.now() - timedelta(minutes=10))
    office.demand(31)
    expect(board.locator("#attention")).to_contain_text(re.compile(r"Ring Driver T1 on 043\s000\s000"))

    cab.tap("Got it")
    cab.shows("Next stop", "Works")
    expect(panel).to_contain_text("has the current route")


def test_a_mistaken_arrival_and_a_wrong_weight_can_be_put_right(office, shift, cab):
    """D4"""
    cab.page.evaluate(SETTLED)
    cab.page.get_by_role("button", name="Leave").dblclick()
    cab.tap("Arrived", "Undo", "Yes, undo it")
    cab.shows("Driving to", "Mill")
    cab.tap("Arrived")
    cab.done()
    cab.tap("Correct")
    cab.weigh(5, all_there_was=True)
    cab.shows("Unload 5 t")
    cab.has_sent_everything()

    assert shift.reports.filter(kind="leave").count() == 1
    assert (shift.loads.get().loaded_kg, Stock.objects.get().suspended) == (5000, True)
    for words in ("Undone: T1 arrived at Mill", "corrected from 8 t"):
        audited = Change.objects.filter(summary__contains=words, by=shift.driver.user)
        eventually(audited.exclude(solve=None).exists)


def test_gps_feeds_the_board_never_goes_backwards_and_is_not_needed(office, shift, cab, open_board):
    """D5 and D6"""
    context, panel = cab.page.context, open_board(shift).locator("#panel")
    context.grant_permissions(["geolocation"])
    context.set_geolocation({"latitude": 16.45, "longitude": 102.2})
    cab.tap("Leave")
    cab.has_sent_everything()
    assert not Position.objects.exists()

    cab.tap("Share")
    expect(panel).to_contain_text("GPS, just now")
    cab.shows("Driving to")
    context.set_geolocation({"latitude": office.mill.lat, "longitude": office.mill.lon})
    cab.come_back()
    cab.shows("You seem to be there")
    newest = eventually(lambda: Position.objects.filter(lat=office.mill.lat).first())

    context.clear_permissions()
    earlier = round(time.time() * 1000) - 60_000
    stale = {
        "type": "position",
        "lat": 16.45,
        "lon": 102.2,
        "accuracy_m": 5,
        "at": earlier,
        "sent_at": earlier,
    }
    for _ in range(2):
        cab.page.evaluate(SEND, stale)
    cab.tap("Trouble", "15 min")
    eventually(shift.reports.filter(kind="delay").exists)
    assert Position.objects.get().lat == newest.lat

    Position.objects.update(at=clock.now() - timedelta(minutes=20, seconds=5))
    expect(panel).to_contain_text(re.compile("last GPS 2[01] min ago"))
    cab.tap("Arrived")
    eventually(lambda: not live_truck(shift).driving)

    cab.tap("Menu")
    cab.page.get_by_label("Share my position").uncheck()
    eventually(lambda: not Position.objects.exists())


def test_a_phone_whose_clock_and_zone_are_wrong_keeps_times_sane(office, shift, open_cab):
    """D7"""
    cab = open_cab(shift.driver.user, timezone_id="Pacific/Chatham")
    cab.tap("Got it")
    cab.shows(format_minute(live_truck(shift).shift.next_stop_since_min + 40))
    for minutes_ahead, label in [(-60, "Leave"), (60, "Arrived")]:
        cab.set_clock(minutes_ahead)
        before = clock.now()
        cab.tap(label)
        report = eventually(shift.reports.filter(kind=label.lower()).first)
        assert before <= report.at <= clock.now()
        cab.has_sent_everything()
