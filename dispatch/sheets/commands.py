"""What `import_data` and `export_data` have in common."""

from django.conf import settings
from django.core.management import CommandError, call_command
from django.db import DatabaseError, connection

from dispatch.models import Site


def require_database(*, create: bool = False) -> None:
    """A company may bring its spreadsheets before it has ever started the server."""
    folder = settings.BACKHAUL_DATA_DIR
    try:
        if create:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        if Site._meta.db_table in connection.introspection.table_names():
            return
    except (OSError, DatabaseError) as error:
        raise CommandError(f"Cannot open the database ({error}). BACKHAUL_DATA_DIR is {folder}.") from None
    if not create:
        raise CommandError(f"The database is empty. BACKHAUL_DATA_DIR is {folder}.")
    call_command("migrate", verbosity=0, interactive=False)
