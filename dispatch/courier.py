"""Everything that goes to the broker: wake-ups for Celery, and messages for sockets.

The database is the truth, so nothing here has to arrive: the sweeper and the sockets' heartbeats make up
for a loss. A background thread does the sending, after the commit, so that a dead or frozen broker
never holds up a request.
"""

import asyncio
import atexit
import logging
import queue
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, NamedTuple

from channels.layers import get_channel_layer
from django.db import transaction

from dispatch.celery import app

logger = logging.getLogger(__name__)

BACKLOG = 20_000
SEND_TIMEOUT_S = 5
EXIT_WAIT_S = 2


class Wake(NamedTuple):
    task: str
    args: tuple[Any, ...]


class Broadcast(NamedTuple):
    group: str
    message: dict[str, Any]


Parcel = Wake | Broadcast


def wake(task: str, *args: Any) -> None:
    """Ask a worker to run the named task, once the current transaction commits."""
    transaction.on_commit(lambda: _deliver(Wake(task, args)))


def broadcast(group: str, message: dict[str, Any]) -> None:
    """Send a message to a Channels group, once the current transaction commits."""
    transaction.on_commit(lambda: _deliver(Broadcast(group, message)))


def board_group(day_id: int) -> str:
    return f"board.{day_id}"


def driver_group(driver_id: int) -> str:
    return f"driver.{driver_id}"


@contextmanager
def diverted(receiver: Callable[[Parcel], None]) -> Iterator[None]:
    """Hand every parcel to `receiver` in place of the broker, for a day played in one process."""
    global _deliver
    previous, _deliver = _deliver, receiver
    try:
        yield
    finally:
        _deliver = previous


class _Sender:
    def __init__(self) -> None:
        self._parcels: queue.Queue[Parcel] = queue.Queue(BACKLOG)
        self._started = threading.Lock()

    def post(self, parcel: Parcel) -> None:
        if self._started.acquire(blocking=False):
            threading.Thread(target=self._run, name="courier", daemon=True).start()
            atexit.register(self._drain)
        with suppress(queue.Full):
            self._parcels.put_nowait(parcel)

    def _run(self) -> None:
        # One loop for the thread's life, because the channel layer keeps a connection for each loop.
        loop = asyncio.new_event_loop()
        while True:
            parcel = self._parcels.get()
            try:
                if isinstance(parcel, Wake):
                    app.send_task(parcel.task, args=parcel.args, ignore_result=True)
                else:
                    sending = get_channel_layer().group_send(parcel.group, parcel.message)
                    loop.run_until_complete(asyncio.wait_for(sending, SEND_TIMEOUT_S))
            except Exception as error:
                logger.warning("The broker is not taking messages (%r). Nothing saved is lost.", error)
            finally:
                self._parcels.task_done()

    def _drain(self) -> None:
        deadline = time.monotonic() + EXIT_WAIT_S
        while self._parcels.unfinished_tasks and time.monotonic() < deadline:
            time.sleep(0.01)


_deliver: Callable[[Parcel], None] = _Sender().post
