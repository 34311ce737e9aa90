"""A driver's phone, speaking to the server as the driver's page does."""

import asyncio
import json
import random
import time
from collections.abc import Coroutine
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any
from uuid import uuid4

from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import WebSocketException

from benchmarks.live.browser import Browser
from dispatch import clock

Json = dict[str, Any]

# As in the page
ANSWER_S, FIRST_RETRY_S, LONGEST_RETRY_S = 15, 1, 15
# How long a driver takes to acknowledge a new route.
NOTICING_S = (2, 20)


@dataclass
class Taps:
    """What all the phones together have sent, and how long each answer took."""

    accepted: set[str] = field(default_factory=set)
    refused: list[str] = field(default_factory=list)
    answer_ms: list[float] = field(default_factory=list)
    arrival_ms: list[float] = field(default_factory=list)
    drops: int = 0


class Phone:
    def __init__(self, browser: Browser, taps: Taps) -> None:
        self._browser, self._taps = browser, taps
        self._socket: ClientConnection | None = None
        self._noticed = 0
        self._errands: set[asyncio.Task[None]] = set()
        self.day: Json = {}
        self.is_online = self._was_greeted = False
        # Each message with the time it was first sent.
        self.outbox: list[tuple[Json, float]] = []

    async def stay_connected(self) -> None:
        retry_s = FIRST_RETRY_S
        while True:
            with suppress(WebSocketException, OSError):
                async with connect(
                    **self._browser.socket("/ws/driver/"), open_timeout=ANSWER_S
                ) as self._socket:
                    async for text in self._socket:
                        retry_s = FIRST_RETRY_S
                        await self._hear(json.loads(text))
            # A refused socket does not say why, so the page asks whether it is still signed in.
            if not self._was_greeted:
                self._start(self._browser.glance("/driver/session/"))
            self.is_online, self._was_greeted, self._socket = False, False, None
            self._taps.drops += 1
            await asyncio.sleep(retry_s * random.random())
            retry_s = min(2 * retry_s, LONGEST_RETRY_S)

    def lose_signal(self) -> None:
        self.is_online = False
        if self._socket:
            self._socket.transport.abort()

    async def ping(self) -> None:
        await self._send({"type": "ping"})

    async def send_position(self) -> None:
        place = {"lat": 16 + random.random(), "lon": 102 + random.random(), "accuracy_m": 10}
        await self._send({"type": "position", "at": _now_ms(), **place})

    @property
    def can_tap(self) -> bool:
        return bool(not self.outbox and self.day["shift"] and self.day["shift"]["stops"])

    async def tap(self, if_due_by_ms: float = float("inf")) -> None:
        """Press the button that the page would be showing."""
        if not self.can_tap:
            return
        shift = self.day["shift"]
        stop = shift["stops"][0]
        if shift["phase"] == "driving":
            due, tap = "arrive", {"kind": "arrived"}
        elif stop["site"] != shift["site"]:
            due, tap = "leave", {"kind": "leave"}
        else:
            due, tap = "finish", {"kind": "done", "kg": stop["kg"]}
        if stop[due]["ms"] <= if_due_by_ms:
            await self._queue({"type": "report", "stop": stop["id"], "at": _now_ms(), **tap})

    async def _hear(self, message: Json) -> None:
        if message["type"] == "day":
            self.day, was_online, self.is_online = message, self.is_online, True
            self._was_greeted = True
            if not was_online and self.outbox:
                await self._send(self.outbox[0][0])
        elif message["type"] == "receipt" and self.outbox and message["uid"] == self.outbox[0][0]["uid"]:
            self._note(message, *self.outbox.pop(0))
        shift = self.day.get("shift")
        if shift and shift["briefing"] > max(shift["acknowledged"], self._noticed):
            self._noticed = shift["briefing"]
            self._start(self._acknowledge(shift["briefing"]))

    async def _acknowledge(self, briefing: int) -> None:
        await asyncio.sleep(random.uniform(*NOTICING_S) / clock.speed())
        while self.outbox:
            await asyncio.sleep(0.1)
        if briefing == self._noticed:
            await self._queue({"type": "acknowledge"})

    def _start(self, errand: Coroutine[Any, Any, None]) -> None:
        self._errands.add(task := asyncio.create_task(errand))
        task.add_done_callback(self._errands.discard)

    def _note(self, receipt: Json, sent: Json, sent_at: float) -> None:
        """The server sends the new route ahead of the receipt, so the phone has both by now."""
        took_ms = 1000 * (time.monotonic() - sent_at)
        if not receipt["ok"]:
            self._taps.refused.append(receipt["message"])
        elif sent["type"] == "report":
            self._taps.accepted.add(sent["uid"])
            self._taps.answer_ms.append(took_ms)
            if sent["kind"] == "arrived":
                self._taps.arrival_ms.append(took_ms)

    async def _queue(self, message: Json) -> None:
        shift = self.day["shift"]
        message |= {"uid": str(uuid4()), "shift": shift["id"], "briefing": shift["briefing"]}
        self.outbox.append((message, time.monotonic()))
        await self._send(message)

    async def _send(self, message: Json) -> None:
        if self._socket and self.is_online:
            with suppress(WebSocketException):
                await self._socket.send(json.dumps(message | {"sent_at": _now_ms()}))


def _now_ms() -> int:
    return round(time.time() * 1000)
