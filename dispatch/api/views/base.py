from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

from django.db.models import QuerySet
from django.utils.cache import add_never_cache_headers
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.viewsets import GenericViewSet

from dispatch.api import idempotency
from dispatch.api.guards import Dispatcher, body_of
from dispatch.api.paging import PageQuery, Pages
from dispatch.api.serializers.base import key_field


class Endpoint(GenericViewSet):
    """For dispatchers, unless a subclass says otherwise. Every write honours Idempotency-Key."""

    permission_classes = [Dispatcher]
    pagination_class = Pages
    # The query parameters that narrow `list`, each with its ORM lookup.
    filters: dict[str, str] = {}

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        method = request.method.lower()
        if request.method not in SAFE_METHODS and method in self.action_map:
            body_of(request)
            setattr(self, method, partial(self._write, getattr(self, method)))

    def _write(self, handler: Callable[..., Response], request: Request, **kwargs: Any) -> Response:
        return idempotency.once(request, lambda: handler(request, **kwargs))

    def finalize_response(self, request: Request, response: Response, *args: Any, **kwargs: Any) -> Any:
        add_never_cache_headers(response)
        return super().finalize_response(request, response, *args, **kwargs)

    def query_serializer(self) -> Any:
        names = self.filters if self.action == "list" else ()
        return type("Query", (PageQuery,), {name: key_field(name, required=False) for name in names})

    @cached_property
    def query(self) -> dict[str, Any]:
        return dict(self.query_serializer().read(self.request.query_params.dict()))

    def page_of(self, rows: QuerySet[Any], show: Callable[[list[Any]], Any]) -> Response:
        wanted = {self.filters[name]: value for name, value in self.query.items() if name in self.filters}
        return self.get_paginated_response(show(self.paginate_queryset(rows.filter(**wanted))))


class Records(Endpoint):
    """Rows that Backhaul writes and the API only reads."""

    lookup_url_kwarg = "id"

    def list(self, request: Request) -> Response:
        return self.page_of(self.get_queryset(), lambda page: self.get_serializer(page, many=True).data)

    def retrieve(self, request: Request, id: Any) -> Response:
        return Response(self.get_serializer(self.get_object()).data)
