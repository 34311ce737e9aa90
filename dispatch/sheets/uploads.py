"""Files kept between their preview and their import. Only the person who sent one can get it back."""

import time
from contextlib import suppress
from pathlib import Path
from uuid import UUID, uuid4

from django.conf import settings
from django.contrib.auth.models import User

KEPT_FOR_S = 24 * 60 * 60
KEPT_PER_USER = 10


def keep(user: User, content: bytes) -> UUID:
    token = uuid4()
    _folder().mkdir(mode=0o700, parents=True, exist_ok=True)
    _path(user, token).write_bytes(content)
    # Another request may be tidying up too.
    with suppress(FileNotFoundError):
        own = sorted(_folder().glob(f"{user.pk}-*"), key=lambda path: path.stat().st_mtime_ns)
        old = [path for path in _folder().iterdir() if _has_expired(path)]
        for path in {*own[:-KEPT_PER_USER], *old} - {_path(user, token)}:
            path.unlink()
    return token


def fetch(user: User, token: UUID) -> bytes | None:
    path = _path(user, token)
    try:
        return None if _has_expired(path) else path.read_bytes()
    except FileNotFoundError:
        return None


def discard(user: User, token: UUID) -> None:
    _path(user, token).unlink(missing_ok=True)


def _has_expired(path: Path) -> bool:
    return path.stat().st_mtime < time.time() - KEPT_FOR_S


def _folder() -> Path:
    return Path(settings.BACKHAUL_DATA_DIR) / "uploads"


def _path(user: User, token: UUID) -> Path:
    return _folder() / f"{user.pk}-{token}"
