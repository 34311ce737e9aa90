"""What `serve` and `demo` have in common."""

import errno
import resource
import signal
import socket
import subprocess
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Mapping, Sequence
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from typing import Any

from django.core.management import BaseCommand, CommandError

from dispatch.stack.supervisor import Child, Supervisor

ANY_ADDRESS = {"0.0.0.0": "127.0.0.1", "::": "::1"}
MOST_OPEN_FILES = 65_536


class StackCommand(BaseCommand):
    host: str
    port: int

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="address to listen on (default: %(default)s)")
        parser.add_argument("--port", type=int, default=8000, help="port to listen on (default: %(default)s)")

    def handle(self, *args: Any, **options: Any) -> None:
        self.host, self.port = options["host"], options["port"]
        if self.needs_port(**options):
            self._check_port()
        allow_many_sockets()
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            self.start(**options)

    def needs_port(self, **options: Any) -> bool:
        return True

    def start(self, **options: Any) -> None:
        raise NotImplementedError

    @property
    def address(self) -> str:
        host = ANY_ADDRESS.get(self.host, self.host)
        return f"[{host}]:{self.port}" if ":" in host else f"{host}:{self.port}"

    def say(self, text: str) -> None:
        self.stdout.write(text)
        self.stdout.flush()

    def run_step(self, command: Sequence[str], environment: Mapping[str, str]) -> None:
        if subprocess.run(command, env=environment, check=False).returncode:
            raise CommandError("Backhaul could not start. The cause is above.")

    def compile_optimiser(self, environment: Mapping[str, str]) -> None:
        self.say("Preparing the optimiser. The first start takes about a minute.")
        self.run_step(
            [sys.executable, "-P", "-c", "from optimizer.solver import warm_up; warm_up()"], environment
        )

    def supervise(
        self, children: list[Child], environment: dict[str, str], on_ready: Callable[[], None]
    ) -> None:
        own_names = (
            [self.address.rpartition(":")[0], socket.gethostname()] if self.host != "127.0.0.1" else []
        )
        hosts = " ".join([environment.get("BACKHAUL_ALLOWED_HOSTS", ""), *own_names])
        Supervisor(children, environment | {"BACKHAUL_ALLOWED_HOSTS": hosts}).run(self._is_healthy, on_ready)

    def _check_port(self) -> None:
        if not 0 < self.port < 65536:
            raise CommandError(f"The port must be from 1 to 65535, not {self.port}.")
        family = socket.AF_INET6 if ":" in self.host else socket.AF_INET
        with socket.socket(family) as probe:
            probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                probe.bind((self.host, self.port))
            except OSError as error:
                if error.errno == errno.EADDRINUSE:
                    raise CommandError(
                        f"Port {self.port} is in use. Choose another with --port or PORT=."
                    ) from None
                raise CommandError(f"Cannot listen on {self.host}:{self.port}: {error.strerror}.") from None

    def _is_healthy(self) -> bool:
        with closing(HTTPConnection(self.address, timeout=5)) as web, suppress(OSError, HTTPException):
            web.request("GET", "/healthz")
            return web.getresponse().status == 200
        return False


def allow_many_sockets() -> None:
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    wanted = MOST_OPEN_FILES if hard == resource.RLIM_INFINITY else min(hard, MOST_OPEN_FILES)
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_NOFILE, (max(soft, wanted), hard))
