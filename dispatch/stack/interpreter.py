"""Python's own settings, for a process that runs all day."""

import gc
import sys


def tune() -> None:
    """Call this once the code is loaded."""
    # A tap makes twenty queries, and after each it waits this long for a busy thread. The default is 5 ms.
    sys.setswitchinterval(0.001)
    # Reading a day makes many objects and no garbage, and collecting at the default pace was half its cost.
    gc.freeze()
    gc.set_threshold(200_000)
