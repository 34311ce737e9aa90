"""Keep some processes running until told to stop."""

import ctypes
import logging
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

logger = logging.getLogger(__name__)

POLL_S = 0.1
STOP_WAIT_S = 8
# A child that dies within STEADY_S of starting waits twice as long each time, up to LONGEST_PAUSE_S.
FIRST_PAUSE_S, LONGEST_PAUSE_S, STEADY_S = 0.25, 8, 10
PR_SET_PDEATHSIG = 1
# Daphne imports from its working directory first, where a file could stand in for one of our modules.
WORKING_DIR = Path(__file__).parents[2]


@dataclass
class Child:
    name: str
    command: Sequence[str]
    process: subprocess.Popen[bytes] | None = None
    start_at: float = 0.0
    pause_s: float = FIRST_PAUSE_S


class Supervisor:
    """Children start in the order given. The first, which the others need, is the last to stop."""

    def __init__(self, children: Sequence[Child], environment: Mapping[str, str]) -> None:
        self._children, self._environment = children, environment
        self._stopping = False

    def run(self, is_ready: Callable[[], bool], on_ready: Callable[[], None]) -> None:
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            signal.signal(number, self._ask_to_stop)
        announced = False
        try:
            while not self._stopping:
                for child in self._children:
                    self._tend(child)
                if not announced and is_ready():
                    announced = True
                    on_ready()
                time.sleep(POLL_S)
        finally:
            _stop(self._children[1:])
            _stop(self._children[:1])

    def _ask_to_stop(self, *_: object) -> None:
        self._stopping = True

    def _tend(self, child: Child) -> None:
        now = time.monotonic()
        if child.process and (status := child.process.poll()) is not None:
            logger.warning("The %s stopped with status %s. Starting it again.", child.name, status)
            steady = now - child.start_at > STEADY_S
            child.pause_s = FIRST_PAUSE_S if steady else min(LONGEST_PAUSE_S, 2 * child.pause_s)
            child.process, child.start_at = None, now + child.pause_s
        if child.process is None and now >= child.start_at:
            child.start_at = now
            # In a session of its own, so that Ctrl-C reaches only us and we choose the order of stopping.
            child.process = subprocess.Popen(
                child.command,
                env=self._environment,
                cwd=WORKING_DIR,
                stdin=subprocess.DEVNULL,
                start_new_session=True,
                preexec_fn=_die_with_parent,
            )


def _die_with_parent() -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)


def _stop(children: Sequence[Child]) -> None:
    running = [child.process for child in children if child.process]
    for process in running:
        process.terminate()
    deadline = time.monotonic() + STOP_WAIT_S
    for process in running:
        try:
            process.wait(max(0, deadline - time.monotonic()))
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()
