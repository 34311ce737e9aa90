import json
import os
import threading
from zipfile import ZipFile

import pytest
from django.core.files.base import ContentFile
from django.db import connection

from benchmarks.live.servers import Postgres
from dispatch.backups import archive, tables
from dispatch.errors import Refused
from dispatch.models import Site

PHOTO = os.urandom(5000)


@pytest.fixture
def backup(transactional_db, office, tmp_path):
    """Of a day that is half done, with Thai text and a photo."""
    shift = office.truck()
    office.stock(office.mill, 30)
    office.demand(20)
    office.plan()
    office.work(shift, note='ชั่ง "สอง" ครั้ง\n').photo.save("ticket.jpg", ContentFile(PHOTO))
    archive.back_up(tmp_path / "first.zip")
    return tmp_path / "first.zip"


def rows_in(path):
    with ZipFile(path) as backup:
        names = [name for name in backup.namelist() if name.startswith("tables/")]
        return {name: sorted(map(json.loads, backup.read(name).splitlines()), key=_id) for name in names}


def _id(row):
    return str(row[0])


def test_a_backup_moves_to_postgresql_and_back_with_every_row_and_photo(backup, backhaul, tmp_path):
    with Postgres(durable=False) as postgres:
        there = {"DATABASE_URL": postgres.new_database("moved"), "BACKHAUL_DATA_DIR": tmp_path / "there"}
        assert "Restored" in backhaul("restore", backup, **there).stdout
        assert "Wrote" in backhaul("backup", tmp_path / "second.zip", **there).stdout
        # Adds rows, which would meet the restored ones if the sequences had been left behind.
        assert "Backhaul is set up" in backhaul("setup", **there).stdout
    assert "Restored" in backhaul("restore", tmp_path / "second.zip").stdout
    assert "Wrote" in backhaul("backup", tmp_path / "third.zip").stdout

    assert len(rows_in(backup)["tables/dispatch_report.jsonl"]) == 1 + 3
    assert rows_in(backup) == rows_in(tmp_path / "second.zip") == rows_in(tmp_path / "third.zip")
    assert PHOTO in [photo.read_bytes() for photo in (tmp_path / "data/media/photos").rglob("*.jpg")]
    assert backup.stat().st_mode & 0o777 == 0o600


def test_the_generated_secret_is_restored_so_that_phones_stay_signed_in(backhaul, tmp_path):
    for arguments in (["setup"], ["backup", tmp_path / "backup.zip"]):
        backhaul(*arguments, BACKHAUL_SECRET_KEY="")
    backhaul("restore", tmp_path / "backup.zip", BACKHAUL_SECRET_KEY="", BACKHAUL_DATA_DIR=tmp_path / "new")
    assert (tmp_path / "new/secret").read_text() == (tmp_path / "data/secret").read_text()


def test_a_backup_is_of_one_moment_and_holds_no_writer_up(backup, office):
    def rename():
        office.edit(office.mill, name="Renamed")
        connection.close()

    with tables.snapshot():
        before = list(tables.read(Site))
        writer = threading.Thread(target=rename)
        writer.start()
        writer.join()
        assert list(tables.read(Site)) == before
    assert Site.objects.filter(name="Renamed").exists()


def test_nothing_is_ever_overwritten(backup):
    with pytest.raises(Refused, match="already exists"):
        archive.back_up(backup)
    with pytest.raises(Refused, match="in use"):
        archive.restore(backup)


@pytest.mark.parametrize("spoil", [lambda data: data[:-100], lambda data: data.replace(PHOTO, PHOTO[::-1])])
def test_a_damaged_file_is_refused_before_anything_is_written(backup, spoil):
    backup.write_bytes(spoil(backup.read_bytes()))
    with pytest.raises(Refused, match="damaged"):
        archive.restore(backup)
