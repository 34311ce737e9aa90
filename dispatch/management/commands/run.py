import os
from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError

from dispatch.cli import NOT_SET_UP, database_place
from dispatch.stack import processes
from dispatch.stack.command import StackCommand
from dispatch.stack.setup import is_set_up
from dispatch.stack.supervisor import WORKING_DIR


class Command(StackCommand):
    help = "Become one part of Backhaul, for a process manager to look after. Any number of each may run."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("part", choices=["web", "worker", "planner", "scheduler"])
        super().add_arguments(parser)

    def needs_port(self, **options: Any) -> bool:
        return bool(options["part"] == "web")

    def start(self, **options: Any) -> None:
        if not settings.BACKHAUL_OUTSIDE_BROKER:
            raise CommandError("Parts that run on their own need REDIS_URL. `backhaul serve` needs nothing.")
        if not is_set_up():
            raise CommandError(NOT_SET_UP.format(place=database_place()))
        child = {
            "web": processes.web(self.host, self.port),
            "worker": processes.worker(),
            "planner": processes.planner(),
            "scheduler": processes.scheduler(),
        }[options["part"]]
        os.chdir(WORKING_DIR)
        os.execve(child.command[0], list(child.command), processes.environment(settings.BACKHAUL_DATA_DIR))
