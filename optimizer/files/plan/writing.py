"""Write a plan file, with the figures that people want beside the routes."""

from collections.abc import Sequence

from optimizer.evaluation import Schedule
from optimizer.files.plan.reading import FORMATS, Record
from optimizer.model import Haul, Problem, stop_numbers
from optimizer.result import Result
from optimizer.unserved import Unserved, explain_unserved


def dump_plan(problem: Problem, result: Result) -> Record:
    """A valid plan, in the format that goes with the problem's."""
    evaluation = result.evaluation
    dump_route = _dump_route if problem.format == 2 else _dump_plain_route
    return {
        "format": FORMATS[problem.format],
        "name": problem.name,
        "objective": _tidy(evaluation.objective),
        "bound": None if result.bound is None else _tidy(result.bound),
        "seconds": round(result.seconds, 3),
        "cancelled": result.cancelled,
        "cost": _tidy(evaluation.cost),
        "revenue": _tidy(evaluation.revenue),
        "profit": _tidy(evaluation.profit),
        "unserved": [*map(_dump_unserved, explain_unserved(problem, result.routes))],
        "routes": [
            {"truck": truck, **dump_route(problem, hauls, evaluation.schedules[truck])}
            for truck, hauls in result.routes.items()
        ],
    }


def _dump_unserved(unserved: Unserved) -> Record:
    record = {
        "site": unserved.site,
        "supplier": unserved.supplier,
        "kg": unserved.kg,
        "reason": unserved.reason,
    }
    return record if unserved.need is None else {"need": unserved.need, **record}


def _dump_plain_route(problem: Problem, hauls: Sequence[Haul], schedule: Schedule) -> Record:
    records = [
        {"from": haul.origin, "to": haul.destination, "kg": haul.kg}
        | {"load_min": schedule.visits[load].begin_min, "unload_min": schedule.visits[unload].begin_min}
        for haul, (load, unload) in zip(hauls, stop_numbers(hauls), strict=True)
    ]
    return _totals(schedule) | {"home_min": schedule.home_min, "hauls": records}


def _dump_route(problem: Problem, hauls: Sequence[Haul], schedule: Schedule) -> Record:
    stops = [{"site": v.site, "arrive_min": v.arrive_min, "start_min": v.begin_min} for v in schedule.visits]
    records = [
        _names(problem, haul) | {"kg": haul.kg, "load_stop": load, "unload_stop": unload}
        for haul, (load, unload) in zip(hauls, stop_numbers(hauls), strict=True)
    ]
    times = {"leave_min": schedule.leave_min, "home_min": schedule.home_min}
    return _totals(schedule) | times | {"stops": stops, "hauls": records}


def _names(problem: Problem, haul: Haul) -> Record:
    """A haul that came from a plan of format 1 has only its sites to say what it is for."""
    if (purpose := problem.purpose_of(haul)) is None:
        return {"need": haul.need, "stock": haul.stock}
    stock = None if purpose.stock is None else problem.stock_ids[purpose.stock]
    return {"need": problem.need_ids[purpose.need], "stock": stock}


def _totals(schedule: Schedule) -> Record:
    return {"km": _tidy(schedule.km), "cost": _tidy(schedule.cost)}


def _tidy(figure: float) -> float:
    return round(figure, 4)
