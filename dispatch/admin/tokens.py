from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.template.response import TemplateResponse
from django.utils.translation import gettext_lazy as _

from dispatch.admin.base import OfficeAdmin
from dispatch.admin.columns import column
from dispatch.admin.edit_form import editor
from dispatch.models import ApiToken
from dispatch.services import tokens

_DATES = [column(ApiToken._meta, name) for name in ("created_at", "last_used_at", "revoked_at")]


class TokenAdmin(OfficeAdmin):
    """A token is made and revoked, and never changed or deleted."""

    actions = ["revoke"]
    joined = ["user"]
    list_display = ["name", "user", "prefix", *_DATES]
    search_fields = ["name", "user__username", "prefix"]
    ordering = ["-pk"]

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def get_queryset(self, request: HttpRequest) -> QuerySet[Any]:
        return super().get_queryset(request).filter(user__in=_within_reach(request))

    def get_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["user", "name", *self.get_readonly_fields(request, obj)]

    def get_readonly_fields(self, request: HttpRequest, obj: Any = None) -> Any:
        return ["prefix", *_DATES] if obj else []

    def formfield_for_dbfield(self, db_field: Any, request: Any, **kwargs: Any) -> Any:
        if db_field.name != "user":
            return super().formfield_for_dbfield(db_field, request, **kwargs)
        people = _within_reach(request).filter(Q(member__isnull=False) | Q(is_superuser=True), is_active=True)
        help_text = _("The token can do all that this person can, and no more.")
        return forms.ModelChoiceField(people.order_by("username"), label=_("Person"), help_text=help_text)

    def render_change_form(self, request: HttpRequest, context: Any, *args: Any, **kwargs: Any) -> Any:
        one_button = {"show_save_and_add_another": False, "show_save_and_continue": False}
        return super().render_change_form(request, context | one_button, *args, **kwargs)

    def save_model(self, request: HttpRequest, obj: Any, form: Any, change: bool) -> None:
        token, obj.secret = tokens.issue(obj.user, obj.name, editor(request))
        obj.pk = token.pk

    def response_add(self, request: HttpRequest, obj: Any, post_url_continue: Any = None) -> HttpResponse:
        """The secret goes in this one answer. A message would leave it in a cookie."""
        context = {"title": obj.name, "secret": obj.secret, "opts": self.opts}
        return TemplateResponse(
            request, "api/new_token.html", self.admin_site.each_context(request) | context
        )

    @admin.action(description=_("Revoke the selected tokens"), permissions=["add"])
    def revoke(self, request: HttpRequest, queryset: QuerySet[ApiToken]) -> None:
        for token in queryset:
            tokens.revoke(token, editor(request))
        self.message_user(request, _("The selected tokens no longer work."))


def _within_reach(request: HttpRequest) -> QuerySet[User]:
    return User.objects.all() if editor(request).is_superuser else User.objects.filter(is_superuser=False)
