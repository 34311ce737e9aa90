from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib import admin
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.response import TemplateResponse
from django.urls import path, reverse
from django.utils.decorators import method_decorator
from django.utils.translation import gettext_lazy as _
from django.views.i18n import set_language

from dispatch import access
from dispatch.admin import navigation
from dispatch.admin.signing_in import SignInForm, with_retry_after
from dispatch.admin.staff.page import site_day
from dispatch.models import Change

LATEST_EDITS = 8


class OfficeSite(admin.AdminSite):
    site_header = site_title = "Backhaul"
    index_title = _("Admin")
    login_form = SignInForm

    def has_permission(self, request: HttpRequest) -> bool:
        return access.is_dispatcher(request.user) or access.staff_site(request.user) is not None

    def admin_view(self, view: Any, cacheable: bool = False) -> Any:
        guarded: Callable[..., HttpResponse] = super().admin_view(view, cacheable)

        @wraps(guarded)
        def explained(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
            if request.user.is_authenticated and not self.has_permission(request):
                signing_out = request.path == reverse("admin:logout")
                return self.logout(request) if signing_out else self._dead_end(request, 403)
            try:
                return guarded(request, *args, **kwargs)
            except PermissionDenied:
                return self._dead_end(request, 403)
            except Http404:
                return self._dead_end(request, 404)

        return explained

    def get_urls(self) -> list[Any]:
        return [path("day/<str:on>/", self.admin_view(self.index), name="site_day"), *super().get_urls()]

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        context = super().each_context(request)
        dispatcher = access.is_dispatcher(request.user)
        return context | {
            "is_dispatcher": dispatcher,
            "is_nav_sidebar_enabled": dispatcher,
            "staff_site": None if dispatcher else access.staff_site(request.user),
            "sections": navigation.sections(context["available_apps"]),
            "top_links": navigation.top_links(request, context["available_apps"]),
            "time_zone": settings.TIME_ZONE,
        }

    def index(self, request: HttpRequest, extra_context: Any = None, on: str | None = None) -> Any:
        context = self.each_context(request)
        if context["staff_site"]:
            return site_day(request, context["staff_site"], on, context)
        if on:
            return redirect("admin:index")
        edits = Change.objects.filter(kind=Change.Kind.EDIT).order_by("-pk")[:LATEST_EDITS]
        return super().index(request, {"latest_edits": edits})

    def app_index(self, request: HttpRequest, app_label: str, extra_context: Any = None) -> Any:
        return redirect("admin:index")

    @method_decorator(login_not_required)
    def login(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        # The language switch posts here, so that it works before signing in with no second open page.
        if "language" in request.POST:
            return set_language(request)
        asked_for_a_page = "next" in request.GET or "next" in request.POST
        context = {"title": _("Sign in")} | ({} if asked_for_a_page else {"next": reverse("home")})
        return with_retry_after(super().login(request, context))

    def _dead_end(self, request: HttpRequest, status: int) -> HttpResponse:
        title = _("There is no such page") if status == 404 else _("Nothing here for this account")
        context = self.each_context(request) | {"title": title, "driver": access.driver_of(request.user)}
        return TemplateResponse(request, "admin/dead_end.html", context, status=status)
