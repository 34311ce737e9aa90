from datetime import date
from typing import Any, NamedTuple

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import reverse
from django.utils.translation import gettext as _

from dispatch import clock
from dispatch.admin.daily_forms import is_workable
from dispatch.admin.day_filter import ONE_DAY, day_name, working_date
from dispatch.admin.edit_form import editor, save_together
from dispatch.admin.staff.cards import NEW_ORDER, Card, add_figures, cards_for
from dispatch.models import Day, Site


class Tab(NamedTuple):
    name: str
    date: date
    url: str


def site_day(request: HttpRequest, site: Site, asked: str | None, context: dict[str, Any]) -> HttpResponse:
    on = _parse(asked) if asked else working_date()
    day = Day.objects.filter(date=on).first()
    cards = cards_for(site, day)
    if request.method == "POST" and (saved := _save(request, cards, on)):
        # On a phone, any card but the first is off the screen.
        return redirect(_url(on) + ("" if saved is cards[0] else f"#{saved.anchor}"))
    closed = day is not None and day.status == Day.Status.CLOSED
    for card in cards:
        if not (card.form or closed):
            card.open_form(editor(request), on)
    if day:
        add_figures(cards, site, day)
    page = {
        "title": site.name,
        "on": on,
        "day": day,
        "closed": closed,
        "url": _url(on),
        "tabs": _tabs(on),
        "cards": [card for card in cards if card.key != NEW_ORDER],
        "new_order": next((card for card in cards if card.key == NEW_ORDER and card.form), None),
    }
    return TemplateResponse(request, "admin/staff/day.html", context | page)


def _save(request: HttpRequest, cards: list[Card], on: date) -> Card | None:
    card = next((card for card in cards if card.key == request.POST.get("card")), None)
    if card is None:
        messages.error(request, _("Somebody has deleted this in the meantime."))
        return None
    form = card.open_form(editor(request), on, request.POST)
    if not save_together([form], editor(request)):
        return None
    messages.success(request, _("Saved."))
    card.row = form.instance
    return card


def _parse(asked: str) -> date:
    try:
        on = date.fromisoformat(asked)
    except ValueError:
        raise Http404 from None
    if not is_workable(on):
        raise Http404
    return on


def _url(on: date) -> str:
    return reverse("admin:site_day", args=[on.isoformat()])


def _tabs(shown: date) -> list[Tab]:
    """Today and tomorrow, and yesterday for as long as its night shift may be running."""
    today = clock.today()
    running = Day.objects.filter(date=today - ONE_DAY, status=Day.Status.LIVE).values_list("date", flat=True)
    return [Tab(day_name(on), on, _url(on)) for on in sorted({*running, today, today + ONE_DAY, shown})]
