from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers
from rest_framework.pagination import BasePagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

from dispatch.api.serializers.base import Input

MOST_ROWS = 500


class PageQuery(Input):
    limit = serializers.IntegerField(default=100, min_value=1, max_value=MOST_ROWS, help_text="Rows a page.")
    order = serializers.ChoiceField(
        ["oldest", "newest"], default="oldest", help_text="Which rows come first."
    )
    after = serializers.IntegerField(
        required=False, min_value=0, max_value=2**63 - 1, help_text="Where to go on. `next` has it filled in."
    )


class Pages(BasePagination):
    """Pages by key and not by offset, so that no row is skipped or repeated while others are written."""

    def paginate_queryset(self, queryset: QuerySet[Any], request: Request, view: Any = None) -> list[Any]:
        limit, after, newest = view.query["limit"], view.query.get("after"), view.query["order"] == "newest"
        rows = queryset if after is None else queryset.filter(**{"pk__lt" if newest else "pk__gt": after})
        page = list(rows.order_by("-pk" if newest else "pk")[: limit + 1])
        self.count, self.next = queryset.count(), None
        if len(page) > limit:
            self.next = replace_query_param(request.build_absolute_uri(), "after", page[limit - 1].pk)
        return page[:limit]

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"count": self.count, "next": self.next, "results": data})

    def get_paginated_response_schema(self, schema: Any) -> dict[str, Any]:
        properties = {
            "count": {"type": "integer"},
            "next": {"type": "string", "nullable": True},
            "results": schema,
        }
        return {"type": "object", "required": list(properties), "properties": properties}
