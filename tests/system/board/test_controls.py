"""Each of the dispatcher's controls, from the click to the database and back."""

from datetime import timedelta

from playwright.sync_api import expect

from dispatch.live.day import live_truck
from dispatch.models import Demand, Load, SiteHours
from tests.support.accessibility import serious_faults
from tests.support.board import Board
from tests.support.stack import eventually


def test_plan_the_day_then_approve_or_reject_each_plan(office, open_board):
    t1 = office.truck()
    office.stock(office.mill, 10)
    office.demand(10)
    board = open_board()
    board.press("Plan the day", board.attention)
    board.confirm()
    expect(board.figure("profit")).to_contain_text("9,200")
    expect(board.figure("quality")).to_contain_text("of the best possible")

    switch = board.top.get_by_role("switch")
    switch.click()
    expect(switch).to_be_checked()
    office.order(office.mill, 4)
    board.press("Reject", board.attention)
    board.confirm("no change")
    expect(board.feed).to_contain_text("Proposal rejected")
    office.order(office.mill, 6)
    board.press("Approve", board.attention)
    assert office.planned(t1) == ["mill>depot 10"]
    board.confirm("+3,000 THB")
    expect(board.figure("gain")).to_contain_text("+3,000")

    switch.click()
    expect(switch).not_to_be_checked()
    board.press("Replan", board.top)
    board.confirm()
    expect(board.feed.locator("li").first).to_contain_text("Plan kept")


def test_move_remove_and_add_a_haul_and_pin_a_route(office, trucks, board):
    t1, t2 = trucks
    board.select("T1")
    board.press("Move")
    board.dialog.get_by_label("To truck").select_option(str(t2.pk))
    board.confirm("−160 THB")
    expect(board.row("T2").get_by_label("Pinned")).to_be_visible()

    board.select("T2")
    board.press("Remove")
    board.confirm("−9,040 THB")
    expect(board.attention).to_contain_text("10 t unserved: Depot")

    board.press("Add a haul")
    board.dialog.get_by_label("Tonnes").fill("12")
    expect(board.effect).to_contain_text("T2 carries from 1 kg to 10 t, not 12 t.")
    expect(board.effect).to_contain_text("Mill has only 10 t")
    expect(board.dialog.get_by_role("button", name="Add haul")).to_be_disabled()
    board.dialog.get_by_label("Tonnes").fill("4")
    board.confirm("+3,040 THB")

    board.select("T1")
    board.press("Unpin route")
    board.confirm("no change")
    expect(board.panel).to_contain_text("6 t goods")
    board.press("Pin route")
    board.confirm("no change")
    assert (office.planned(t2), live_truck(t1).shift.pinned) == (["mill>depot 4"], True)


def test_take_a_truck_out_of_service_and_call_it_out(office, trucks, board):
    board.select("T1")
    board.press("Take out of service")
    expect(board.effect).to_contain_text("leaves out any replan that follows")
    assert serious_faults(board.page) == []
    board.confirm("−9,200 THB")
    expect(board.figure("profit")).to_contain_text("9,040")
    board.press("Call out")
    board.confirm()
    expect(board.row("T1")).not_to_contain_text("Out of service")


def test_report_for_a_driver_who_phoned_in(office, trucks, board):
    t1, _ = trucks
    office.stock(office.mill, 9)
    board.select("T1")
    board.press("Told by phone")
    expect(board.panel).to_contain_text("The driver has the current route")

    for happened, doing in [("Left for Mill", "Empty to Mill"), ("Arrived at Mill", "Loading at Mill")]:
        board.press("Report for driver")
        expect(board.dialog.get_by_label("What happened").locator(":checked")).to_have_text(happened)
        board.confirm()
        expect(board.row("T1")).to_contain_text(doing)
    board.press("Report for driver")
    board.dialog.get_by_label("Tonnes").fill("8")
    board.dialog.get_by_label("That was all there was").check()
    board.confirm("−1,000 THB")
    expect(board.attention).to_contain_text("A driver found no more at Mill")

    board.press("Correct")
    board.dialog.get_by_label("Tonnes").fill("7.5")
    board.confirm("−500 THB")
    expect(board.panel).to_contain_text("corrected from 8 t")
    board.press("Undo")
    board.confirm("+500 THB")
    assert t1.loads.get().loaded_kg == 8000

    board.press("It is there", board.attention)
    board.confirm()
    expect(board.attention).not_to_contain_text("A driver found no more")


def test_settle_stranded_cargo_in_each_of_five_ways(office, trucks, board):
    t1, t2 = trucks
    office.tap(t1, "done", kg=10_000)
    office.edit(SiteHours(day=office.day, site=office.depot, closed=True))

    def settle(way, within, profit_change=None):
        board.press("Settle", within)
        board.dialog.get_by_role("radio", name=way).check()
        board.confirm(profit_change)

    settle("Deliver anyway", board.attention, "+10,000 THB")
    expect(board.attention).not_to_contain_text("stranded on T1")
    board.select("T1")
    settle("Redirect", board.panel)
    expect(board.panel.locator(".haul")).to_contain_text("Port")
    settle("Return", board.panel)
    assert t1.loads.get().destination == office.mill

    office.tap(t1, "breakdown")
    settle("Hand to another truck", board.attention)
    assert t2.loads.get().status == Load.Status.ON_BOARD
    board.press("Seen", board.attention)
    expect(board.attention).not_to_contain_text("broke down")
    board.select("T2")
    settle("Write off", board.panel)
    expect(board.panel).to_contain_text("Written off")


def test_open_tomorrow_in_another_tab_and_close_today(office, trucks, board):
    tomorrow = office.day.date + timedelta(days=1)
    other = Board(board.page.context.new_page())
    other.page.goto(board.page.url)
    other.page.get_by_label("Open another day").fill(str(tomorrow))
    other.press("Open this day", other.page)
    other.is_connected()

    office.demand(8)
    expect(board.figure("profit")).to_contain_text("7,200")
    expect(other.figure("verdict")).to_contain_text("Nothing to haul")
    other.top.get_by_role("switch").click()
    expect(other.top.get_by_role("switch")).to_be_checked()
    expect(board.top.get_by_role("switch")).not_to_be_checked()

    board.press("Close day", board.top)
    expect(board.effect).to_contain_text(f"What is left goes to {tomorrow}.")
    board.confirm("−7,200 THB")
    expect(board.figure("verdict")).to_contain_text("Closed")
    expect(board.top.get_by_role("button", name="Replan")).to_be_hidden()
    expect(other.figure("verdict")).to_contain_text("8 t wanted")
    assert eventually(lambda: Demand.objects.get(day__date=tomorrow).carried_kg) == 8000
