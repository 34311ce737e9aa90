from collections.abc import Awaitable
from typing import Any
from urllib.parse import parse_qs

from django.conf import settings

from dispatch import courier, threads
from dispatch.sockets import GuardedConsumer
from drivers import census, tracking
from drivers.briefing import Json
from drivers.conversation import Conversation, SignedOut

SIGNED_OUT = 4401

# Behind other work it would go stale, and then every heartbeat would join that queue too.
_taking_census = threads.DatabaseThreads("census", 1)


class DriverConsumer(GuardedConsumer):
    conversation: Conversation | None = None

    async def connect(self) -> None:
        session_key = self.scope["session"].session_key if self.scope["user"].is_authenticated else ""
        try:
            conversation = await threads.routine.run(Conversation, session_key, self._language())
            # Subscribe before reading, so that no change falls between the two.
            self.groups = [courier.driver_group(conversation.driver_id)]
            await self.channel_layer.group_add(self.groups[0], self.channel_name)
            greeting = await threads.routine.run(conversation.catch_up)
        except SignedOut:
            await self.close()
            return
        self.conversation = conversation
        await self.accept()
        await self._send_all(greeting)

    async def receive_json(self, content: Json, **_: Any) -> None:
        if self.conversation is None:
            return
        if content.get("type") in ("ping", "position") and not census.fresh():
            await _taking_census.run(census.current)
        if (replies := self.conversation.answer_at_once(content)) is not None:
            await self._send_all(replies)
        else:
            pool = threads.urgent if content.get("type") == "report" else threads.routine
            await self._say(pool.run(self.conversation.answer, content))
        tracking.store_soon()

    async def shift_changed(self, event: Json) -> None:
        if self.conversation and not self.conversation.screen.has_seen(event.get("version")):
            await self._say(threads.routine.run(self.conversation.news))

    async def _say(self, replies: Awaitable[list[Json]]) -> None:
        try:
            await self._send_all(await replies)
        except SignedOut:
            self.conversation = None
            await self.close(SIGNED_OUT)

    async def _send_all(self, replies: list[Json]) -> None:
        for reply in replies:
            await self.send_json(reply)

    def _language(self) -> str:
        asked = parse_qs(self.scope["query_string"].decode("latin1")).get("language", [""])[0]
        return asked if asked in dict(settings.LANGUAGES) else settings.LANGUAGE_CODE
