"""The menus: models grouped by the work they belong to, whichever app defines them."""

from contextlib import suppress
from typing import Any, NamedTuple

from django.http import HttpRequest
from django.urls import NoReverseMatch, reverse
from django.utils.translation import gettext as _

from dispatch import access

Apps = list[dict[str, Any]]

_DAILY = ("Day", "Shift", "Stock", "Demand", "Order", "SiteHours")
_SET_UP = ("Site", "Leg", "Truck", "Driver", "Person")
_RECORDS = ("Plan", "Solve", "Report", "Load", "Change")


class Section(NamedTuple):
    title: str
    models: list[dict[str, Any]]


class Link(NamedTuple):
    title: str
    url: str
    current: bool


def sections(apps: Apps) -> list[Section]:
    """A model that is not listed above goes under set-up."""
    models = {model["object_name"]: model for app in apps for model in app["models"]}
    others = sorted(models.keys() - {*_DAILY, *_SET_UP, *_RECORDS})
    groups = {_("Each day"): _DAILY, _("Set-up"): (*_SET_UP, *others), _("Records"): _RECORDS}
    found = (Section(title, [models[n] for n in names if n in models]) for title, names in groups.items())
    return [section for section in found if section.models]


def top_links(request: HttpRequest, apps: Apps) -> list[Link]:
    if access.is_dispatcher(request.user):
        links = {"/board/": _("Board"), reverse("admin:index"): _("Admin")}
    elif access.staff_site(request.user):
        lists = {model["admin_url"]: model["name"] for part in sections(apps) for model in part.models}
        links = {reverse("admin:index"): _("My site"), **lists}
    else:
        return []
    with suppress(NoReverseMatch):
        links[reverse("sheets:index")] = _("Spreadsheets")
    here = max((url for url in links if request.path.startswith(url)), key=len, default=None)
    return [Link(title, url, url == here) for url, title in links.items()]
