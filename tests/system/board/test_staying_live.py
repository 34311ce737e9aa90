"""The board keeps up with the day, or says that it cannot."""

import json
import re
from functools import partial

from playwright.sync_api import expect

from dispatch import courier
from dispatch.locking import exclusively
from dispatch.models import Member
from tests.support.airwaves import Airwaves
from tests.support.board import Board
from tests.support.stack import eventually


def test_it_says_when_it_is_disconnected_and_catches_up_by_itself(office, trucks, stack, open_board):
    network = Airwaves(stack.port)
    board = open_board(f"{network.url}/board/")
    network.cut()
    expect(board.page.locator("#banner")).to_contain_text("Disconnected")
    office.demand(6)
    network.restore()
    board.is_connected()
    expect(board.page.locator("#banner")).to_be_empty()
    expect(board.figure("profit")).to_contain_text("5,200")
    network.close()


def test_a_large_event_arrives_over_the_socket(office, trucks, visit):
    board, sizes = Board(visit(office.dispatcher(), "/healthz")), []
    board.page.on(
        "websocket", lambda socket: socket.on("framereceived", lambda text: sizes.append(len(text)))
    )
    board.page.goto("/board/")
    board.is_connected()
    event = {"type": "event", "number": 0, "set": {"padding": "x" * 500_000}, "removed": []}
    courier.broadcast(courier.board_group(office.day.pk), {"type": "board.event", "text": json.dumps(event)})
    eventually(lambda: board.page.wait_for_timeout(50) or max(sizes) > 500_000)


def test_a_lost_event_is_made_up_for_by_a_heartbeat_or_by_the_next_event(office, trucks, visit):
    t1, t2 = trucks
    board, network = Board(visit(office.dispatcher(), "/healthz")), {"loses": '"event"', "alters": str}

    def relay(socket):
        server = socket.connect_to_server()
        server.on_message(lambda text: network["loses"] in text or socket.send(network["alters"](text)))

    board.page.route_web_socket("**/ws/board/**", relay)
    board.page.goto("/board/")
    board.is_connected()

    office.demand(6)
    expect(board.figure("profit")).to_contain_text("5,200")

    # Heartbeats still come, so the socket stays open, but they no longer give the loss away.
    stale = partial(re.sub, r'(?<="heartbeat", "number": )\d+', "0")
    network.update(loses="Empty to Mill", alters=stale)
    office.tap(t1, "leave")
    office.tap(t2, "sign_off")
    expect(board.row("T1")).to_contain_text("Empty to Mill")


def test_a_stopped_worker_is_named_and_the_board_keeps_up_without_it(office, stack, board):
    workers = [stack.child(queue) for queue in ("general", "solves")]
    with exclusively():  # So that neither is frozen while it holds the lock.
        for worker in workers:
            worker.suspend()
    try:
        expect(board.attention).to_contain_text("A worker has stopped")
        office.demand(6)
        expect(board.figure("profit")).to_contain_text("5,200")
        expect(board.top).to_contain_text("Planning…")
    finally:
        for worker in workers:
            worker.resume()
    expect(board.attention).not_to_contain_text("has stopped")


def test_a_dispatcher_who_is_demoted_gets_no_more(office, board):
    Member.objects.update(role="staff", site=office.mill)
    expect(board.page.locator("#banner")).to_contain_text("no longer signed in as a dispatcher")
    opens = """url => new Promise(answer => Object.assign(new WebSocket(url), {
        onopen: () => answer(true), onclose: () => answer(false)}))"""
    assert not board.page.evaluate(opens, board.page.url.replace("http", "ws").replace("/board", "/ws/board"))
