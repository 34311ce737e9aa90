"""Threads in which sockets use the database.

Channels has one such thread for a whole process, and reconnects to the database for every call. Here a
driver's report has threads of its own, so it never queues behind a crowd that is reconnecting.
"""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar

from django.db import Error as DatabaseError
from django.db import connection

Result = TypeVar("Result")


class DatabaseThreads:
    def __init__(self, name: str, count: int) -> None:
        self._pool = ThreadPoolExecutor(count, name)

    async def run(self, work: Callable[..., Result], *arguments: Any) -> Result:
        return await asyncio.wrap_future(self._pool.submit(_keeping_connection, work, *arguments))


def _keeping_connection(work: Callable[..., Result], *arguments: Any) -> Result:
    try:
        return work(*arguments)
    except DatabaseError:
        connection.close()
        raise


# Few, because Python runs one at a time. A second is for while the first waits for the database.
urgent = DatabaseThreads("urgent", 2)
routine = DatabaseThreads("routine", 2)
