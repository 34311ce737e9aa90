import re
from pathlib import Path

import polib
import pytest

ROOT = Path(__file__).parents[2]
CATALOGS = ROOT / "drivers/locale/th/LC_MESSAGES"
SOURCES = {"django": ["drivers/**/*.py", "templates/drivers/*.html"], "djangojs": ["drivers/static/**/*.js"]}
MARKED = re.compile(r'(?:\b_\(|\bgettext\(|{% translate )\s*"([^"]+)"')
PLACEHOLDER = re.compile(r"%\(\w+\)s")


@pytest.mark.parametrize("domain", SOURCES)
def test_every_string_has_thai_and_the_compiled_catalog_agrees(domain):
    files = [path for pattern in SOURCES[domain] for path in ROOT.glob(pattern)]
    used = {text for path in files for text in MARKED.findall(path.read_text())}
    thai = {
        entry.msgid: entry.msgstr for entry in polib.pofile(CATALOGS / f"{domain}.po").translated_entries()
    }

    assert thai.keys() == used
    assert {entry.msgid: entry.msgstr for entry in polib.mofile(CATALOGS / f"{domain}.mo")} == thai
    for english, translated in thai.items():
        assert re.search("[ก-๙]", translated), english
        assert set(PLACEHOLDER.findall(english)) == set(PLACEHOLDER.findall(translated)), english
