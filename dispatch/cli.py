"""The `backhaul` command and `manage.py`: Django's, with one-line errors for what an operator can mend."""

import os
import sys

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError, ProgrammingError

NOT_SET_UP = "Backhaul is not set up on {place} yet. Run `backhaul serve` or `backhaul setup` first."
_SIGNS_OF_NO_TABLES = ("no such table", "unable to open database file", 'relation "')


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "dispatch.settings")
    try:
        settings.INSTALLED_APPS  # noqa: B018 (Django would swallow an error here, and then know no command)
        execute_from_command_line()
    except ImproperlyConfigured as error:
        sys.exit(str(error))
    except (OperationalError, ProgrammingError) as error:
        if "--traceback" in sys.argv:
            raise
        sys.exit(_explain(str(error).splitlines()[0]))


def database_place() -> str:
    return (
        "the database in DATABASE_URL" if os.environ.get("DATABASE_URL") else str(settings.BACKHAUL_DATA_DIR)
    )


def _explain(error: str) -> str:
    if error.startswith(_SIGNS_OF_NO_TABLES):
        return NOT_SET_UP.format(place=database_place())
    return f"Cannot use {database_place()}: {error}"
