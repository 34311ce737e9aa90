"""The live board's page, and what that page fetches and posts."""

from datetime import date, timedelta
from typing import Any, cast

from django.conf import settings
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_POST, require_safe

from dispatch import clock
from dispatch.board import store
from dispatch.board.controls import CONTROLS
from dispatch.board.first_steps import first_steps
from dispatch.board.guard import for_dispatchers
from dispatch.board.headline import rounded
from dispatch.board.logbook import logbook
from dispatch.board.pulse import time_now
from dispatch.errors import Refused
from dispatch.live.calendar import current_day
from dispatch.models import Day, Shift, Site
from dispatch.services import controls, days


@require_safe
@for_dispatchers
def today(request: HttpRequest) -> HttpResponse:
    day = current_day()
    if day is None or not Day.objects.exclude(status=Day.Status.DRAFT).exists():
        steps = first_steps()
        is_ready = all(step.done or step.optional for step in steps)
        if day is None or not is_ready:
            context = {"steps": steps, "on": day.date if day else clock.today()}
            return render(request, "board/first_steps.html", context)
    return redirect("board:day", day.date)


@require_safe
@for_dispatchers
def board(request: HttpRequest, on: date) -> HttpResponse:
    context: dict[str, Any] = {"on": on, "before": on - timedelta(days=1), "after": on + timedelta(days=1)}
    day = Day.objects.filter(date=on).first()
    if day is None:
        return render(request, "board/unopened.html", context)
    return render(request, "board/board.html", context | {"config": _config(day)})


def _config(day: Day) -> dict[str, Any]:
    return {
        "date": str(day),
        "midnightMs": day.moment_of(0).timestamp() * 1000,
        "timeZone": settings.TIME_ZONE,
        "currency": settings.BACKHAUL_CURRENCY,
        "silentMin": settings.BACKHAUL_SILENT_MIN,
        "lateMin": settings.BACKHAUL_LATE_MIN,
        "tiles": {
            "url": settings.BACKHAUL_TILE_URL,
            "credit": settings.BACKHAUL_TILE_CREDIT,
            "creditUrl": settings.BACKHAUL_TILE_CREDIT_URL,
        },
        # Cargo can be redirected to a site that has no part in the day yet.
        "allSites": list(Site.objects.values("id", "name", "kind")),
    }


@require_POST
@for_dispatchers
def open_day(request: HttpRequest, on: date) -> HttpResponse:
    return redirect("board:day", days.open_day(on).date)


@gzip_page
@require_safe
@for_dispatchers
def snapshot(request: HttpRequest, on: date) -> HttpResponse:
    number, items = store.snapshot(get_object_or_404(Day, date=on))
    return JsonResponse({"number": number, "items": items, **time_now()})


@require_safe
@for_dispatchers
def truck_log(request: HttpRequest, on: date, shift_id: int) -> HttpResponse:
    return JsonResponse({"entries": logbook(get_object_or_404(Shift, pk=shift_id, day__date=on))})


@require_POST
@for_dispatchers
def control(request: HttpRequest, on: date, name: str, preview: bool) -> HttpResponse:
    """Carry a control out, or with `preview` say what it would do and change nothing."""
    if name not in CONTROLS:
        raise Http404("There is no such control.")
    day = get_object_or_404(Day, date=on)
    form = CONTROLS[name](request.POST, day, cast(User, request.user))
    answer: dict[str, Any] = {}
    try:
        if preview:
            effect = controls.preview(day, lambda: answer.update(remark=form.carry_out()))
            answer.update(before=rounded(effect.before), after=rounded(effect.after))
        else:
            answer.update(remark=form.carry_out())
    except Refused as refusal:
        return JsonResponse({"reasons": refusal.reasons}, status=422)
    return JsonResponse(answer)
