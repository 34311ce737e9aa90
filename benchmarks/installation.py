"""A throwaway Backhaul for a benchmark: the default settings, and never the caller's own data."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from benchmarks.live.servers import free_port

MANAGE = [sys.executable, str(Path(__file__).parents[1] / "manage.py")]


@contextmanager
def scratch_settings(**variables: str) -> Iterator[None]:
    """Enter this before Django is set up."""
    for name in [name for name in os.environ if name.startswith(("BACKHAUL_", "DATABASE_URL", "REDIS_URL"))]:
        del os.environ[name]
    with tempfile.TemporaryDirectory(prefix="backhaul-") as folder:
        os.environ.update(
            BACKHAUL_DATA_DIR=folder,
            BACKHAUL_SECRET_KEY=os.urandom(32).hex(),
            DJANGO_SETTINGS_MODULE="dispatch.settings",
            **variables,
        )
        yield


@contextmanager
def serving(**variables: str) -> Iterator[int]:
    """Run `serve` on loopback, and give its port."""
    port = free_port()
    command = [*MANAGE, "serve", "--port", str(port)]
    with subprocess.Popen(command, env=os.environ | variables, stdout=subprocess.PIPE, text=True) as serve:
        try:
            if not any("is running at" in line for line in serve.stdout or ()):
                sys.exit("The stack did not start.")
            yield port
        finally:
            serve.terminate()
