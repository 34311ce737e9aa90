"""Python's own settings, for a process that runs all day."""

import gc
import sys


def tune() -> None:
    """Call this once the code is loaded."""
    # A tap makes a dozen queries, and after each it waits this long for a busy thread. The default is 5 ms.
    sys.setswitchinterval(0.001)
    # Reading a day makes many objects and no garbage. With thousands of sockets even a collection of young
    # objects stops the process for a tenth of a second, so wait until there is real garbage.
    gc.freeze()
    gc.set_threshold(200_000)
