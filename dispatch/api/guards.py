"""What a request passes before it reaches a view: who is asking, how often, and whether the body is JSON."""

import json
from datetime import timedelta
from math import ceil
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.core.exceptions import RequestDataTooBig
from django.db.models import F
from django.http import HttpRequest
from django.utils import timezone
from rest_framework.authentication import BaseAuthentication
from rest_framework.exceptions import AuthenticationFailed, ParseError
from rest_framework.parsers import JSONParser
from rest_framework.permissions import BasePermission
from rest_framework.request import Request
from rest_framework.throttling import BaseThrottle

from dispatch import access
from dispatch.api.errors import ApiError
from dispatch.models import ApiToken, ApiUsage
from dispatch.services import tokens

WINDOW = timedelta(minutes=1)


class BearerToken(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
        # Any other scheme may be meant for a proxy in front of us.
        if scheme.lower() not in {"bearer", "token"}:
            return None
        token = tokens.recognise(secret.strip())
        if token is None:
            raise AuthenticationFailed("This token is unknown or revoked, or its user is not active.")
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return 'Bearer realm="Backhaul"'


class Office(BasePermission):
    message = "The API is for dispatchers and site staff."

    def has_permission(self, request: Request, view: Any) -> bool:
        return access.works_in_office(request.user)


class Dispatcher(BasePermission):
    message = "Only a dispatcher may use this."

    def has_permission(self, request: Request, view: Any) -> bool:
        return access.is_dispatcher(request.user)


class PerUserThrottle(BaseThrottle):
    """Counts by conditional updates. DRF's own throttles read and then write a cache, and so lose counts."""

    def allow_request(self, request: Request, view: Any) -> bool:
        now = timezone.now()
        usage, _ = ApiUsage.objects.get_or_create(user=request.user, defaults={"since": now})
        row = ApiUsage.objects.filter(pk=usage.pk)
        if abs(now - usage.since) >= WINDOW:
            row.filter(since=usage.since).update(since=now, requests=0)
            usage.since, usage.requests = now, 0
        self._wait_s = ceil((usage.since + WINDOW - now).total_seconds())
        limit = settings.BACKHAUL_API_PER_MINUTE
        # Asked in Python first, so that a flood does not take the database's write lock.
        return usage.requests < limit and bool(
            row.filter(requests__lt=limit).update(requests=F("requests") + 1)
        )

    def wait(self) -> int:
        return self._wait_s


class StorableJSON(JSONParser):
    """Refuses text that is valid JSON but that no database can hold."""

    def parse(self, stream: Any, media_type: Any = None, parser_context: Any = None) -> Any:
        try:
            data = json.loads(body_of(parser_context["request"]))
            text = json.dumps(data, ensure_ascii=False, allow_nan=False).encode()
        except RecursionError:
            raise ParseError("The JSON is nested too deeply.") from None
        except ValueError as error:
            raise ParseError(f"The body is not valid JSON: {error}") from None
        if b"\\u0000" in text.replace(b"\\\\", b""):
            raise ParseError("Text may not hold the null character.")
        return data


def body_of(request: HttpRequest) -> bytes:
    try:
        return request.body
    except RequestDataTooBig:
        message = f"A body may have at most {settings.DATA_UPLOAD_MAX_MEMORY_SIZE:,} bytes."
        raise ApiError(413, "too_large", message) from None
