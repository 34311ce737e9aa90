"""The plan file, `dispatch-plan/1`."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from optimizer.evaluation import Schedule
from optimizer.files.fields import ProblemError, Schema, a_list, identifier, one_of, read_json, shown
from optimizer.files.problem import KG
from optimizer.model import Haul, Problem, Routes
from optimizer.result import Result
from optimizer.unserved import explain_unserved

FORMAT = "dispatch-plan/1"


def _ignored(*keys: str) -> dict[str, Any]:
    """Figures that follow from the hauls. They are written for people, and worked out afresh on reading."""
    return dict.fromkeys(keys, lambda value: value)


DOCUMENT = Schema(
    {"format": one_of(FORMAT), "routes": a_list},
    _ignored("name", "objective", "bound", "seconds", "cancelled", "cost", "revenue", "profit", "unserved"),
)
ROUTE = Schema({"truck": identifier, "hauls": a_list}, _ignored("km", "cost", "home_min"))
HAUL = Schema({"from": identifier, "to": identifier, "kg": KG}, _ignored("load_min", "unload_min"))


def read_plan(path: str | Path) -> Routes:
    return parse_plan(read_json(path))


def parse_plan(data: Any) -> Routes:
    """Check the form of a plan. Whether it fits a problem is for `evaluate` to say."""
    faults: list[str] = []
    routes: dict[str, list[dict[str, Any]]] = {}
    for index, record in enumerate(DOCUMENT.read(data, "plan", faults).get("routes", ())):
        where = f"routes[{index}]"
        route = ROUTE.read(record, where, faults)
        hauls = [HAUL.read(h, f"{where}.hauls[{n}]", faults) for n, h in enumerate(route.get("hauls", ()))]
        if "truck" in route and routes.setdefault(route["truck"], hauls) is not hauls:
            faults.append(f"{where}: truck {shown(route['truck'])} already has a route")
    if faults:
        raise ProblemError(faults)
    return {truck: tuple(Haul(h["from"], h["to"], h["kg"]) for h in hauls) for truck, hauls in routes.items()}


def dump_plan(problem: Problem, result: Result) -> dict[str, Any]:
    evaluation = result.evaluation
    return {
        "format": FORMAT,
        "name": problem.name,
        "objective": _tidy(evaluation.objective),
        "bound": None if result.bound is None else _tidy(result.bound),
        "seconds": round(result.seconds, 3),
        "cancelled": result.cancelled,
        "cost": _tidy(evaluation.cost),
        "revenue": _tidy(evaluation.revenue),
        "profit": _tidy(evaluation.profit),
        "unserved": [asdict(unserved) for unserved in explain_unserved(problem, result.routes)],
        "routes": [_dump_route(t, result.routes, evaluation.schedules[t]) for t in result.routes],
    }


def _dump_route(truck: str, routes: Routes, schedule: Schedule) -> dict[str, Any]:
    hauls = [
        {"from": haul.origin, "to": haul.destination, "kg": haul.kg}
        | {"load_min": load.begin_min, "unload_min": unload.begin_min}
        for haul, load, unload in zip(routes[truck], schedule.visits[::2], schedule.visits[1::2], strict=True)
    ]
    totals = {"km": _tidy(schedule.km), "cost": _tidy(schedule.cost), "home_min": schedule.home_min}
    return {"truck": truck, **totals, "hauls": hauls}


def _tidy(figure: float) -> float:
    return round(figure, 4)
