"""What stands between Daphne and Django."""

import asyncio
from typing import Any

from django.conf import settings

MOST_REQUESTS_AT_ONCE = 16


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
