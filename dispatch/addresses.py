"""Where the database and the broker are. Errors never repeat a URL, because it may hold a password."""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured
from psycopg import ProgrammingError
from psycopg.conninfo import conninfo_to_dict

LOCK_WAIT_S = 20
_POSTGRES_DEFAULTS = {
    "connect_timeout": 5,
    # Notice within half a minute that the server has gone without closing the connection.
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    # A process that hangs while it holds the lock must not stop all the others for good.
    "options": f"-c lock_timeout={LOCK_WAIT_S}s -c idle_in_transaction_session_timeout=120s",
}


def database(url: str, data_dir: Path) -> dict[str, Any]:
    return _postgres(url) if url else _sqlite(data_dir / "backhaul.sqlite3")


def _sqlite(path: Path) -> dict[str, Any]:
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": path,
        "OPTIONS": {
            # A deferred transaction that turns into a write fails at once, whatever the time-out.
            "transaction_mode": "IMMEDIATE",
            "timeout": LOCK_WAIT_S,
            "init_command": "PRAGMA journal_mode=WAL",
        },
    }


def _postgres(url: str) -> dict[str, Any]:
    try:
        parts = conninfo_to_dict(url) if url.startswith(("postgres://", "postgresql://")) else {}
    except ProgrammingError:
        parts = {}
    if not parts.get("dbname") or not str(parts.get("port", 0)).replace(",", "").isdigit():
        raise ImproperlyConfigured(
            "DATABASE_URL must look like postgresql://user:password@host:5432/name, with any special "
            "characters percent-encoded. Leave it unset for SQLite."
        )
    named = {key.upper(): parts.pop(key, "") for key in ("user", "password", "host", "port")}
    return {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": parts.pop("dbname"),
        **named,
        "OPTIONS": _POSTGRES_DEFAULTS | parts,
    }


def redis_url(url: str, embedded_socket: Path) -> str:
    if url and not _is_redis(url):
        raise ImproperlyConfigured(
            "REDIS_URL must look like redis://:password@host:6379/0 (rediss:// for TLS), with any special "
            "characters percent-encoded. Leave it unset for the embedded broker."
        )
    return url or f"unix://{embedded_socket}"


def _is_redis(url: str) -> bool:
    try:
        parts = urlsplit(url)
        has_server = bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
    return parts.scheme in {"redis", "rediss"} and has_server and (parts.path.strip("/") or "0").isdigit()


def for_celery(url: str) -> str:
    """Celery has its own name for a socket, and checks no certificate unless it is told to."""
    if url.startswith("rediss://") and "ssl_cert_reqs" not in url:
        return f"{url}{'&' if '?' in url else '?'}ssl_cert_reqs=required"
    return url.replace("unix://", "redis+socket://", 1)
