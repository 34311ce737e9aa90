"""The office's side: boards that follow the day, and somebody who keeps changing quantities."""

import asyncio
import json
import random
import time
from contextlib import suppress
from http import HTTPStatus
from typing import Any

from websockets.asyncio.client import ClientConnection, connect
from websockets.exceptions import WebSocketException

from benchmarks.live.browser import Browser

SOLVE_KEY = "feed:solve."
GAP_GRACE_S = 0.6


class Board:
    """Takes a snapshot, applies numbered events, and takes another when a gap stays open."""

    def __init__(self, browser: Browser, on: str) -> None:
        self._browser, self._on = browser, on
        self._socket: ClientConnection | None = None
        self._early: dict[int, dict[str, Any]] = {}
        self._newest = 0
        self._mending: asyncio.Task[None] | None = None
        self.number, self.snapshots = -1, 0
        self.items: dict[str, Any] = {}
        # When each solve's decision first showed.
        self.shown_at: dict[int, float] = {}

    async def stay_connected(self) -> None:
        while True:
            with suppress(WebSocketException, OSError):
                async with connect(**self._browser.socket(f"/ws/board/{self._on}/")) as self._socket:
                    async for text in self._socket:
                        self._hear(json.loads(text))
            await asyncio.sleep(0.5)

    def lose_signal(self) -> None:
        if self._socket:
            self._socket.transport.abort()

    def _hear(self, message: dict[str, Any]) -> None:
        if message["type"] == "event":
            self._early[message["number"]] = message
        self._newest = max(self._newest, message.get("number", 0))
        self._catch_up()

    def _catch_up(self) -> None:
        while self.number >= 0 and (event := self._early.pop(self.number + 1, None)):
            self.number += 1
            self._show(event["set"])
            for key in event["removed"]:
                self.items.pop(key, None)
        if self.number < self._newest and self._mending is None:
            self._mending = asyncio.create_task(self._mend(self._newest))

    async def _mend(self, awaited: int) -> None:
        await asyncio.sleep(GAP_GRACE_S)
        if self.number < awaited:
            # If this fails the gap stays open, and so it is tried again.
            with suppress(OSError):
                await self._take_snapshot()
        self._mending = None
        self._catch_up()

    async def _take_snapshot(self) -> None:
        status, text = await asyncio.to_thread(self._browser.ask, f"/board/{self._on}/snapshot/")
        if status == HTTPStatus.OK:
            snapshot = json.loads(text)
            self.number, self.items, self.snapshots = snapshot["number"], {}, self.snapshots + 1
            self._show(snapshot["items"])

    def _show(self, items: dict[str, Any]) -> None:
        self.items.update(items)
        for key in items:
            if key.startswith(SOLVE_KEY):
                self.shown_at.setdefault(int(key.removeprefix(SOLVE_KEY)), time.monotonic())


class Clerk:
    """Raises or cuts a demand or an order by 3 to 25 tonnes, through its form in admin."""

    def __init__(self, browser: Browser, forms: list[str], seed: int) -> None:
        self._browser, self._forms, self._random = browser, forms, random.Random(seed)
        self.saved_at: list[float] = []
        self.saving_ms: list[float] = []
        self.refused = 0

    def edit(self) -> None:
        path = self._random.choice(self._forms)
        form = self._browser.open_form(path)
        tonnes, step = float(form["kg"]), self._random.randint(3, 25)
        form["kg"] = f"{tonnes + (self._random.choice([-step, step]) if tonnes > step else step):.3f}"
        began = time.monotonic()
        if self._browser.save(path, form):
            self.saved_at.append(began)
            self.saving_ms.append(1000 * (time.monotonic() - began))
        else:
            self.refused += 1
