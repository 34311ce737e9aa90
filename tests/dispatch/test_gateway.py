import asyncio
from collections import defaultdict

from asgiref.sync import async_to_sync
from autobahn.exception import Disconnected

from dispatch import gateway


def crowd(guard, count, leaving=()):
    """Send `count` clients at once to an application that is slow to open. Returns who got where."""
    entered, sent = [], defaultdict(list)

    async def application(scope, receive, send):
        assert (await receive())["type"] == "websocket.connect"
        entered.append(scope["number"])
        if scope["number"] == 0:
            await asyncio.sleep(0.3)
            await send({"type": "websocket.accept"})
        elif scope["number"] > gateway.MOST_OPENING_AT_ONCE:
            await send({"type": "websocket.accept"})
            await send({"type": "websocket.send", "text": "hello"})
        await asyncio.Future()

    async def connect(guarded, number):
        async def send(message):
            sent[number].append(message.get("text", message["type"]))

        inbox = asyncio.Queue()
        for kind in ("connect", "receive", "disconnect")[: 3 if number in leaving else 1]:
            inbox.put_nowait({"type": f"websocket.{kind}"})
        await guarded({"number": number}, inbox.get, send)

    async def play():
        guarded = guard(application)
        await asyncio.wait([asyncio.create_task(connect(guarded, n)) for n in range(count)], timeout=1)

    async_to_sync(play)()
    return entered, sent


def test_sockets_open_a_few_at_a_time_and_the_others_are_told_to_wait(monkeypatch):
    monkeypatch.setattr(gateway, "FIRST_WORD_S", 0.1)
    most, waiting = gateway.MOST_OPENING_AT_ONCE, ["websocket.accept", '{"type": "wait"}']
    entered, sent = crowd(gateway.OpeningInTurns, most + 2)
    # The first opened, and so made room for one more.
    assert entered == list(range(most + 1))
    assert sent == {0: ["websocket.accept"], most: waiting, most + 1: waiting}


def test_a_socket_that_leaves_the_queue_gives_its_turn_to_the_next(monkeypatch):
    monkeypatch.setattr(gateway, "FIRST_WORD_S", 0.1)
    most = gateway.MOST_OPENING_AT_ONCE
    entered, sent = crowd(gateway.OpeningInTurns, most + 2, leaving=[most])
    assert entered == [*range(most), most + 1]
    assert sent[most + 1] == ["websocket.accept", '{"type": "wait"}', "hello"]


def test_requests_beyond_the_limit_wait():
    entered, _ = crowd(gateway.InTurns, gateway.MOST_REQUESTS_AT_ONCE + 3)
    assert len(entered) == gateway.MOST_REQUESTS_AT_ONCE


def test_answering_a_client_that_has_just_left_is_no_error():
    inbox, heard = [{"type": "websocket.disconnect"}, {"type": "websocket.connect"}], []

    async def receive():
        await asyncio.sleep(0.01)
        return inbox.pop()

    async def send(_message):
        raise Disconnected

    async def application(_scope, receive, send):
        await receive()
        await send({"type": "websocket.send", "text": "hello"})
        heard.append(await receive())

    async_to_sync(gateway.OpeningInTurns(application))({}, receive, send)
    assert heard == [{"type": "websocket.disconnect"}]
