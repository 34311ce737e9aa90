from collections.abc import Callable
from typing import Any
from urllib.parse import parse_qs

from channels.db import database_sync_to_async
from django.conf import settings

from dispatch import courier
from dispatch.sockets import GuardedConsumer
from drivers.briefing import Json
from drivers.conversation import Conversation, SignedOut

SIGNED_OUT = 4401


class DriverConsumer(GuardedConsumer):
    conversation: Conversation | None = None

    async def connect(self) -> None:
        session_key = self.scope["session"].session_key if self.scope["user"].is_authenticated else ""
        try:
            conversation = await database_sync_to_async(Conversation)(session_key, self._language())
        except SignedOut:
            await self.close()
            return
        self.conversation = conversation
        # Subscribe before reading, so that no change falls between the two. Channels leaves `groups` for us.
        self.groups = [courier.driver_group(conversation.driver_id)]
        await self.channel_layer.group_add(self.groups[0], self.channel_name)
        await self.accept()
        await self._say(conversation.catch_up)

    async def receive_json(self, content: Json, **_: Any) -> None:
        if self.conversation is None:
            return
        if replies := self.conversation.answer_at_once(content):
            await self._send_all(replies)
        else:
            await self._say(self.conversation.answer, content)

    async def shift_changed(self, _event: Json) -> None:
        if self.conversation:
            await self._say(self.conversation.news)

    async def _say(self, speak: Callable[..., list[Json]], *arguments: Json) -> None:
        try:
            await self._send_all(await database_sync_to_async(speak)(*arguments))
        except SignedOut:
            self.conversation = None
            await self.close(SIGNED_OUT)

    async def _send_all(self, replies: list[Json]) -> None:
        for reply in replies:
            await self.send_json(reply)

    def _language(self) -> str:
        asked = parse_qs(self.scope["query_string"].decode("latin1")).get("language", [""])[0]
        return asked if asked in dict(settings.LANGUAGES) else settings.LANGUAGE_CODE
