from typing import Any

from django.db.models import Prefetch
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.errors import Detail, invalid
from dispatch.api.serializers import records
from dispatch.api.serializers.routes import PlannedRouteSerializer, planned_route
from dispatch.api.views.base import Records
from dispatch.models import Change, Load, Plan, Report, Route, Shift, Site, Solve
from dispatch.planning.plans import routes_in_force
from dispatch.services import approvals, reports
from dispatch.services.taps import Tap

_OF_A_SHIFT = {"day": "shift__day__date", "truck": "shift__truck__code"}


def _summaries(many: str, one: str = "") -> Any:
    return extend_schema_view(
        list=extend_schema(summary=f"List {many}"), retrieve=extend_schema(summary=f"Read {one}")
    )


@_summaries("every version of the plan, and proposals", "one plan")
class PlanEndpoint(Records):
    queryset = Plan.objects.select_related("day")
    serializer_class = records.PlanSerializer
    filters = {"day": "day__date", "status": "status", "kind": "kind"}

    @extend_schema(summary="List a plan's routes", responses=PlannedRouteSerializer(many=True))
    def routes(self, request: Request, id: int) -> Response:
        """A published plan has every truck that has had a route, and a proposal those it would change."""
        plan, codes = self.get_object(), dict(Site.objects.values_list("pk", "code"))
        rows = (
            Route.objects.filter(pk__in=[r.pk for r in routes_in_force(plan)])
            if plan.version
            else plan.routes
        )
        return self.page_of(
            rows.select_related("shift__truck"),
            lambda page: (
                PlannedRouteSerializer([planned_route(r, plan, codes) for r in page], many=True).data
            ),
        )

    @extend_schema(summary="Publish a proposed plan", request=None)
    def approve(self, request: Request, id: int) -> Response:
        """Its status becomes `approved`, or `overtaken` if by now it is no longer better."""
        approvals.approve(self.get_object(), request.user)
        return self.retrieve(request, id)

    @extend_schema(summary="Reject a proposed plan", request=None)
    def reject(self, request: Request, id: int) -> Response:
        approvals.reject(self.get_object(), request.user)
        return self.retrieve(request, id)


@_summaries("the planner's runs, each with its triggers and decision", "one run of the planner")
class SolveEndpoint(Records):
    queryset = Solve.objects.select_related("day").prefetch_related(
        Prefetch("changes", Change.objects.only("summary", "solve").order_by("pk"))
    )
    serializer_class = records.SolveSerializer
    filters = {"day": "day__date", "outcome": "outcome"}


@_summaries("reports from the road", "one report")
class ReportEndpoint(Records):
    queryset = Report.objects.select_related("shift__day", "shift__truck", "site", "undoes")
    serializer_class = records.ReportSerializer
    lookup_field = "uid"
    filters = _OF_A_SHIFT | {"kind": "kind"}

    @extend_schema(
        summary="Report for a driver",
        request=records.TapSerializer,
        responses={201: records.ReportSerializer},
    )
    def create(self, request: Request) -> Response:
        """A second `done` for a stop corrects the first. It is never a second load."""
        tap = records.TapSerializer.read(request.data)
        day, truck = tap.pop("day"), tap.pop("truck")
        shift = Shift.objects.filter(day__date=day, truck__code=truck).first()
        if shift is None:
            raise invalid([Detail("truck", "does_not_exist", f"{truck} is not on the roster for {day}.")])
        report = reports.submit(shift, Tap(**tap), request.user, from_driver=False)
        return Response(self.get_serializer(report).data, 201)


@_summaries("what was really loaded and unloaded")
class LoadEndpoint(Records):
    queryset = Load.objects.select_related("shift__day", "shift__truck", "origin", "destination")
    serializer_class = records.LoadSerializer
    filters = _OF_A_SHIFT | {"status": "status", "origin": "origin__code", "destination": "destination__code"}


@_summaries("the audit trail")
class ChangeEndpoint(Records):
    queryset = Change.objects.select_related("day")
    serializer_class = records.ChangeSerializer
    filters = {"day": "day__date", "kind": "kind"}
