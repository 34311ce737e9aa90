"""Master data, days, the roster and quantities: the same six operations on each."""

import re
from functools import cached_property
from typing import Any

from django.http import Http404
from django.urls import reverse
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api import keys
from dispatch.api.guards import Office
from dispatch.api.rows import Expected, Rows, add_warnings
from dispatch.api.serializers.rows import RESOURCES
from dispatch.api.views.base import Endpoint
from dispatch.services.edits import editing

_MORE_FILTERS = {"sites": ["kind"], "trucks": ["home", "driver"], "days": ["status"], "shifts": ["driver"]}


class RowEndpoint(Endpoint):
    permission_classes = [Office]
    resource = ""

    @cached_property
    def rows(self) -> Rows:
        return Rows(self.serializer_class, self.request.user)

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        if not self.rows.allowed:
            self.permission_denied(request, f"Your role has no access to {self.resource}.")

    def list(self, request: Request) -> Response:
        context = {"user": request.user}
        return self.page_of(
            self.rows.all(), lambda page: self.serializer_class(page, many=True, context=context).data
        )

    def retrieve(self, request: Request, **key: Any) -> Response:
        return self.answer(self.rows.get(key))

    def create(self, request: Request) -> Response:
        with editing(request.user) as edits:
            row = self.rows.create(edits, request.data)
        return self._written(row, is_new=True)

    def update(self, request: Request, **key: Any) -> Response:
        with editing(request.user) as edits:
            row, is_new = self.rows.put(edits, key, request.data, _expected(request))
        return self._written(row, is_new)

    def partial_update(self, request: Request, **key: Any) -> Response:
        with editing(request.user) as edits:
            row = self.rows.patch(edits, key, request.data, _expected(request))
        return self._written(row, is_new=False)

    def destroy(self, request: Request, **key: Any) -> Response:
        self.rows.get(key)
        with editing(request.user) as edits:
            if not self.rows.delete(edits, key, _expected(request)):
                raise Http404
        return Response(status=204)

    def answer(self, row: Any) -> Response:
        return Response(self.rows.show(row), headers={"ETag": f'"{row.revision}"'})

    def _written(self, row: Any, is_new: bool) -> Response:
        add_warnings([row])
        response = self.answer(row)
        if is_new:
            key = {name: response.data[name] for name in self.serializer_class.key}
            response.status_code = 201
            response["Location"] = reverse(f"api:{self.resource}") + keys.path_of(key)
        return response


def endpoint_for(resource: str, base: type[RowEndpoint] = RowEndpoint) -> Any:
    serializer = RESOURCES[resource]
    names = [*serializer.key, *_MORE_FILTERS.get(resource, ())]
    attributes = {
        "resource": resource,
        "serializer_class": serializer,
        "filters": {n: keys.lookup(n) for n in names},
    }
    one = serializer.Meta.model._meta.verbose_name
    described = extend_schema_view(
        list=extend_schema(summary=f"List {resource}"),
        retrieve=extend_schema(summary=f"Read one {one}"),
        create=extend_schema(summary=f"Add a new {one}", responses={201: serializer}),
        update=extend_schema(
            summary=f"Add or change one {one}",
            description="A field that is left out keeps its value, or gets its default in a new row.",
            request=serializer(partial=True),
            responses={200: serializer, 201: serializer},
        ),
        partial_update=extend_schema(summary=f"Change an existing {one}"),
        destroy=extend_schema(summary=f"Delete one {one}"),
    )
    return described(type(f"{resource.title()}Endpoint", (base,), attributes))


def _expected(request: Request) -> Expected:
    """Weak tags count too, because a proxy that compresses an answer weakens its tag."""
    header = request.headers.get("If-Match")
    return None if header is None else [re.sub(r'^W/|"', "", tag.strip()) for tag in header.split(",")]
