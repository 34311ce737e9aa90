"""The problem file, `dispatch-problem/1`."""

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from optimizer.files.fields import (
    Check,
    ProblemError,
    Schema,
    a_list,
    flag,
    identifier,
    number,
    one_of,
    read_json,
    shown,
    text,
)
from optimizer.model import Demand, Order, Problem, Site, Stock, Truck

FORMAT = "dispatch-problem/1"
MAX_SITES = 1_000
MAX_TRUCKS = 10_000
MAX_LANES = 20_000

KG = number(10**10, whole=True)
MINUTE = number(10**6, whole=True)
MONEY = number(10**9)
FACTOR = number(1_000)


class Table(NamedTuple):
    """One list of records in the file."""

    record: type
    key: tuple[str, ...]  # the fields that no two records may share
    schema: Schema


TABLES = {
    "sites": Table(
        Site,
        ("id",),
        Schema(
            {"id": identifier, "kind": one_of("depot", "supplier", "producer")},
            {"name": text, "lat": number(90, -90), "lon": number(180, -180)}
            | {"service_min": MINUTE, "opens_min": MINUTE, "closes_min": MINUTE},
        ),
    ),
    "trucks": Table(
        Truck,
        ("id",),
        Schema(
            {"id": identifier, "home": text, "capacity_kg": KG}
            | {"cost_per_km": MONEY, "cost_per_tonne_km": MONEY},
            {"efficiency": FACTOR, "wage": MONEY, "start": text}
            | {"available_min": MINUTE, "shift_end_min": MINUTE},
        ),
    ),
    "stocks": Table(Stock, ("producer",), Schema({"producer": text, "kg": KG}, {"ready_min": MINUTE})),
    "demands": Table(Demand, ("depot",), Schema({"depot": text, "kg": KG}, {"value_per_tonne": MONEY})),
    "orders": Table(
        Order,
        ("supplier", "producer"),
        Schema(
            {"supplier": text, "producer": text, "kg": KG}, {"value_per_tonne": MONEY, "ready_min": MINUTE}
        ),
    ),
}
MATRICES = {"km": number(10**6), "minutes": MINUTE, "road_factor": FACTOR}
DOCUMENT = Schema(
    {"format": one_of(FORMAT), "shortfall_per_tonne": MONEY}
    | dict.fromkeys(("sites", "trucks", "km", "minutes"), a_list),
    {"name": text, "one_trip": flag} | dict.fromkeys(("stocks", "demands", "orders", "road_factor"), a_list),
)
# Fields that name a site, with the kind it must be.
REFERENCES = {
    "home": "depot",
    "start": None,
    "depot": "depot",
    "supplier": "supplier",
    "producer": "producer",
}

Records = dict[str, dict[str, Any]]  # the sound fields of each record, by its label in messages


def read_problem(path: str | Path) -> Problem:
    return parse_problem(read_json(path))


def parse_problem(data: Any) -> Problem:
    """Check decoded JSON and build the problem, or raise a ProblemError that lists every fault."""
    faults: list[str] = []
    fields = DOCUMENT.read(data, "problem", faults)
    if too_large := list(_size_faults(fields)):
        raise ProblemError(too_large)
    tables = {name: _read_table(name, fields.get(name, []), faults) for name in TABLES}
    if "sites" in fields:
        faults += _reference_faults(tables)
        for name in filter(fields.__contains__, MATRICES):
            faults += _matrix_faults(name, fields[name], len(fields["sites"]), MATRICES[name])
    if faults:
        raise ProblemError(faults)
    return _build(fields, tables)


def dump_problem(problem: Problem) -> dict[str, Any]:
    """The inverse of `parse_problem`, ready for `json.dump`."""
    data: dict[str, Any] = {
        "format": FORMAT,
        "name": problem.name,
        "one_trip": problem.one_trip,
        "shortfall_per_tonne": problem.shortfall_per_tonne,
    }
    for name in TABLES:
        records = map(asdict, getattr(problem, name))
        data[name] = [{key: value for key, value in r.items() if value is not None} for r in records]
    for name in MATRICES:
        if (matrix := getattr(problem, name)) is not None:
            data[name] = matrix.tolist()
    return data


def _size_faults(fields: dict[str, Any]) -> Iterator[str]:
    count = {name: len(fields.get(name, ())) for name in TABLES}
    lanes = count["orders"] + count["stocks"] * count["demands"]
    for what, size, limit in (
        ("trucks", count["trucks"], MAX_TRUCKS),
        ("lanes (orders + stocks × demands)", lanes, MAX_LANES),
        *((name, count[name], MAX_SITES) for name in ("sites", "stocks", "demands")),
    ):
        if size > limit:
            yield f"problem: {size:,} {what} is over the limit of {limit:,}"


def _read_table(name: str, rows: list[Any], faults: list[str]) -> Records:
    table, records = TABLES[name], {}
    first_with: dict[tuple[str, ...], int] = {}
    for index, row in enumerate(rows):
        key = tuple(row.get(field) for field in table.key) if isinstance(row, dict) else (None,)
        parts = tuple(part for part in key if isinstance(part, str))
        label = f"{name}[{index}]"
        if parts == key:
            label += f" ({' to '.join(map(shown, parts))})"
            if (first := first_with.setdefault(parts, index)) != index:
                faults.append(f"{label}: has the same {' and '.join(table.key)} as {name}[{first}]")
        records[label] = table.schema.read(row, label, faults)
    return records


def _reference_faults(tables: dict[str, Records]) -> Iterator[str]:
    kinds = {site.get("id"): site.get("kind") for site in tables["sites"].values()}
    for records in tables.values():
        for label, record in records.items():
            for field in filter(record.__contains__, REFERENCES):
                site, wanted = record[field], REFERENCES[field]
                if site not in kinds:
                    yield f"{label}: {field} {shown(site)} is not the id of a site"
                elif wanted and kinds[site] not in (wanted, None):
                    yield f"{label}: {field} {shown(site)} is a {kinds[site]}, not a {wanted}"


def _matrix_faults(name: str, rows: list[Any], size: int, check: Check) -> Iterator[str]:
    if len(rows) != size:
        yield f"{name}: has {len(rows)} rows for {size} sites"
        return
    for index, row in enumerate(rows):
        if not isinstance(row, list) or len(row) != size:
            yield f"{name}[{index}]: must be a list of {size} numbers, one for each site"
            continue
        for column, value in enumerate(row):
            try:
                check(value)
            except ValueError as error:
                yield f"{name}[{index}][{column}]: {error}, not {shown(value)}"


def _build(fields: dict[str, Any], tables: dict[str, Records]) -> Problem:
    del fields["format"]
    size = len(fields["sites"])
    for name, records in tables.items():
        fields[name] = tuple(TABLES[name].record(**record) for record in records.values())
    for name in filter(fields.__contains__, MATRICES):
        fields[name] = np.array(fields[name], dtype=int if name == "minutes" else float).reshape(size, size)
    return Problem(**fields)
