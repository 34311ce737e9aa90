from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest

from dispatch import access, health
from dispatch.metrics import registry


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


@login_not_required
@never_cache
@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    token = settings.BACKHAUL_METRICS_TOKEN
    if not token:
        raise Http404
    if not constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {token}"):
        reason = "Send BACKHAUL_METRICS_TOKEN as a bearer token.\n"
        return HttpResponse(reason, "text/plain", status=401, headers={"WWW-Authenticate": "Bearer"})
    return HttpResponse(generate_latest(registry), CONTENT_TYPE_LATEST)
