from django.contrib.auth.decorators import login_not_required
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from dispatch import access, health


def home(request: HttpRequest) -> HttpResponse:
    """Send each role to where its work is."""
    if access.is_dispatcher(request.user):
        return redirect("/board/")
    return redirect("/driver/" if access.driver_of(request.user) else "admin:index")


@login_not_required
@never_cache
@require_safe
def healthz(request: HttpRequest) -> HttpResponse:
    down = [part for part, answers in health.check().items() if not answers]
    return JsonResponse({"ok": not down, "down": down}, status=503 if down else 200)
