"""Who is asking, batches, and the API's own description."""

from functools import cache
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils import translation
from django.views.decorators.csrf import csrf_exempt
from django.views.decorators.http import require_safe
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.utils import OpenApiExample, extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch import access, clock
from dispatch.api.batch import apply_batch
from dispatch.api.errors import ApiError
from dispatch.api.guards import Office
from dispatch.api.serializers.general import BatchResultSerializer, BatchSerializer, CallerSerializer
from dispatch.api.views.base import Endpoint
from dispatch.models import Member, Site

_BATCH = {
    "stocks": [{"day": "today", "producer": "mill", "kg": 18000}],
    "orders": [{"day": "today", "supplier": "quarry", "producer": "mill", "delete": True}],
}


class GeneralEndpoint(Endpoint):
    permission_classes = [Office]

    @extend_schema(
        summary="Who you are, and the operation's date", responses=CallerSerializer, tags=["general"]
    )
    def caller(self, request: Request) -> Response:
        is_dispatcher = access.is_dispatcher(request.user)
        site = None if is_dispatcher else access.staff_site(request.user)
        orders = site is not None and site.kind == Site.Kind.PRODUCER
        facts = {
            "username": request.user.get_username(),
            "role": Member.Role.DISPATCHER if is_dispatcher else Member.Role.STAFF,
            "site": site,
            "suppliers": Site.objects.filter(kind=Site.Kind.SUPPLIER) if orders else [],
            "now": clock.now(),
            "today": clock.today(),
            "time_zone": settings.TIME_ZONE,
            "currency": settings.BACKHAUL_CURRENCY,
        }
        return Response(CallerSerializer(facts).data)

    @extend_schema(
        summary="Write many rows, with one replan",
        request=BatchSerializer,
        responses=BatchResultSerializer,
        examples=[OpenApiExample("A producer's update", _BATCH, request_only=True)],
        tags=["general"],
    )
    def batch(self, request: Request) -> Response:
        """Each row is added or changed, as by PUT. All are saved or none, and every fault is listed."""
        return Response(apply_batch(request.data, request.user))

    @extend_schema(exclude=True)
    def openapi(self, request: Request) -> Response:
        return Response(_schema())


@cache
def _schema() -> Any:
    with translation.override("en"):
        return SchemaGenerator().get_schema(public=True)


@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    if not access.works_in_office(request.user):
        raise PermissionDenied
    return render(request, "api/docs.html")


@login_not_required
@csrf_exempt
def nowhere(request: HttpRequest) -> HttpResponse:
    """In place of Django's HTML page, and of its redirect that would turn a POST into a GET."""
    hint = "See /api/v1/docs/." if request.path.endswith("/") else "Every path ends with a slash."
    return JsonResponse(ApiError(404, "not_found", f"The API has no such path. {hint}").as_json(), status=404)
