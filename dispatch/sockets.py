"""What every websocket has to pass."""

import json
import logging
import time
from typing import Any
from urllib.parse import urlsplit

from channels.auth import AuthMiddleware, get_user
from channels.consumer import get_handler_name
from channels.generic.websocket import AsyncJsonWebsocketConsumer
from channels.security.websocket import WebsocketDenier
from django.conf import settings
from django.db import OperationalError
from django.http.request import split_domain_port, validate_host

from dispatch import metrics, threads
from dispatch.layer import RedisLayer

logger = logging.getLogger(__name__)

# Close codes
TOO_FAST, TRY_LATER = 4429, 4503


class GuardedConsumer(AsyncJsonWebsocketConsumer):
    """Hands `receive_json` only JSON objects of a modest size, at a modest rate."""

    largest_message_bytes = 16 * 1024
    # The burst leaves room for a phone that comes back online with a day's taps.
    burst_messages = 200
    messages_per_s = 10.0

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._allowance = float(self.burst_messages)
        self._counted_at = time.monotonic()
        self._cut_off = False

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        try:
            with metrics.open_sockets.labels(type(self).__name__).track_inprogress():
                await super().__call__(scope, receive, send)
        finally:
            await self._leave_layer()

    async def dispatch(self, message: dict[str, Any]) -> None:
        """Unlike Channels', with no trip to its database thread for each message: see `threads`."""
        try:
            await getattr(self, get_handler_name(message))(message)
        except OperationalError as error:
            logger.warning("Closing a socket, because the database does not answer (%r).", error)
            self._cut_off = True
            await self.close(TRY_LATER)

    async def _leave_layer(self) -> None:
        """Channels does this only for a socket that ends without an error."""
        if isinstance(self.channel_layer, RedisLayer):
            for group in self.groups:
                await self.channel_layer.group_discard(group, self.channel_name)
            self.channel_layer.forget(self.channel_name)

    async def receive(self, text_data: str | None = None, bytes_data: bytes | None = None, **_: Any) -> None:
        if self._cut_off:
            return
        if not self._within_rate():
            # Closing, unlike dropping one message, keeps a phone's taps in order: it sends them again.
            self._cut_off = True
            await self.send_error("too_fast", f"Send at most {self.messages_per_s:g} messages a second.")
            await self.close(TOO_FAST)
        elif text_data and len(text_data.encode()) > self.largest_message_bytes:
            await self.send_error("too_large", f"A message may have {self.largest_message_bytes:,} bytes.")
        elif (content := _object_in(text_data)) is None:
            await self.send_error("malformed", "A message must be one JSON object, sent as plain text.")
        else:
            with metrics.answer_seconds.labels(type(self).__name__).time():
                await self.receive_json(content)

    async def send_error(self, code: str, message: str) -> None:
        await self.send_json({"type": "error", "code": code, "message": message})

    def _within_rate(self) -> bool:
        now = time.monotonic()
        earned = (now - self._counted_at) * self.messages_per_s
        self._allowance = min(self.burst_messages, self._allowance + earned) - 1
        self._counted_at = now
        return self._allowance >= 0


def _object_in(text: str | None) -> dict[str, Any] | None:
    try:
        content = json.loads(text or "")
        # Python reads NaN, infinity and half a surrogate pair, but no database would store them.
        json.dumps(content, allow_nan=False, ensure_ascii=False).encode()
    except (ValueError, RecursionError):
        return None
    return content if isinstance(content, dict) else None


class SignedIn(AuthMiddleware):
    """Channels' own, on a thread that keeps its database connection."""

    async def resolve_scope(self, scope: dict[str, Any]) -> None:
        scope["user"] = await threads.routine.run(get_user.func, scope)


class SameOrigin:
    """Refuse a socket unless one of our own pages opened it.

    Channels' validator accepts any port of an allowed host, and cookies are shared between ports.
    """

    def __init__(self, application: Any) -> None:
        self.application = application

    async def __call__(self, scope: dict[str, Any], receive: Any, send: Any) -> None:
        application = self.application if _is_same_origin(dict(scope["headers"])) else WebsocketDenier()
        await application(scope, receive, send)


def _is_same_origin(headers: dict[bytes, bytes]) -> bool:
    host = headers.get(b"host", b"").decode("latin1").lower()
    try:
        origin = urlsplit(headers.get(b"origin", b"").decode("latin1").lower())
    except ValueError:
        return False
    return origin.netloc == host and validate_host(split_domain_port(host)[0], settings.ALLOWED_HOSTS)
