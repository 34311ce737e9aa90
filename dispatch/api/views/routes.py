from datetime import date

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.serializers.routes import AcknowledgementSerializer, RouteSerializer, live_route
from dispatch.api.views.base import Endpoint
from dispatch.live.day import LiveDay, live_truck
from dispatch.models import Day, Shift
from dispatch.services import reports


class RouteEndpoint(Endpoint):
    serializer_class = RouteSerializer
    filters = {"driver": "driver__code", "home": "truck__home__code"}

    @extend_schema(summary="List each truck's state and route, as they are now")
    def list(self, request: Request, day: date) -> Response:
        found = get_object_or_404(Day, date=day)

        def show(page: list[Shift]) -> object:
            trucks = LiveDay(found, only=[shift.pk for shift in page]).trucks
            return RouteSerializer([live_route(trucks[s.pk]) for s in page if s.pk in trucks], many=True).data

        return self.page_of(found.shifts.only("pk", "day"), show)

    @extend_schema(summary="Read one truck's state and route")
    def retrieve(self, request: Request, day: date, truck: str) -> Response:
        return Response(RouteSerializer(live_route(live_truck(shift_of(day, truck)))).data)

    @extend_schema(
        summary="Record that the driver has been told the route", request=AcknowledgementSerializer
    )
    def acknowledge(self, request: Request, day: date, truck: str) -> Response:
        number = AcknowledgementSerializer.read(request.data)["number"]
        reports.acknowledge(shift_of(day, truck), number, request.user)
        return self.retrieve(request, day, truck)


def shift_of(day: date, truck: str) -> Shift:
    return get_object_or_404(Shift.objects.select_related("day"), day__date=day, truck__code=truck)
