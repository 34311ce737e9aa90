"""Two ways to run Backhaul, with the same handles for breaking them."""

import json
import os
import subprocess
import sys
from contextlib import suppress

import psutil
from django.conf import settings

from benchmarks.live.browser import Browser
from benchmarks.live.servers import Redis, free_port
from tests.support.stack import MANAGE, START_WAIT_S, Stack, eventually

# Enough for a busy machine. A solve of so small a day ends as soon as its plan is proven best.
SOLVE_SECONDS = 2


def down(port):
    """What /healthz says is down, or None if it does not answer."""
    with suppress(OSError):
        return json.loads(Browser(port, "").ask("/healthz")[1])["down"]
    return None


class Embedded:
    """`serve` on SQLite. It restarts what dies, so keeping a part down means pausing the supervisor."""

    def __init__(self, log, environment):
        self.stack = Stack(log, **environment).__enter__()
        self.log, self.ports = log, [self.stack.port] * 2
        self.broker_url = settings.CELERY_BROKER_URL

    def stop(self):
        self.stack.__exit__()

    def broker(self):
        return self.stack.child("valkey")

    def web(self):
        return self.stack.child("daphne")

    def kill(self, process):
        psutil.Process(self.stack.process.pid).suspend()
        process.kill()

    def kill_database(self):
        """SQLite has no server, so everything that has the file open goes at once, as in a power cut."""
        supervisor = psutil.Process(self.stack.process.pid)
        for process in [supervisor, *supervisor.children()]:
            with suppress(psutil.NoSuchProcess):
                process.kill()
        self.stack.process.wait()

    def revive(self):
        if self.stack.process.poll() is None:
            psutil.Process(self.stack.process.pid).resume()
        else:
            self.log.unlink()
            self.stack.__enter__()


class Cluster:
    """PostgreSQL, an outside Redis, and two each of web server, worker and planner."""

    def __init__(self, log, environment, postgres):
        self.log, self.ports = log, [free_port(), free_port()]
        self._postgres, self._redis = postgres, Redis().__enter__()
        self.broker_url = self._redis.url()
        self._environment = os.environ | environment
        self._environment |= {"DJANGO_SETTINGS_MODULE": "dispatch.settings", "REDIS_URL": self._redis.url()}
        self._parts = [["web", "--port", str(port)] for port in self.ports]
        self._parts += [["worker"], ["worker"], ["planner"], ["planner"], ["scheduler"]]
        self._processes = [self._run(part) for part in self._parts]

    def _run(self, part):
        with self.log.open("ab") as output:
            command = [sys.executable, MANAGE, "run", *part]
            return subprocess.Popen(command, env=self._environment, stdout=output, stderr=output)

    def stop(self):
        for process in self._processes:
            process.kill()
            process.wait()
        self._redis.__exit__()

    def broker(self):
        return psutil.Process(self._redis.process.pid)

    def web(self):
        return psutil.Process(self._processes[0].pid)

    def kill(self, process):
        process.kill()
        next(own for own in (*self._processes, self._redis.process) if own.pid == process.pid).wait()

    def kill_database(self):
        self._postgres.stop()

    def revive(self):
        for server in (self._postgres, self._redis):
            if server.process.poll() is not None:
                server.start()
        for index, process in enumerate(self._processes):
            if process.poll() is not None:
                self._processes[index] = self._run(self._parts[index])


def wait_until_healthy(installation):
    eventually(lambda: all(down(port) == [] for port in installation.ports), START_WAIT_S)
