import secrets
import shutil
from argparse import ArgumentParser
from datetime import datetime, time
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.utils import timezone

from dispatch import clock
from dispatch.demo.links import link_path
from dispatch.demo.operation import VISITOR_TRUCK, VISITORS
from dispatch.stack import files, processes
from dispatch.stack.command import StackCommand
from dispatch.stack.supervisor import Child

DAY_BEGINS = time(5, 55)
MOST_SPEED = 600
# Whatever points at real data or real services stays out of the demo.
_REAL = ("DATABASE_URL", "REDIS_URL", "BACKHAUL_OSRM_URL", "BACKHAUL_HTTPS")
_MARKER = "made-by-the-demo"


class Command(StackCommand):
    help = "Run a made-up fleet on a fast clock. It starts afresh each time, in BACKHAUL_DATA_DIR/demo."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--speed",
            type=float,
            default=30,
            help="how many times faster the clock runs (default: %(default)s)",
        )

    def start(self, **options: Any) -> None:
        if not 1 <= options["speed"] <= MOST_SPEED:
            raise CommandError(f"--speed must be from 1 to {MOST_SPEED}.")
        data_dir: Path = settings.BACKHAUL_DATA_DIR / "demo"
        secret = secrets.token_urlsafe(50)
        environment = {k: v for k, v in processes.environment(data_dir).items() if k not in _REAL}
        environment |= {"BACKHAUL_SECRET_KEY": secret, "BACKHAUL_MORNING_PLAN_AT": "off"}
        with files.occupied(data_dir):
            _empty(data_dir)
            self.compile_optimiser(environment)
            morning = datetime.combine(clock.today(), DAY_BEGINS, timezone.get_default_timezone())
            environment["BACKHAUL_DEMO_CLOCK"] = clock.demo_setting(morning, options["speed"])
            self.run_step(processes.python("dispatch.demo", "set-up"), environment)
            # Again, so that setting up takes none of the morning.
            environment["BACKHAUL_DEMO_CLOCK"] = clock.demo_setting(morning, options["speed"])
            children = processes.standard(data_dir, self.host, self.port)
            children.append(Child("simulated fleet", processes.python("dispatch.demo")))
            self.supervise(children, environment, lambda: self._print_links(secret, options["speed"]))

    def _print_links(self, secret: str, speed: float) -> None:
        lines = [f"\nThe demo is running at {speed:g} times real speed. Ctrl-C stops it.\n"]
        for role in VISITORS:
            # Another host name has other cookies, so the driver and the dispatcher can share a browser.
            address = self.address.replace("127.0.0.1", "localhost") if role == "driver" else self.address
            lines.append(f"  {role.title():11} http://{address}{link_path(role, secret)}")
        lines.append(f"\nTruck {VISITOR_TRUCK} is yours to drive. Open a staff link in a private window.")
        self.say("\n".join(lines))


def _empty(data_dir: Path) -> None:
    contents = [path for path in data_dir.iterdir() if path.name != "lock"]
    if contents and not (data_dir / _MARKER).exists():
        raise CommandError(f"{data_dir} holds files that are not the demo's. Set another BACKHAUL_DATA_DIR.")
    for path in contents:
        if path.is_dir() and not path.is_symlink():
            shutil.rmtree(path)
        else:
            path.unlink()
    (data_dir / _MARKER).touch()
