"""What the installed app asks for over HTTP."""

import json
from uuid import UUID

from django.contrib.auth.decorators import login_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.gzip import gzip_page
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from dispatch import access
from dispatch.errors import Refused
from dispatch.models import Driver, Report
from drivers import phones, photos, release
from drivers.views.signing_in import sign_in_page


def _driver(request: HttpRequest) -> Driver:
    driver = access.driver_of(request.user)
    if driver is None:
        raise PermissionDenied("This is for drivers.")
    return driver


@login_required(login_url="drivers:sign_in", redirect_field_name=None)
@require_safe
@never_cache
@gzip_page
def page(request: HttpRequest) -> HttpResponse:
    if access.driver_of(request.user) is None:
        return sign_in_page(request, _("You are signed in, but not as a driver."), status=403)
    return HttpResponse(release.current().page)


@require_safe
@never_cache
def worker(request: HttpRequest) -> HttpResponse:
    """The service worker. Its text changes with each release, which is what makes phones update."""
    _driver(request)
    current = release.current()
    facts = json.dumps({"name": current.name, "page": reverse("drivers:page"), "files": current.urls})
    return render(request, "drivers/worker.js", {"release": facts}, content_type="text/javascript")


@require_safe
@never_cache
def session(request: HttpRequest) -> HttpResponse:
    """Tells a phone that it is still signed in, which a refused socket cannot, and keeps it so."""
    phones.keep_signed_in(request, _driver(request))
    return JsonResponse({"csrf_token": get_token(request)})


@require_POST
def sign_out(request: HttpRequest) -> HttpResponse:
    _driver(request)
    phones.sign_out(request)
    return HttpResponse(status=204)


@require_http_methods(["GET", "HEAD", "PUT"])
@never_cache
def photo(request: HttpRequest, uid: UUID) -> HttpResponse:
    report = get_object_or_404(photos.reports_seen_by(request.user), uid=uid)
    if request.method == "PUT":
        return _upload(request, report)
    if not report.photo or not report.photo.storage.exists(report.photo.name):
        raise Http404
    with report.photo.open("rb") as file:
        return HttpResponse(file.read(), content_type="image/jpeg")


def _upload(request: HttpRequest, report: Report) -> HttpResponse:
    driver = _driver(request)
    try:
        photos.attach(report, request.read(photos.MOST_BYTES + 1), driver.user)
    except Refused as refusal:
        return JsonResponse({"message": str(refusal)}, status=400)
    return HttpResponse(status=204)
