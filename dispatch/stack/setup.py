"""Make an installation ready to run: its directory, secret, tables and first administrator."""

import secrets
from collections.abc import Iterator

from django.conf import settings
from django.contrib.auth.models import User
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from dispatch import environment as env
from dispatch.stack import files


def set_up(show_password: bool) -> Iterator[str]:
    """Yields what the operator needs to be told. A second run changes nothing."""
    if not env.text("BACKHAUL_SECRET_KEY"):
        files.ensure_secret(settings.BACKHAUL_DATA_DIR)
    call_command("migrate", verbosity=0)
    if not (
        User.objects.filter(is_superuser=True).exists() or User.objects.filter(username="admin").exists()
    ):
        yield _add_administrator(show_password)


def is_set_up() -> bool:
    has_secret = env.text("BACKHAUL_SECRET_KEY") or files.secret_file(settings.BACKHAUL_DATA_DIR).exists()
    executor = MigrationExecutor(connection)
    return bool(has_secret) and not executor.migration_plan(executor.loader.graph.leaf_nodes())


def _add_administrator(show_password: bool) -> str:
    if chosen := env.text("BACKHAUL_ADMIN_PASSWORD"):
        User.objects.create_superuser("admin", password=chosen)
        return "Sign in as admin, with the password in BACKHAUL_ADMIN_PASSWORD."
    password, note = secrets.token_urlsafe(12), settings.BACKHAUL_DATA_DIR / "first-password"
    files.write_private(note, password)
    User.objects.create_superuser("admin", password=password)
    shown = f"{password}, also " if show_password else ""
    return f"Sign in as admin, with the password {shown}in {note}. Change it, then delete that file."
