import gettext
import shutil

import pytest
from django.conf import settings
from django.core.management import CommandError, call_command

from dispatch.management.commands.update_thai import CATALOGUE

pytestmark = pytest.mark.skipif(not shutil.which("xgettext"), reason="GNU gettext is not installed")


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    for folder in ("dispatch", "templates"):
        unwanted = shutil.ignore_patterns("__pycache__", "static")
        shutil.copytree(settings.BASE_DIR / folder, tmp_path / folder, ignore=unwanted)
    monkeypatch.chdir(tmp_path)
    return tmp_path


def compiled(root):
    with (root / CATALOGUE.with_suffix(".mo")).open("rb") as file:
        return {text: thai for text, thai in gettext.GNUTranslations(file)._catalog.items() if text}


def test_everything_is_translated_and_the_compiled_catalogue_is_current(checkout):
    call_command("update_thai", verbosity=0)
    assert compiled(checkout) == compiled(settings.BASE_DIR)


def test_a_new_string_is_listed_until_it_is_translated(checkout):
    (checkout / "templates/new.html").write_text('{% translate "Brand new" %}')
    with pytest.raises(CommandError, match="Brand new"):
        call_command("update_thai", verbosity=0)
