"""The files in a data directory. Settings import this, so it imports nothing of the project."""

import fcntl
import hashlib
import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.core.management import CommandError

# The kernel's limit is 108 bytes on Linux and 104 on macOS.
LONGEST_SOCKET_PATH = 100


def secret_file(data_dir: Path) -> Path:
    return data_dir / "secret"


def broker_socket(data_dir: Path) -> Path:
    path = data_dir / "valkey.sock"
    if len(os.fsencode(path)) <= LONGEST_SOCKET_PATH:
        return path
    digest = hashlib.sha256(os.fsencode(data_dir)).hexdigest()[:16]
    return Path(tempfile.gettempdir()) / f"backhaul-{digest}" / path.name


def write_private(path: Path, text: str) -> None:
    path.touch(mode=0o600)
    path.write_text(text + "\n")


def ensure_secret(data_dir: Path) -> None:
    if not secret_file(data_dir).exists():
        write_private(secret_file(data_dir), secrets.token_urlsafe(50))


@contextmanager
def occupied(data_dir: Path) -> Iterator[None]:
    """Create the directory, and keep a second stack out of it."""
    try:
        for folder in (data_dir, broker_socket(data_dir).parent):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock = (data_dir / "lock").open("w")
    except OSError as error:
        raise CommandError(f"Cannot write to {data_dir} ({error.strerror}). Set BACKHAUL_DATA_DIR.") from None
    with lock:
        socket_dir = broker_socket(data_dir).parent
        if socket_dir != data_dir and socket_dir.stat().st_uid != os.getuid():
            raise CommandError(f"{socket_dir} belongs to another user. Choose a shorter BACKHAUL_DATA_DIR.")
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise CommandError(f"Backhaul is already running on {data_dir}.") from None
        yield
