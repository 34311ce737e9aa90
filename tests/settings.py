"""The product's settings, on a scratch data directory that a real stack can share with the tests.

With TEST_DATABASE=postgresql, the tests run on a PostgreSQL server of their own.
"""

import atexit
import os
import shutil
import tempfile
from datetime import UTC, datetime

from benchmarks.live.servers import Postgres

for name in [
    name for name in os.environ if name.startswith("BACKHAUL_") or name in {"DATABASE_URL", "REDIS_URL"}
]:
    del os.environ[name]
_data_dir = tempfile.mkdtemp(prefix="backhaul-test-")
atexit.register(shutil.rmtree, _data_dir, ignore_errors=True)
# A zone where it is mid-morning now, so that tests on the real clock never meet midnight.
_hours_behind = (datetime.now(UTC).hour - 9 + 12) % 24 - 12
os.environ.update(
    BACKHAUL_DATA_DIR=_data_dir,
    BACKHAUL_SECRET_KEY="for tests only " * 4,
    BACKHAUL_TIME_ZONE=f"Etc/GMT{_hours_behind:+}",
    BACKHAUL_MORNING_PLAN_AT="off",
    BACKHAUL_SOLVE_SECONDS="0.2",
    BACKHAUL_TILE_URL="",
)

if os.environ.get("TEST_DATABASE") == "postgresql":
    postgres = Postgres(durable=False).__enter__()
    atexit.register(postgres.__exit__)
    os.environ["DATABASE_URL"] = postgres.url()

from dispatch.settings import *  # noqa: E402, F403
from dispatch.settings import DATABASES  # noqa: E402

DATABASES["default"]["TEST"] = {"NAME": DATABASES["default"]["NAME"]}

# Or every test client would begin by listing all the static files.
WHITENOISE_AUTOREFRESH = True
