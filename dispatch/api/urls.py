from typing import Any

from django.urls import URLPattern, path, re_path, register_converter

from dispatch.api import keys
from dispatch.api.serializers.rows import RESOURCES
from dispatch.api.views import general, records
from dispatch.api.views.days import DayEndpoint
from dispatch.api.views.quantities import QuantityEndpoint
from dispatch.api.views.routes import RouteEndpoint
from dispatch.api.views.rows import RowEndpoint, endpoint_for

register_converter(keys.DateConverter, "api_date")
register_converter(keys.CodeConverter, "api_code")

_PROGRESS, _CONFIRM = {"progress": {"get": "progress"}}, {"confirm": {"post": "confirm"}}
_OF_A_DAY = {
    "plan": {"post": "plan"},
    "close": {"post": "close"},
    "figures": {"get": "figures"},
    "problem": {"get": "export", "post": "load"},
}
_EXTRAS: dict[str, tuple[type[RowEndpoint], dict[str, dict[str, str]]]] = {
    "days": (DayEndpoint, _OF_A_DAY),
    "stocks": (QuantityEndpoint, _PROGRESS | _CONFIRM),
    "demands": (QuantityEndpoint, _PROGRESS),
    "orders": (QuantityEndpoint, _PROGRESS | _CONFIRM),
}


def _at(route: str, name: str, endpoint: Any, **actions: str) -> URLPattern:
    return path(f"v1/{route}", endpoint.as_view(actions), name=name)


def _row_patterns(resource: str) -> list[URLPattern]:
    base, extras = _EXTRAS.get(resource, (RowEndpoint, {}))
    view, one = endpoint_for(resource, base), f"{resource}/{keys.route_of(RESOURCES[resource].key)}"
    return [
        _at(f"{resource}/", resource, view, get="list", post="create"),
        _at(
            one,
            f"{resource}_one",
            view,
            get="retrieve",
            put="update",
            patch="partial_update",
            delete="destroy",
        ),
        *(_at(f"{one}{name}/", f"{resource}_{name}", view, **actions) for name, actions in extras.items()),
    ]


_ROUTE = "routes/<api_date:day>/<api_code:truck>/"

app_name = "api"
urlpatterns = [
    _at("", "caller", general.GeneralEndpoint, get="caller"),
    _at("batch/", "batch", general.GeneralEndpoint, post="batch"),
    _at("schema/", "schema", general.GeneralEndpoint, get="openapi"),
    path("v1/docs/", general.docs, name="docs"),
    *(pattern for resource in RESOURCES for pattern in _row_patterns(resource)),
    _at("routes/<api_date:day>/", "routes", RouteEndpoint, get="list"),
    _at(_ROUTE, "routes_one", RouteEndpoint, get="retrieve"),
    _at(f"{_ROUTE}acknowledge/", "routes_acknowledge", RouteEndpoint, post="acknowledge"),
    _at("plans/", "plans", records.PlanEndpoint, get="list"),
    _at("plans/<int:id>/", "plans_one", records.PlanEndpoint, get="retrieve"),
    _at("plans/<int:id>/routes/", "plans_routes", records.PlanEndpoint, get="routes"),
    _at("plans/<int:id>/approve/", "plans_approve", records.PlanEndpoint, post="approve"),
    _at("plans/<int:id>/reject/", "plans_reject", records.PlanEndpoint, post="reject"),
    _at("solves/", "solves", records.SolveEndpoint, get="list"),
    _at("solves/<int:id>/", "solves_one", records.SolveEndpoint, get="retrieve"),
    _at("reports/", "reports", records.ReportEndpoint, get="list", post="create"),
    _at("reports/<uuid:id>/", "reports_one", records.ReportEndpoint, get="retrieve"),
    _at("loads/", "loads", records.LoadEndpoint, get="list"),
    _at("changes/", "changes", records.ChangeEndpoint, get="list"),
    re_path("", general.nowhere, name="nowhere"),
]
