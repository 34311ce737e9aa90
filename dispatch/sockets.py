"""What every websocket has to pass."""

from typing import Any
from urllib.parse import urlsplit

from channels.security.websocket import WebsocketDenier
from django.conf import settings
from django.http.request import split_domain_port, validate_host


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
