"""A Channels layer that a dead or frozen broker cannot hold up.

With channels-redis, opening and closing a socket each wait for Redis. Here a process has one subscription,
kept up in the background, and joining a group is local. So phones can still connect and report, and the
board can still say what is wrong. A message sent while the subscription is down is lost, which the
sockets' heartbeats make up for.
"""

import asyncio
import json
import logging
from collections import defaultdict
from contextlib import suppress
from typing import Any
from uuid import uuid4
from weakref import WeakKeyDictionary

from channels.layers import BaseChannelLayer
from redis.asyncio import Redis
from redis.exceptions import RedisError

logger = logging.getLogger(__name__)

RETRY_S = 0.5
# A quiet subscription is pinged this often, and given up when a ping goes unanswered for as long.
PING_S = 5
INBOX_SIZE = 1000

Message = dict[str, Any]


class RedisLayer(BaseChannelLayer):
    extensions = ["groups"]

    def __init__(self, url: str) -> None:
        super().__init__()
        self._url = url
        # Redis shares its pub/sub names between its numbered databases.
        self._prefix = f"backhaul.{self._connect().get_connection_kwargs().get('db', 0)}:"
        self._senders: WeakKeyDictionary[asyncio.AbstractEventLoop, Redis] = WeakKeyDictionary()
        self._inboxes: dict[str, asyncio.Queue[bytes]] = {}
        self._groups: defaultdict[str, set[str]] = defaultdict(set)
        self._listening: asyncio.Task[None] | None = None

    async def new_channel(self) -> str:
        if self._listening is None or self._listening.done():
            tried = asyncio.Event()
            self._listening = asyncio.create_task(self._listen(tried))
            with suppress(TimeoutError):
                await asyncio.wait_for(tried.wait(), RETRY_S)
        channel = f"socket.{uuid4().hex}"
        self._inboxes[channel] = asyncio.Queue(INBOX_SIZE)
        return channel

    async def receive(self, channel: str) -> Message:
        return json.loads(await self._inboxes[channel].get())

    def forget(self, channel: str) -> None:
        self._inboxes.pop(channel, None)

    async def group_add(self, group: str, channel: str) -> None:
        self._groups[group].add(channel)

    async def group_discard(self, group: str, channel: str) -> None:
        self._groups[group].discard(channel)
        if not self._groups[group]:
            del self._groups[group]

    async def group_send(self, group: str, message: Message) -> None:
        loop = asyncio.get_running_loop()
        if loop not in self._senders:
            self._senders[loop] = self._connect()
        await self._senders[loop].publish(self._prefix + group, json.dumps(message))

    async def send(self, channel: str, message: Message) -> None:
        await self.group_send(channel, message)

    def _connect(self) -> Redis:
        return Redis.from_url(self._url, socket_connect_timeout=PING_S, socket_timeout=PING_S, protocol=2)

    async def _listen(self, tried: asyncio.Event) -> None:
        while True:
            try:
                async with self._connect() as redis:
                    await self._relay(redis, tried)
            except (RedisError, OSError) as error:
                logger.warning("Live updates wait for the broker (%r). Nothing saved is lost.", error)
            tried.set()
            await asyncio.sleep(RETRY_S)

    async def _relay(self, redis: Redis, subscribed: asyncio.Event) -> None:
        async with redis.pubsub() as subscription:
            await subscription.psubscribe(f"{self._prefix}*")
            pinged = False
            while (news := await subscription.get_message(timeout=PING_S)) or not pinged:
                subscribed.set()
                if pinged := news is None:
                    await subscription.ping()
                elif news["type"] == "pmessage":
                    self._hand_out(news["channel"].decode().removeprefix(self._prefix), news["data"])

    def _hand_out(self, name: str, data: bytes) -> None:
        for channel in self._groups.get(name, (name,)):
            with suppress(KeyError, asyncio.QueueFull):
                self._inboxes[channel].put_nowait(data)
