from pathlib import Path
from typing import Any

from django.conf import settings
from django.db import connections

from dispatch.stack import files, processes
from dispatch.stack.command import StackCommand
from dispatch.stack.setup import set_up


class Command(StackCommand):
    help = "Run Backhaul for real use, with its files under BACKHAUL_DATA_DIR."

    def start(self, **options: Any) -> None:
        data_dir: Path = settings.BACKHAUL_DATA_DIR
        environment = processes.environment(data_dir)
        with files.occupied(data_dir):
            # Output that is not a terminal is probably a log, which is no place for a password.
            news = list(set_up(show_password=self.stdout.isatty()))
            connections.close_all()
            self.compile_optimiser(environment)
            for line in news:
                self.say(line)
            children = processes.standard(data_dir, self.host, self.port)
            ready = f"Backhaul is running at http://{self.address}/ with its files in {data_dir}."
            self.supervise(
                children[1:] if settings.BACKHAUL_OUTSIDE_BROKER else children,
                environment,
                lambda: self.say(f"{ready} Ctrl-C stops it."),
            )
