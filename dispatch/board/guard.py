from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils import translation
from django.views.decorators.cache import never_cache

from dispatch import access

View = Callable[..., HttpResponse]


def for_dispatchers(view: View) -> View:
    """The board is in English, so its messages and number formats are too, whatever the browser prefers."""

    @wraps(view)
    def guarded(request: HttpRequest, **arguments: Any) -> HttpResponse:
        if not access.is_dispatcher(request.user):
            raise PermissionDenied("The board is for dispatchers.")
        with translation.override("en"):
            return view(request, **arguments)

    return never_cache(guarded)
