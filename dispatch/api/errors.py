"""Every failure, in one shape: {"error": {"code", "message", "details": [{"field", "code", "message"}]}}."""

import logging
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from django.core import exceptions as django_errors
from django.db import IntegrityError, InterfaceError, OperationalError
from django.http import Http404
from rest_framework import exceptions as drf
from rest_framework.response import Response

from dispatch.errors import Refused, StaleEdit
from optimizer import ProblemError

log = logging.getLogger(__name__)

MOST_DETAILS = 200
_WHOLE_ROW = {"non_field_errors", django_errors.NON_FIELD_ERRORS}


class Detail(NamedTuple):
    field: str
    code: str
    message: str


class ApiError(Exception):
    def __init__(self, status: int, code: str, message: str, details: Sequence[Detail] = ()) -> None:
        super().__init__(message)
        self.status, self.code, self.message, self.details = status, code, message, details

    def under(self, place: str) -> list[Detail]:
        """This error as details of a larger request, in which it is about `place`."""
        details = self.details or [Detail("", self.code, self.message)]
        return [detail._replace(field=_join(place, detail.field)) for detail in details]

    def as_json(self) -> dict[str, Any]:
        details = [detail._asdict() for detail in self.details[:MOST_DETAILS]]
        return {"error": {"code": self.code, "message": self.message, "details": details}}


def invalid(details: Sequence[Detail]) -> ApiError:
    first, more = details[0], len(details) - 1
    message = f"{first.field}: {first.message}" if first.field else first.message
    return ApiError(400, "invalid", message + (f" And {more:,} more: see details." if more else ""), details)


def translated(error: Exception) -> ApiError | None:
    """The answer to an error that the request caused, or None if the fault is ours."""
    match error:
        case ApiError():
            return error
        case drf.ValidationError():
            return invalid(list(_flatten(error.detail, "")))
        case django_errors.ValidationError():
            return invalid(list(_flatten(error.update_error_dict({}), "")))
        case ProblemError():
            return invalid([Detail("", "invalid", message) for message in error.messages])
        case StaleEdit():
            return ApiError(412, "stale", str(error))
        case Refused():
            return ApiError(409, "refused", str(error))
        case django_errors.PermissionDenied():
            return ApiError(403, "permission_denied", str(error) or "Your role may not do this.")
        case Http404():
            return ApiError(404, "not_found", "There is no such row, or it is not yours to see.")
        case django_errors.TooManyFieldsSent():
            return ApiError(400, "invalid", "The query has too many parameters.")
        case drf.APIException():
            return ApiError(error.status_code, error.default_code, str(error.detail))
    return None


def respond(error: Exception, context: dict[str, Any]) -> Response:
    answer = translated(error) or _our_fault(error)
    headers = {
        "WWW-Authenticate": getattr(error, "auth_header", None),
        "Retry-After": 1 if answer.status == 503 else getattr(error, "wait", None),
    }
    return Response(answer.as_json(), answer.status, headers={k: str(v) for k, v in headers.items() if v})


def _our_fault(error: Exception) -> ApiError:
    log.error("An API request failed", exc_info=error)
    if isinstance(error, IntegrityError):
        return ApiError(409, "conflict", "Another request wrote the same row at the same moment. Try again.")
    if isinstance(error, OperationalError | InterfaceError):
        return ApiError(503, "unavailable", "The database is busy or away. Try again.")
    return ApiError(500, "server_error", "Backhaul failed. The cause is in its log.")


def _flatten(errors: Any, place: str) -> Iterator[Detail]:
    if isinstance(errors, dict):
        for name, inner in errors.items():
            inside = f"{place}[{name}]" if isinstance(name, int) else _join(place, name)
            yield from _flatten(inner, inside)
    elif isinstance(errors, list):
        for index, inner in enumerate(errors):
            yield from _flatten(inner, f"{place}[{index}]" if isinstance(inner, dict) else place)
    elif isinstance(errors, django_errors.ValidationError):
        yield from (Detail(place, errors.code or "invalid", message) for message in errors.messages)
    else:
        yield Detail(place, errors.code, str(errors))


def _join(place: str, name: str) -> str:
    return ".".join(part for part in (place, name) if part and part not in _WHOLE_ROW)
