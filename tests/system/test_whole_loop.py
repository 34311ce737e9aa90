"""Backhaul's main job, from end to end: three browsers, and the real server, worker and broker."""

import json

import pytest
from playwright.sync_api import expect

from dispatch.models import Briefing, Load, Plan
from tests.support.board import LAPTOP, Board
from tests.support.cab import PHONE, Cab
from tests.support.stack import eventually


@pytest.fixture
def morning(office, visit):
    """The dispatcher has clicked for the morning plan, and the driver has acknowledged it."""
    shift = office.truck()
    office.stock(office.mill, 10)
    office.demand(10)
    cab = Cab(visit(shift.driver.user, "/", **PHONE))
    board = Board(visit(office.dispatcher(), "/", **LAPTOP))
    board.is_connected()
    board.press("Plan the day", board.attention)
    board.confirm()
    cab.tap("Got it")
    cab.shows("Mill", "Load 10 t")
    expect(board.figure("profit")).to_contain_text("9,200")
    return cab, board


def save_in_admin(visit, clerk, field, tonnes):
    clerk.set_password("a long pass phrase")
    clerk.save()
    page = visit(None, "/")
    page.get_by_label("Username").fill(clerk.username)
    page.get_by_label("Password").fill("a long pass phrase")
    page.keyboard.press("Enter")
    page.locator(f"[name={field}]").fill(str(tonnes))
    page.keyboard.press("Enter")


def test_an_order_saved_in_admin_reroutes_the_driver_on_arrival(office, visit, morning):
    cab, board = morning
    order = office.order(office.works, 0)
    cab.tap("Leave")
    expect(board.row("T1")).to_contain_text("Empty to Mill")
    on_the_road = cab.rest.inner_text()

    save_in_admin(visit, office.staff(office.works), f"order-{order.pk}-kg", 6)

    expect(board.feed).to_contain_text("0 t → 6 t")
    expect(board.figure("gain")).to_contain_text("+2,200")
    # Even a page that asks afresh is given the old route.
    for _ in ("as it is", "reloaded"):
        cab.shows("Driving to", "Mill", "Load 10 t")
        expect(cab.reroute).to_be_hidden()
        assert cab.rest.inner_text().count("Quarry") == on_the_road.count("Quarry") == 0
        cab.page.reload()
        cab.has_sent_everything()

    cab.tap("Arrived")
    expect(cab.reroute).to_contain_text("Quarry")
    cab.tap("Got it", "Leave")
    for site, job in [
        ("Quarry", "Load 6 t"),
        ("Works", "Unload 6 t"),
        ("Mill", "Load 10 t"),
        ("Depot", "Unload 10 t"),
    ]:
        cab.shows(site, job)
        cab.tap("Arrived")
        cab.done()
    cab.tap("Sign off")

    expect(board.row("T1")).to_contain_text("Signed off")
    assert sorted(Load.objects.values_list("loaded_kg", "unloaded_kg")) == [(6000, 6000), (10_000, 10_000)]
    total = office.figures()
    assert (total.delivered_kg, total.unserved_kg, total.km) == (16_000, 0, 160)
    assert total.profit == pytest.approx(10 * 1000 + 6 * 500 - 160 * 10)
    expect(board.figure("profit")).to_contain_text("11,400")


def test_an_edit_that_improves_nothing_disturbs_no_driver(office, visit, morning):
    cab, board = morning
    heard = []
    cab.page.on(
        "websocket", lambda socket: socket.on("framereceived", lambda text: heard.append(json.loads(text)))
    )
    cab.page.reload()
    cab.has_sent_everything()

    save_in_admin(visit, office.staff(office.mill), "stock-kg", 25)

    expect(board.feed.locator("li").first).to_contain_text("10 t → 25 t")
    expect(board.feed.locator("li").first).to_contain_text("Plan kept")
    # The answer to a ping comes after anything that the edit could have caused.
    so_far = len(heard)
    cab.come_back()
    eventually(lambda: cab.page.wait_for_timeout(50) or len(heard) > so_far)
    answers_to_the_phone = {"pong", "receipt"}
    assert [message["type"] for message in heard if message["type"] not in answers_to_the_phone] == ["day"]
    expect(cab.reroute).to_be_hidden()
    assert Plan.objects.count() == Briefing.objects.count() == 1
