import secrets
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connections

from dispatch import environment as env
from dispatch.stack import files, processes
from dispatch.stack.command import StackCommand


class Command(StackCommand):
    help = "Run Backhaul for real use, with its files under BACKHAUL_DATA_DIR."

    def start(self, **options: Any) -> None:
        data_dir: Path = settings.BACKHAUL_DATA_DIR
        environment = processes.environment(data_dir)
        with files.occupied(data_dir):
            files.ensure_secret(data_dir)
            call_command("migrate", verbosity=0)
            self.compile_optimiser(environment)
            self._ensure_administrator(data_dir)
            connections.close_all()
            ready = (
                f"Backhaul is running at http://{self.address}/ with its data in {data_dir}. Ctrl-C stops it."
            )
            self.supervise(
                processes.standard(data_dir, self.host, self.port), environment, lambda: self.say(ready)
            )

    def _ensure_administrator(self, data_dir: Path) -> None:
        if User.objects.filter(is_superuser=True).exists() or User.objects.filter(username="admin").exists():
            return
        chosen = env.text("BACKHAUL_ADMIN_PASSWORD")
        password = chosen or secrets.token_urlsafe(12)
        note = data_dir / "first-password"
        if not chosen:
            files.write_private(note, password)
        User.objects.create_superuser("admin", password=password)
        if chosen:
            self.say("Sign in as admin, with the password in BACKHAUL_ADMIN_PASSWORD.")
        else:
            # Output that is not a terminal is probably a log, which is no place for a password.
            shown = f"{password}, also " if self.stdout.isatty() else ""
            self.say(
                f"Sign in as admin, with the password {shown}in {note}. Change it, then delete that file."
            )
