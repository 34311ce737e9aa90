"""The backup file: a zip with a manifest, each table, the photos and the generated secret."""

import json
import os
import tempfile
import zlib
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from django.conf import settings
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from dispatch.backups import tables
from dispatch.errors import Refused
from dispatch.stack import files

FORMAT = 1
MANIFEST, SECRET, MEDIA = "backhaul.json", "secret", "media/"
_SIGNS_OF_USE = ("auth_user", "dispatch_site", "dispatch_driver")

Migrations = list[tuple[str, str]]


class Contents(NamedTuple):
    made_at: str
    rows: int
    photos: int
    has_secret: bool


def back_up(path: Path) -> Contents:
    """The file appears only once it is whole, and only its owner can read it."""
    if path.exists():
        raise Refused(f"{path} already exists. Choose another name.")
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".backup-") as folder:
        draft = Path(folder) / "draft"
        draft.touch(mode=0o600)
        with draft.open("wb") as file:
            with ZipFile(file, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
                contents = _fill(archive)
            file.flush()
            os.fsync(file.fileno())
        draft.rename(path)
    return contents


def _fill(archive: ZipFile) -> Contents:
    made_at, rows = timezone.localtime().isoformat(" ", "seconds"), 0
    with tables.snapshot():
        # The tables as they are, which before an upgrade is not as the code expects them.
        loader = MigrationExecutor(connection).loader
        migrations = sorted(loader.applied_migrations)
        _check_known(migrations, "The database")
        if not migrations:
            raise Refused("There is nothing to back up: the database has no tables.")
        for name, table in tables.tables_of(loader.project_state(migrations).apps).items():
            with archive.open(f"tables/{name}.jsonl", "w", force_zip64=True) as member:
                rows += sum(1 for line in tables.read(table) if member.write(line)) - 1
    # After the tables, so that every photo they mention is already on disk.
    photos = _add_photos(archive)
    secret = files.secret_file(settings.BACKHAUL_DATA_DIR)
    has_secret = secret.exists() and secret.read_text().strip() == settings.SECRET_KEY
    if has_secret:
        archive.write(secret, SECRET)
    contents = Contents(made_at, rows, photos, has_secret)
    manifest = {"format": FORMAT, "migrations": migrations, "contents": contents._asdict()}
    archive.writestr(MANIFEST, json.dumps(manifest, indent=1))
    return contents


def _add_photos(archive: ZipFile) -> int:
    added = 0
    for photo in filter(Path.is_file, settings.MEDIA_ROOT.rglob("*")):
        with suppress(FileNotFoundError):
            archive.write(photo, MEDIA + photo.relative_to(settings.MEDIA_ROOT).as_posix(), ZIP_STORED)
            added += 1
    return added


def restore(path: Path) -> Contents:
    """Fill an empty installation, and bring it up to this version. All the rows are restored, or none."""
    try:
        with ZipFile(path) as archive:
            migrations, contents = _manifest(archive)
            _check_unused(migrations)
            _restore_tables(archive, migrations)
    except (BadZipFile, zlib.error, KeyError, json.JSONDecodeError):
        raise Refused(f"{path} is damaged, or is not a Backhaul backup.") from None
    except (DataError, IntegrityError) as error:
        raise Refused(f"The database refused a row, so nothing was restored: {error}") from None
    call_command("migrate", verbosity=0)
    return contents


def _manifest(archive: ZipFile) -> tuple[Migrations, Contents]:
    manifest = json.loads(archive.read(MANIFEST))
    if manifest["format"] != FORMAT:
        raise Refused("The backup is from a newer version of Backhaul. Upgrade first.")
    if archive.testzip():
        raise BadZipFile
    migrations = [(app, name) for app, name in manifest["migrations"]]
    _check_known(migrations, "The backup")
    return migrations, Contents(**manifest["contents"])


def _check_known(migrations: Migrations, owner: str) -> None:
    if set(migrations) - MigrationExecutor(connection).loader.graph.nodes.keys():
        raise Refused(f"{owner} is from a newer version of Backhaul. Upgrade first.")


def _check_unused(migrations: Migrations) -> None:
    with connection.cursor() as cursor:
        is_used = bool(MigrationExecutor(connection).loader.applied_migrations.keys() - set(migrations))
        for name in set(_SIGNS_OF_USE) & set(connection.introspection.table_names()):
            cursor.execute(f"SELECT 1 FROM {name} LIMIT 1")
            is_used |= cursor.fetchone() is not None
    if is_used:
        raise Refused(
            "This installation is in use, and restore never overwrites. "
            "Point BACKHAUL_DATA_DIR at a new folder, or DATABASE_URL at an empty database."
        )


def _restore_tables(archive: ZipFile, migrations: Migrations) -> None:
    # The executor would take an applied target as a request to go back to it, so give it only the last ones.
    executor = MigrationExecutor(connection)
    executor.migrate(list(dict(sorted(migrations)).items()))
    known = tables.tables_of(executor.loader.project_state(migrations).apps)
    with transaction.atomic():
        tables.empty(known.values())
        for name, table in known.items():
            with archive.open(f"tables/{name}.jsonl") as member:
                tables.write(table, iter(member))
        connection.check_constraints()
        _restore_files(archive)


def _restore_files(archive: ZipFile) -> None:
    for member in archive.infolist():
        if member.filename.startswith(MEDIA):
            member.filename = member.filename.removeprefix(MEDIA)
            archive.extract(member, settings.MEDIA_ROOT)
        elif member.filename == SECRET:
            secret = archive.read(member).decode().strip()
            files.write_private(files.secret_file(settings.BACKHAUL_DATA_DIR), secret)
