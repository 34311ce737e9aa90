"""The real processes, started the way an operator starts them."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import ProxyHandler, build_opener

import psutil

from benchmarks.live.servers import free_port

MANAGE = Path(__file__).parents[2] / "manage.py"
START_WAIT_S = 300


def eventually(condition, seconds=30):
    """Wait for `condition` to return something true, and return that."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"Still not so after {seconds} s: {condition}"
        time.sleep(0.05)
    return result


class Stack:
    def __init__(self, log, command="serve", *options, program=(sys.executable, MANAGE), **environment):
        self.port, self.log = free_port(), log
        self.url = f"http://127.0.0.1:{self.port}"
        self._command = [*program, command, "--port", str(self.port), *options]
        self._environment = os.environ | {"DJANGO_SETTINGS_MODULE": "dispatch.settings"} | environment

    def __enter__(self):
        with self.log.open("ab") as output:
            self.process = subprocess.Popen(
                self._command, env=self._environment, stdout=output, stderr=output
            )
        eventually(lambda: "is running at" in self.output or self.process.poll() is not None, START_WAIT_S)
        assert self.process.poll() is None, self.output
        return self

    def __exit__(self, *_):
        self.process.send_signal(signal.SIGTERM)
        self.process.wait(30)

    @property
    def output(self):
        return self.log.read_text()

    def child(self, word):
        """The running child process with `word` in its command line, such as "daphne" or "solves"."""
        children = psutil.Process(self.process.pid).children()
        return next((child for child in children if any(word in part for part in child.cmdline()[:10])), None)

    def get(self, path):
        try:
            with build_opener(ProxyHandler({})).open(self.url + path, timeout=20) as response:
                return response.status, response.read().decode()
        except HTTPError as error:
            return error.code, error.read().decode()
        except OSError as error:
            return None, str(error)
