"""Let a long search give way to drivers' taps, on a machine that has too few cores for both."""

import os
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from django.db import connection

Result = TypeVar("Result")

NICENESS = 17
# Outside a control group, Linux shares time between sessions first, and each has a niceness of its own.
SESSION_NICENESS = Path("/proc/self/autogroup")


def giving_way(work: Callable[[], Result]) -> Result:
    """Do the work at a low priority. Only on Linux can that be had for less than the life of a process."""
    if sys.platform != "linux":
        return work()
    _set_session_niceness(NICENESS)
    try:
        # A thread passes its niceness to those that it starts, and may never lower it again.
        with ThreadPoolExecutor(1, "giving-way", os.nice, (NICENESS,)) as thread:
            outcome = thread.submit(work)
            thread.submit(lambda: connection.close())
        return outcome.result()
    finally:
        _set_session_niceness(0)


def _set_session_niceness(niceness: int) -> None:
    """Only if the session is this process's own, and not a terminal's."""
    if os.getsid(0) == os.getpid():
        with suppress(OSError):
            SESSION_NICENESS.write_text(str(niceness))
