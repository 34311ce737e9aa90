from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from dispatch import access
from dispatch.admin.progress import DayProgress
from dispatch.api.serializers.days import ProgressSerializer
from dispatch.api.views.rows import RowEndpoint
from dispatch.live.stops import Action
from dispatch.models import Stock
from dispatch.services.edits import editing


class QuantityEndpoint(RowEndpoint):
    @extend_schema(summary="How far it has come, and which trucks will call", responses=ProgressSerializer)
    def progress(self, request: Request, **key: Any) -> Response:
        row = self.rows.get(key)
        day = DayProgress(row.day)
        sends = isinstance(row, Stock) or access.owner_field(request.user, type(row)) == "supplier"
        totals = day.sent(row) if sends else day.received(row)
        calls = [
            call._asdict() | {"at": row.day.moment_of(call.minute)}
            for call in day.calls(row, Action.LOAD if sends else Action.UNLOAD)
        ]
        return Response(ProgressSerializer(totals._asdict() | {"calls": calls}).data)

    @extend_schema(summary="Stand by the total, after a driver found no more", request=None)
    def confirm(self, request: Request, **key: Any) -> Response:
        row = self.rows.get(key)
        with editing(request.user) as edits:
            edits.confirm(row)
        return self.answer(row)
