"""Settings that can be read, but will not work as the operator expects."""

from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.core.checks import CheckMessage, Error, Warning

SHORTEST_TOKEN = 16
LOOPBACK = {"localhost", "127.0.0.1", "[::1]"}


def check_settings(**_: Any) -> list[CheckMessage]:
    return list(_mistakes())


def _mistakes() -> Iterator[CheckMessage]:
    for host in settings.ALLOWED_HOSTS:
        if "/" in host or ":" in host.rpartition("]")[2]:
            hint = "Give the name alone, such as dispatch.example.com, with no scheme, port or path."
            yield Error(f"{host!r} in BACKHAUL_ALLOWED_HOSTS can never match.", hint, id="backhaul.E001")
    if 0 < len(settings.BACKHAUL_METRICS_TOKEN) < SHORTEST_TOKEN:
        hint = f"Use at least {SHORTEST_TOKEN} random characters, such as `openssl rand -hex 24` prints."
        yield Error("BACKHAUL_METRICS_TOKEN is easy to guess.", hint, id="backhaul.E002")
    if settings.BACKHAUL_HTTPS and settings.DEBUG:
        hint = "Unset BACKHAUL_DEBUG on a server that others can reach."
        yield Error("Debug pages show settings and source to anybody.", hint, id="backhaul.E003")
    if settings.BACKHAUL_HTTPS and set(settings.ALLOWED_HOSTS) <= LOOPBACK:
        hint = "Put the name on the certificate in BACKHAUL_ALLOWED_HOSTS."
        yield Warning("BACKHAUL_HTTPS is on, but only loopback is allowed.", hint, id="backhaul.W001")
