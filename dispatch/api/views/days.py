from datetime import date
from typing import Any

from django.db.models import Max, Q
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch.api.serializers.base import opened
from dispatch.api.serializers.days import ClosingSerializer, FiguresSerializer, ProblemQuery
from dispatch.api.serializers.rows import DaySerializer
from dispatch.api.views.rows import RowEndpoint
from dispatch.live.day import LiveDay
from dispatch.live.figures import Figures, figures
from dispatch.locking import exclusively
from dispatch.models import Day, Solve
from dispatch.planning.export import export_problem
from dispatch.planning.unserved import shortfalls
from dispatch.services import days
from dispatch.services.problem_files import load_problem
from optimizer import dump_problem, parse_problem

PROBLEM = {"type": "object", "description": "A problem file, in the format dispatch-problem/1."}


class DayEndpoint(RowEndpoint):
    @extend_schema(
        summary="Ask for a plan, and make the day live", request=None, responses={202: DaySerializer}
    )
    def plan(self, request: Request, date: date) -> Response:
        """The worker plans. Poll the day's `figures` until `replanning` is false."""
        with exclusively():
            day = opened(date)
            days.request_plan(day, request.user)
        return Response(self.rows.show(day), 202)

    @extend_schema(summary="Close the day, and carry over what is left", request=ClosingSerializer)
    def close(self, request: Request, **key: Any) -> Response:
        day = self.rows.get(key)
        days.close_day(day, request.user, ClosingSerializer.read(request.data).get("carry_to"))
        return self.answer(day)

    @extend_schema(summary="Profit, tonnes, and what is unserved and why", responses=FiguresSerializer)
    def figures(self, request: Request, **key: Any) -> Response:
        day = self.rows.get(key)
        # Read first: if nothing was waiting, the figures below are at least as new as the last solve.
        waiting = day.changes.filter(
            Q(solve=None) | Q(solve__outcome=Solve.Outcome.RUNNING), wants_replan=True
        )
        state = {"replanning": day.status == Day.Status.LIVE and waiting.exists()}
        state |= day.plans.aggregate(plan_version=Max("version"))
        live = LiveDay(day)
        total = Figures(**day.final_figures) if day.final_figures else figures(live)
        unserved = _unserved(live) if day.status == Day.Status.LIVE else []
        return Response(
            FiguresSerializer(state | vars(total) | {"profit": total.profit, "unserved": unserved}).data
        )

    @extend_schema(summary="Export as a problem file", parameters=[ProblemQuery], responses={200: PROBLEM})
    def export(self, request: Request, **key: Any) -> Response:
        """For a live day, this is what is left once each truck has done what it is committed to."""
        options = ProblemQuery.read(request.query_params.dict())
        return Response(dump_problem(export_problem(self.rows.get(key), **options)))

    @extend_schema(
        summary="Load a problem file as this day",
        request={"application/json": PROBLEM},
        responses={201: DaySerializer},
    )
    def load(self, request: Request, date: date) -> Response:
        """The date must have no quantities and no plan. Sites and trucks are matched by code."""
        return Response(self.rows.show(load_problem(parse_problem(request.data), date, request.user)), 201)


def _unserved(live: LiveDay) -> list[dict[str, Any]]:
    code = {pk: site.code for pk, site in live.network.sites.items()}
    return [
        {"site": code[site], "supplier": code[supplier] if supplier else None, "kg": kg, "reason": reason}
        for (supplier, site), kg, reason in shortfalls(live)
    ]
