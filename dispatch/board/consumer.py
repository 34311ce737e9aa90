"""The board's socket. It only sends: a day's numbered events, and heartbeats."""

import asyncio
import logging
from importlib import import_module
from typing import Any

from django.conf import settings
from django.contrib import auth
from django.http import HttpRequest

from dispatch import access, courier, health, threads
from dispatch.board.pulse import Pulse
from dispatch.gateway import LARGEST_MESSAGE_BYTES
from dispatch.models import Day
from dispatch.sockets import GuardedConsumer

logger = logging.getLogger(__name__)

HEARTBEAT_S = 3
# Close codes
FORBIDDEN, NO_SUCH_DAY, BROKEN = 4403, 4404, 4500

# Apart from drivers' threads, because a beat may rebuild the board and a check may wait for the broker.
_reading = threads.DatabaseThreads("boards", 2)
_checking = threads.DatabaseThreads("health", 1)


class BoardConsumer(GuardedConsumer):
    _beating: asyncio.Task[None] | None = None

    async def connect(self) -> None:
        day = await _reading.run(Day.objects.filter(date=self.scope["url_route"]["kwargs"]["on"]).first)
        if day is None or not await _reading.run(self._is_allowed):
            await self.close()
            return
        self.groups = [courier.board_group(day.pk)]
        await self.channel_layer.group_add(self.groups[0], self.channel_name)
        await self.accept()
        self._beating = asyncio.create_task(self._beat_until_closed(Pulse(day)))

    async def __call__(self, *arguments: Any) -> None:
        try:
            await super().__call__(*arguments)
        finally:
            if self._beating:
                self._beating.cancel()

    async def receive_json(self, content: Any, **_: Any) -> None:
        await self.send_error("read_only", "This socket takes no messages.")

    async def board_event(self, event: dict[str, Any]) -> None:
        # The next heartbeat shows the gap that a larger one leaves, and the page takes a snapshot.
        if len(event["text"]) <= LARGEST_MESSAGE_BYTES:
            await self.send(event["text"])

    async def _beat_until_closed(self, pulse: Pulse) -> None:
        try:
            code = await self._beat(pulse)
        except Exception:
            logger.exception("A board's heartbeat failed. The page will reconnect.")
            code = BROKEN
        await self.close(code)

    async def _beat(self, pulse: Pulse) -> int:
        down: list[str] | None = None
        suspected: set[str] = set()
        while await _reading.run(self._is_allowed):
            heartbeat = await _reading.run(pulse.beat, down)
            if heartbeat is None:
                return NO_SUCH_DAY
            await self.send_json(heartbeat)
            parts, _ = await asyncio.gather(_checking.run(health.check), asyncio.sleep(HEARTBEAT_S))
            # A busy worker can miss one ping, so it takes two in a row to raise the alarm.
            failing = {part for part, answers in parts.items() if not answers}
            down, suspected = sorted(failing & suspected), failing
        return FORBIDDEN

    def _is_allowed(self) -> bool:
        """Reads the session and the role afresh, so that signing out or a demotion ends the socket."""
        request = HttpRequest()
        request.session = import_module(settings.SESSION_ENGINE).SessionStore(
            self.scope["session"].session_key
        )
        return access.is_dispatcher(auth.get_user(request))
