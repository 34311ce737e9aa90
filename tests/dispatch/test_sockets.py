import asyncio

import pytest
from asgiref.sync import async_to_sync
from channels.testing import WebsocketCommunicator

from dispatch.sockets import TOO_FAST, GuardedConsumer

pytestmark = pytest.mark.django_db(transaction=True)


class Echo(GuardedConsumer):
    channel_layer_alias = "none"
    burst_messages = 3
    messages_per_s = 0.001

    async def receive_json(self, content, **_):
        await self.send_json({"echo": content})


async def opened(consumer=Echo):
    socket = WebsocketCommunicator(consumer.as_asgi(), "/")
    await socket.connect(10)
    return socket


async def reply_to(socket, frame):
    await socket.send_input(
        {"type": "websocket.receive", "bytes" if isinstance(frame, bytes) else "text": frame}
    )
    return await socket.receive_json_from(10)


@pytest.mark.parametrize(
    ("frame", "code"),
    [
        *((frame, "malformed") for frame in ["", "{", "[1]", "null", b"{}", '{"kg": NaN}', '{"kg": 1e999}']),
        pytest.param('{"note": "\\ud800"}', "malformed", id="half a pair"),
        pytest.param("[" * 16_000, "malformed", id="deep"),
        pytest.param('{"note": "%s"}' % ("ก" * 6000), "too_large", id="long"),
    ],
)
def test_a_bad_message_gets_an_error_and_the_socket_goes_on(frame, code):
    async def talk():
        socket = await opened()
        return await reply_to(socket, frame), await reply_to(socket, '{"kg": 1}')

    error, echo = async_to_sync(talk)()
    assert (error["type"], error["code"]) == ("error", code)
    assert echo == {"echo": {"kg": 1}}


def test_a_client_that_sends_too_fast_is_told_and_cut_off():
    async def talk():
        socket = await opened()
        replies = [await reply_to(socket, "{}") for _ in range(4)]
        await socket.send_to("{}")
        return replies, await socket.receive_output(10), await socket.receive_nothing()

    replies, closing, is_silent = async_to_sync(talk)()
    assert [reply.get("code") for reply in replies] == [None, None, None, "too_fast"]
    assert closing["code"] == TOO_FAST
    assert is_silent


def test_the_allowance_comes_back_with_time():
    class Brisk(Echo):
        messages_per_s = 100

    async def talk():
        socket = await opened(Brisk)
        for _ in range(6):
            assert await reply_to(socket, "{}") == {"echo": {}}
            await asyncio.sleep(0.02)

    async_to_sync(talk)()
