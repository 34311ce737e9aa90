"""Sign-in links for the demo's visitors. Outside the demo they have no route."""

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import path
from django.utils.crypto import constant_time_compare, salted_hmac

from dispatch.demo.operation import VISITORS


def link_path(role: str, secret: str) -> str:
    key = salted_hmac("demo link", role, secret=secret, algorithm="sha256").hexdigest()[:20]
    return f"/demo/{role}/{key}/"


@login_not_required
def sign_in(request: HttpRequest, role: str, key: str) -> HttpResponse:
    if role not in VISITORS or not constant_time_compare(request.path, link_path(role, settings.SECRET_KEY)):
        raise Http404
    login(request, get_object_or_404(User, username=role), settings.AUTHENTICATION_BACKENDS[-1])
    return redirect(VISITORS[role])


urlpatterns = [path("demo/<role>/<key>/", sign_in)] if settings.BACKHAUL_DEMO_CLOCK else []
