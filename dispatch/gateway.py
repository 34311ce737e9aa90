"""What stands between Daphne and Django."""

import asyncio
from contextlib import ExitStack, suppress
from typing import Any

from autobahn.exception import Disconnected
from django.conf import settings

MOST_REQUESTS_AT_ONCE = 16
MOST_OPENING_AT_ONCE = 4
# Pages give up on a socket that has been silent for 15 s.
FIRST_WORD_S, NEXT_WORD_S = 1, 8
# Daphne holds what it sends to the same limit as what it receives, so clients are limited by frame.
LARGEST_MESSAGE_BYTES, LARGEST_FRAME_BYTES = 4 * 2**20, 64 * 2**10


class BehindProxy:
    """With BACKHAUL_HTTPS, take the client's address from the proxy.

    Daphne's own option believes the first address in X-Forwarded-For, which the client can choose. The
    last is the one that our proxy added.
    """

    def __init__(self, application: Any) -> None:
        self.application = application

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        forwarded = dict(scope["headers"]).get(b"x-forwarded-for")
        if settings.BACKHAUL_HTTPS and forwarded:
            scope = scope | {"client": (forwarded.decode("latin1").rpartition(",")[2].strip(), 0)}
        await self.application(scope, receive, send)


class InTurns:
    """Each request has a thread and a database connection, so a crowd waits here instead.

    Daphne has read the whole request by now and buffers the answer, so a slow client holds no place.
    """

    def __init__(self, application: Any) -> None:
        self.application = application
        self._places = asyncio.Semaphore(MOST_REQUESTS_AT_ONCE)

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        async with self._places:
            await self.application(scope, receive, send)


class OpeningInTurns:
    """When a whole fleet reconnects, open a few sockets at a time and ask the others to wait.

    If they gave up and came again, their handshakes would take all the time, and none would ever open.
    """

    def __init__(self, application: Any) -> None:
        self.application = application
        self._places = asyncio.Semaphore(MOST_OPENING_AT_ONCE)

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        socket = _WaitingSocket(await receive(), receive, send)
        with ExitStack() as opening:
            if not await socket.wait_for(self._places):
                return
            opening.callback(self._places.release)

            async def send_and_make_room(message: dict[str, Any]) -> None:
                opening.close()
                await socket.send(message)

            await self.application(scope, socket.receive, send_and_make_room)


class _WaitingSocket:
    """To the application it looks new, though it may have been accepted in order to be told to wait."""

    def __init__(self, connect: dict[str, Any], receive: Any, send: Any) -> None:
        self._unread, self._receive, self._send = [connect], receive, send
        self._is_accepted = False

    async def receive(self) -> dict[str, Any]:
        return self._unread.pop() if self._unread else await self._receive()

    async def send(self, message: dict[str, Any]) -> None:
        if message["type"] == "websocket.accept":
            if self._is_accepted:
                return
            self._is_accepted = True
        # The client has just left. The application hears of that next.
        with suppress(Disconnected):
            await self._send(message)

    async def wait_for(self, places: asyncio.Semaphore) -> bool:
        """Take a place, unless the client leaves first."""
        turn, leaving = asyncio.create_task(places.acquire()), asyncio.create_task(self._until_gone())
        is_staying = False
        try:
            pause_s = FIRST_WORD_S
            while True:
                done, _ = await asyncio.wait([turn, leaving], timeout=pause_s, return_when="FIRST_COMPLETED")
                if done:
                    is_staying = not leaving.done()
                    return is_staying
                await self.send({"type": "websocket.accept"})
                await self.send({"type": "websocket.send", "text": '{"type": "wait"}'})
                pause_s = NEXT_WORD_S
        finally:
            leaving.cancel()
            if not turn.cancel() and not is_staying:
                places.release()

    async def _until_gone(self) -> None:
        """Nobody has been identified yet, so what the client says is dropped."""
        while (await self._receive())["type"] != "websocket.disconnect":
            pass
