"""The files that make up the installed app, and a name for this release of them."""

import hashlib
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from django.conf import settings
from django.contrib.staticfiles import finders
from django.template.loader import render_to_string
from django.templatetags.static import static
from django.utils import translation
from django.utils.translation.trans_real import DjangoTranslation
from django.views.i18n import JSONCatalog

APP = Path(__file__).parent
STATIC = APP / "static"


class Release(NamedTuple):
    name: str
    # The same for every driver, so that it can be cached. Their day comes over the socket.
    page: str
    urls: list[str]


@cache
def current() -> Release:
    scripts = _files("js/**/*.js")
    styles = ["dispatch/theme.css", *_files("css/*.css")]
    files = [*scripts, *styles, "drivers/manifest.json", "drivers/icon.svg"]
    with translation.override(settings.LANGUAGE_CODE):
        page = render_to_string(
            "drivers/page.html", {"scripts": scripts, "styles": styles, "setup": _setup()}
        )
    digest = hashlib.sha256(page.encode())
    for name in files:
        digest.update(Path(str(finders.find(name))).read_bytes())
    return Release(digest.hexdigest()[:16], page, [static(name) for name in files])


def _files(pattern: str) -> list[str]:
    return sorted(path.relative_to(STATIC).as_posix() for path in (STATIC / "drivers").glob(pattern))


def _setup() -> dict[str, Any]:
    """Every language is in the page, so a driver can switch with no signal."""
    return {
        "languages": {code: {"name": name, "catalog": catalog(code)} for code, name in settings.LANGUAGES},
        "languageCookie": settings.LANGUAGE_COOKIE_NAME,
        "positionHours": settings.BACKHAUL_POSITION_HOURS,
    }


def catalog(language: str) -> dict[str, Any]:
    view = JSONCatalog()
    view.translation = DjangoTranslation(language, domain="djangojs", localedirs=[str(APP / "locale")])
    return dict(view.get_catalog())
