import re
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.core.management.commands import makemessages
from django.core.management.utils import popen_wrapper

LOCALE = Path("dispatch/locale")
CATALOGUE = LOCALE / "th/LC_MESSAGES/django.po"


class Command(makemessages.Command):
    help = f"Bring {CATALOGUE} up to date, list what is untranslated, and compile it. Needs GNU gettext."
    msgmerge_options = [*makemessages.Command.msgmerge_options, "--no-fuzzy-matching"]

    def handle(self, *args: Any, **options: Any) -> None:
        if not (LOCALE.is_dir() and Path("templates").is_dir()):
            raise CommandError("Run this at the top of the repository.")
        # The drivers' templates have their own catalogue.
        ours = {"locale": ["th"], "ignore_patterns": ["drivers"], "no_obsolete": True, "no_location": True}
        super().handle(*args, **options | ours | {"no_wrap": True})
        # The date would make any two branches that ran this conflict.
        undated = re.sub(r'"POT-Creation-Date: .*\n', "", CATALOGUE.read_text("utf-8"))
        CATALOGUE.write_text(undated, "utf-8")
        _gettext("msgfmt", "--check-format", "--output-file", str(CATALOGUE.with_suffix(".mo")))
        if untranslated := _gettext("msgattrib", "--untranslated", "--no-wrap"):
            entries = untranslated.partition("\n\n")[2]
            raise CommandError(f"Translate these in {CATALOGUE}, then run this again:\n\n{entries}")

    def find_files(self, root: str) -> list[Any]:
        files = [*super().find_files("dispatch"), *super().find_files("templates")]
        for file in files:
            # `templates` is outside the app, so Django finds no catalogue for it.
            file.locale_dir = str(LOCALE.resolve())
        return files


def _gettext(*command: str) -> str:
    output, errors, status = popen_wrapper([*command, str(CATALOGUE)])
    if status:
        raise CommandError(errors)
    return output
