import asyncio

from asgiref.sync import async_to_sync

from dispatch import gateway


def crowd(guard, count):
    """Send `count` clients at once to an application that never finishes opening. Returns who got where."""
    entered, sent = [], []

    async def application(scope, _receive, send):
        entered.append(scope["number"])
        if scope["number"] == 0:
            await send({"type": "websocket.accept"})
        await asyncio.Future()

    async def send(message):
        sent.append(message["type"])

    async def play():
        guarded = guard(application)
        clients = [asyncio.create_task(guarded({"number": n}, None, send)) for n in range(count)]
        await asyncio.wait(clients, timeout=1)

    async_to_sync(play)()
    return entered, sent


def test_sockets_open_a_few_at_a_time_and_those_that_wait_too_long_are_refused(monkeypatch):
    monkeypatch.setattr(gateway, "LONGEST_QUEUE_S", 0.5)
    entered, sent = crowd(gateway.OpeningInTurns, gateway.MOST_OPENING_AT_ONCE + 3)
    # The first opened, and so made room for one more.
    assert entered == list(range(gateway.MOST_OPENING_AT_ONCE + 1))
    assert sent == ["websocket.accept", "websocket.close", "websocket.close"]


def test_requests_beyond_the_limit_wait():
    entered, _ = crowd(gateway.InTurns, gateway.MOST_REQUESTS_AT_ONCE + 3)
    assert len(entered) == gateway.MOST_REQUESTS_AT_ONCE
