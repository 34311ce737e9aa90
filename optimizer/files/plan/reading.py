"""Read a plan file of either format."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from optimizer.files.fields import Number, ProblemError, Schema, a_list, identifier, one_of, read_json, shown
from optimizer.files.layouts import KG
from optimizer.model import Haul, Routes

FORMATS = {1: "dispatch-plan/1", 2: "dispatch-plan/2"}

START = Number(10**12, whole=True)  # a route may run on past any minute that a problem can name
POSITION = Number(10**6, whole=True)


def _ignored(*keys: str) -> dict[str, Any]:
    """Figures that follow from the hauls. They are written for people, and worked out afresh on reading."""
    return dict.fromkeys(keys, lambda value: value)


def _needing_format_2(*keys: str) -> dict[str, str]:
    return dict.fromkeys(keys, f"it needs format {FORMATS[2]!r}")


DOCUMENT = Schema(
    {"format": one_of(*FORMATS.values()), "routes": a_list},
    _ignored("name", "objective", "bound", "seconds", "cancelled", "cost", "revenue", "profit", "unserved"),
)
PLAIN_ROUTE = Schema(
    {"truck": identifier, "hauls": a_list},
    _ignored("km", "cost", "home_min"),
    _needing_format_2("stops", "leave_min"),
)
PLAIN_HAUL = Schema(
    {"from": identifier, "to": identifier, "kg": KG},
    _ignored("load_min", "unload_min"),
    _needing_format_2("need", "stock", "load_stop", "unload_stop"),
)
ROUTE = Schema(
    {"truck": identifier, "stops": a_list, "hauls": a_list}, _ignored("km", "cost", "leave_min", "home_min")
)
STOP = Schema({"site": identifier, "start_min": START}, _ignored("arrive_min"))
HAUL = Schema(
    {"need": identifier, "kg": KG, "load_stop": POSITION, "unload_stop": POSITION}, {"stock": identifier}
)

Record = dict[str, Any]


def read_plan(path: str | Path) -> Routes:
    return parse_plan(read_json(path))


def parse_plan(data: Any) -> Routes:
    """Check the form of a plan. Whether it fits a problem is for `evaluate` to say."""
    faults: list[str] = []
    routes: dict[str, tuple[Haul, ...]] = {}
    document = DOCUMENT.read(data, "plan", faults)
    for index, record in enumerate(document.get("routes", ())):
        where = f"routes[{index}]"
        schema, read_hauls = (ROUTE, _hauls) if _has_stops(document, record) else (PLAIN_ROUTE, _plain_hauls)
        route = schema.read(record, where, faults)
        hauls = read_hauls(route, where, faults)
        if route.get("truck") in routes:
            faults.append(f"{where}: truck {shown(route['truck'])} already has a route")
        elif "truck" in route:
            routes[route["truck"]] = hauls
    if faults:
        raise ProblemError(faults)
    return routes


def _has_stops(document: Record, route: Any) -> bool:
    if "format" in document:
        return document["format"] == FORMATS[2]
    return isinstance(route, dict) and "stops" in route


def _records(schema: Schema, route: Record, key: str, where: str, faults: list[str]) -> list[Record]:
    return [schema.read(record, f"{where}.{key}[{n}]", faults) for n, record in enumerate(route.get(key, ()))]


def _plain_hauls(route: Record, where: str, faults: list[str]) -> tuple[Haul, ...]:
    hauls = _records(PLAIN_HAUL, route, "hauls", where, faults)
    return () if faults else tuple(Haul(haul["from"], haul["to"], haul["kg"]) for haul in hauls)


def _hauls(route: Record, where: str, faults: list[str]) -> tuple[Haul, ...]:
    stops, hauls = (
        _records(STOP, route, "stops", where, faults),
        _records(HAUL, route, "hauls", where, faults),
    )
    if "stops" in route and "hauls" in route:
        faults += _position_faults(hauls, len(stops), where)
    return () if faults else tuple(_haul(h, stops) for h in sorted(hauls, key=lambda h: h["load_stop"]))


def _position_faults(hauls: list[Record], count: int, where: str) -> Iterator[str]:
    used = set()
    for index, haul in enumerate(hauls):
        for key in "load_stop", "unload_stop":
            used.add(haul.get(key))
            if haul.get(key, -1) >= count:
                fault = f"{key} {haul[key]} is not one of the {count} stops, which are counted from 0"
                yield f"{where}.hauls[{index}]: {fault}"
    if used < (every := {*range(count)}):  # or a stop may be unused only because of another fault
        yield from (f"{where}.stops[{n}]: no haul is loaded or unloaded here" for n in sorted(every - used))


def _haul(record: Record, stops: list[Record]) -> Haul:
    load, unload = stops[record["load_stop"]], stops[record["unload_stop"]]
    return Haul(
        load["site"], unload["site"], **record, load_min=load["start_min"], unload_min=unload["start_min"]
    )
