from math import ceil
from typing import Any

from django.contrib.auth.forms import AuthenticationForm
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _

from dispatch.services import sign_ins


class SignInForm(AuthenticationForm):
    """Open to any account. What it may then see depends on its role, not on Django's staff flag."""

    error_messages = AuthenticationForm.error_messages | {
        "invalid_login": _("That name and password do not match. Both are case-sensitive."),
        "too_many": _("Too many wrong passwords. Try again in %(minutes)s min."),
    }
    wait_s = 0

    def clean(self) -> dict[str, Any]:
        if self.errors or self.request is None:
            return self.cleaned_data
        attempt = self.cleaned_data["username"], self.request.META.get("REMOTE_ADDR", "")
        self.wait_s = sign_ins.admit(*attempt)
        if self.wait_s:
            minutes = {"minutes": ceil(self.wait_s / 60)}
            raise ValidationError(self.error_messages["too_many"], code="too_many", params=minutes)
        cleaned = super().clean()
        sign_ins.forgive(*attempt)
        return cleaned


def with_retry_after(response: HttpResponse) -> HttpResponse:
    form = getattr(response, "context_data", {}).get("form")
    if form and form.wait_s:
        response.status_code = 429
        response["Retry-After"] = form.wait_s
    return response
