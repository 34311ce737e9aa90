"""Positions are most of what phones send, so a process stores those of each second together."""

import asyncio
import logging

from django.db import Error as DatabaseError

from dispatch import threads
from drivers import positions

logger = logging.getLogger(__name__)

STORE_EVERY_S = 1

_storing: asyncio.Task[None] | None = None


def store_soon() -> None:
    global _storing
    if positions.are_waiting() and (_storing is None or _storing.done()):
        _storing = asyncio.create_task(_store())


async def _store() -> None:
    while positions.are_waiting():
        try:
            await threads.routine.run(positions.store_waiting)
        except DatabaseError as error:
            logger.warning("Some positions were not stored (%r). Phones will send new ones.", error)
        await asyncio.sleep(STORE_EVERY_S)
