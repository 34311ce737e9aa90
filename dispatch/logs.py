"""Keep secrets and endless repeats out of the log."""

import logging
import re
import time
from collections.abc import Iterable

HIDDEN = "***"
# Hiding a very short password would mangle ordinary words, and so give it away.
SHORTEST_SECRET = 8
REPEAT_AFTER_S = 30
_SECRET_AFTER = re.compile(r"(://[^/\s:@]*:)[^\s@]+(?=@)|(/demo/\w+/|\bBearer |\bToken )[\w-]{16,}")


class Redacting(logging.Formatter):
    """Works on the finished text, so that it also covers tracebacks and other libraries' messages."""

    def __init__(self, secrets: Iterable[str]) -> None:
        super().__init__("{asctime} {levelname} {name}: {message}", style="{")
        self._secrets = [secret for secret in secrets if len(secret) >= SHORTEST_SECRET]

    def format(self, record: logging.LogRecord) -> str:
        text = super().format(record)
        for secret in self._secrets:
            text = text.replace(secret, HIDDEN)
        return _SECRET_AFTER.sub(lambda found: (found[1] or found[2]) + HIDDEN, text)


class Occasionally(logging.Filter):
    """For loggers that would say the same thing all through an outage."""

    def __init__(self) -> None:
        super().__init__()
        self._quiet_until: dict[tuple[str, int], float] = {}

    def filter(self, record: logging.LogRecord) -> bool:
        place, now = (record.pathname, record.lineno), time.monotonic()
        if now < self._quiet_until.get(place, now):
            return False
        self._quiet_until[place] = now + REPEAT_AFTER_S
        return True
