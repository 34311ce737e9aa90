"""What stands between Daphne and Django."""

import asyncio
from contextlib import ExitStack
from typing import Any

from django.conf import settings

MOST_REQUESTS_AT_ONCE = 16
MOST_OPENING_AT_ONCE = 4
# A phone gives up after 15 s.
LONGEST_QUEUE_S = 12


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
    """When a whole fleet reconnects, open a few sockets at a time and turn away those that wait too long.

    Otherwise every socket takes longer than its phone will wait, and none ever opens.
    """

    def __init__(self, application: Any) -> None:
        self.application = application
        self._places = asyncio.Semaphore(MOST_OPENING_AT_ONCE)

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        try:
            await asyncio.wait_for(self._places.acquire(), LONGEST_QUEUE_S)
        except TimeoutError:
            await send({"type": "websocket.close"})
            return
        with ExitStack() as opening:
            opening.callback(self._places.release)

            async def send_and_make_room(message: dict[str, Any]) -> None:
                opening.close()
                await send(message)

            await self.application(scope, receive, send_and_make_room)
