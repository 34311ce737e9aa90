"""The dispatcher's page that makes a sign-in link, and the page that the link opens."""

from math import ceil
from typing import Any, cast

import segno
from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods

from dispatch import access
from dispatch.errors import Refused
from dispatch.models import Driver
from dispatch.services import sign_ins
from drivers import links, phones


def sign_in_page(request: HttpRequest, refusal: str = "", status: int = 200) -> HttpResponse:
    context = {"refusal": refusal, "language_cookie": settings.LANGUAGE_COOKIE_NAME}
    return render(request, "drivers/sign_in.html", context, status=status)


@login_not_required
@require_http_methods(["GET", "HEAD", "POST"])
@sensitive_post_parameters("token")
@never_cache
def sign_in(request: HttpRequest) -> HttpResponse:
    """The token is in the link's fragment, so neither a link preview nor a log ever gets it."""
    if request.method != "POST":
        return sign_in_page(request)
    # A pasted link works as well as its token.
    token = request.POST.get("token", "").strip().rpartition("#")[2]
    attempt = token, request.META.get("REMOTE_ADDR", ""), "driver's link:"
    if wait_s := sign_ins.admit(*attempt):
        message = _("Too many links that did not work. Try again in %(minutes)s min.")
        response = sign_in_page(request, message % {"minutes": ceil(wait_s / 60)}, status=429)
        response["Retry-After"] = wait_s
        return response
    try:
        user = links.redeem(token, access.driver_of(request.user))
    except Refused as refusal:
        return sign_in_page(request, str(refusal), status=400)
    sign_ins.forgive(*attempt)
    login(request, user, settings.AUTHENTICATION_BACKENDS[-1])
    return redirect("drivers:page")


@require_http_methods(["GET", "HEAD", "POST"])
@never_cache
def driver_access(request: HttpRequest, pk: int) -> HttpResponse:
    if not access.is_dispatcher(request.user):
        raise PermissionDenied("This is for dispatchers.")
    driver, by = get_object_or_404(Driver, pk=pk), cast(User, request.user)
    context: dict[str, Any] = {"driver": driver, "phones": driver.phones.order_by("signed_in_at")}
    if "issue" in request.POST:
        try:
            context |= _shown(request, links.issue(driver, by))
        except Refused as refusal:
            context["refusal"] = refusal
    elif request.method == "POST":
        for phone in context["phones"]:
            if request.POST.get("revoke") == str(phone.pk):
                phones.revoke(phone, by)
        if "withdraw" in request.POST:
            links.withdraw(driver)
        return redirect(request.path)
    context["unused"] = links.unused(driver)
    return render(request, "drivers/access.html", context)


def _shown(request: HttpRequest, link: links.Issued) -> dict[str, Any]:
    # The query asks LINE to open the phone's own browser, where the app can be installed.
    url = f"{request.build_absolute_uri(reverse('drivers:sign_in'))}?openExternalBrowser=1#{link.token}"
    return {
        "url": url,
        "qr": segno.make_qr(url, error="m").svg_data_uri(scale=8, light="#fff"),
        "expires_at": link.expires_at,
        "is_local": split_domain_port(request.get_host())[0] in {"localhost", "127.0.0.1", "[::1]"},
    }
