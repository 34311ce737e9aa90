"""What the OpenAPI schema says of every operation: its keys, headers and failures."""

import re
from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter

from dispatch.api import idempotency, keys
from dispatch.api.serializers.base import DATE_SCHEMA
from dispatch.api.serializers.general import FailureSerializer

_RETRY = OpenApiParameter(
    idempotency.HEADER,
    location="header",
    pattern=idempotency.KEY_PATTERN,
    description="Send the same key again within 24 hours, and you get the first answer and no second write.",
)
_CONDITION = OpenApiParameter(
    "If-Match", location="header", description="The ETag that you read. If the row has changed since: 412."
)
_FAILURES = {"4XX": "The request was refused, and nothing changed.", "5XX": "The server failed. Try again."}


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = "dispatch.api.guards.BearerToken"
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class Schema(AutoSchema):
    def get_operation_id(self) -> str:
        return f"{self.get_tags()[0]}_{self.view.action}"

    def get_description(self) -> str:
        """A class's docstring is for those who read the code."""
        return " ".join((getattr(self.view, self.view.action).__doc__ or "").split())

    def get_override_parameters(self) -> list[Any]:
        parameters: list[Any] = [self._key(name) for name in re.findall(r"\{(\w+)\}", self.path)]
        if self.view.action in {"list", "routes"}:
            parameters.append(self.view.query_serializer())
        if self.method != "GET":
            parameters.append(_RETRY)
        if self.view.action in {"update", "partial_update", "destroy"}:
            parameters.append(_CONDITION)
        return parameters

    def get_operation(self, *args: Any, **kwargs: Any) -> Any:
        if operation := super().get_operation(*args, **kwargs):
            content = {
                "application/json": {"schema": self.resolve_serializer(FailureSerializer, "response").ref}
            }
            for status, description in _FAILURES.items():
                operation["responses"][status] = {"description": description, "content": content}
        return operation

    def _key(self, name: str) -> OpenApiParameter:
        if name == "id":
            kind: Any = {"type": "string", "format": "uuid"} if "/reports/" in self.path else int
            return OpenApiParameter(name, kind, "path")
        if keys.is_date(name):
            return OpenApiParameter(name, DATE_SCHEMA, "path", description="A date, or `today`.")
        return OpenApiParameter(name, str, "path", description="A code.")
