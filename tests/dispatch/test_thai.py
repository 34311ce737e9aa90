import shutil

import polib
import pytest
from django.conf import settings
from django.core.management import CommandError, call_command

from dispatch.management.commands.update_thai import CATALOGUE


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    if not shutil.which("xgettext"):
        pytest.skip("GNU gettext is not installed")
    for folder in ("dispatch", "templates"):
        unwanted = shutil.ignore_patterns("__pycache__", "static")
        shutil.copytree(settings.BASE_DIR / folder, tmp_path / folder, ignore=unwanted)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def entries(catalogue):
    return {(entry.msgctxt, entry.msgid): entry.msgstr or entry.msgstr_plural for entry in catalogue}


def test_nothing_is_untranslated_and_the_compiled_catalogue_agrees():
    source = polib.pofile(settings.BASE_DIR / CATALOGUE)
    assert not [entry.msgid for entry in source if not entry.translated()]
    assert entries(source) == entries(polib.mofile(str(settings.BASE_DIR / CATALOGUE.with_suffix(".mo"))))


def test_the_catalogue_holds_every_string_in_the_source(checkout):
    call_command("update_thai", verbosity=0)
    assert entries(polib.pofile(CATALOGUE)) == entries(polib.pofile(settings.BASE_DIR / CATALOGUE))


def test_a_new_string_is_listed_until_it_is_translated(checkout):
    (checkout / "templates/new.html").write_text('{% translate "Brand new" %}')
    with pytest.raises(CommandError, match="Brand new"):
        call_command("update_thai", verbosity=0)
