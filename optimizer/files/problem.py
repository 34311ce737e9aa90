"""The problem file, `dispatch-problem/1` and `dispatch-problem/2`."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from optimizer.files.fields import ProblemError, read_json, shown
from optimizer.files.layouts import FORMATS, LAYOUTS, MATRICES, Layout, Table
from optimizer.files.limits import size_faults
from optimizer.files.matrices import read_matrix
from optimizer.model import Breaks, Problem

Records = dict[str, dict[str, Any]]  # the sound fields of each record, by its label in messages


def read_problem(path: str | Path) -> Problem:
    return parse_problem(read_json(path))


def parse_problem(data: Any) -> Problem:
    """Check decoded JSON and build the problem, or raise a ProblemError that lists every fault."""
    faults: list[str] = []
    layout = LAYOUTS[_format_of(data)]
    fields = layout.document.read(data, "problem", faults)
    if too_large := list(size_faults(fields)):
        raise ProblemError(too_large)
    tables = _read_tables(layout, fields, faults)
    if "sites" in fields:
        faults += _reference_faults(layout, tables)
        for name in filter(fields.__contains__, MATRICES):
            fields[name] = read_matrix(name, fields[name], len(fields["sites"]), MATRICES[name], faults)
    if faults:
        raise ProblemError(faults)
    return _build(layout, fields, tables)


def _format_of(data: Any) -> int:
    """If the file does not say, go by its records, so that one fault is not buried under hundreds."""
    if not isinstance(data, dict) or data.get("format") == FORMATS[1]:
        return 1
    lists = (data.get(name) for name in ("stocks", "demands", "orders"))
    has_ids = any(isinstance(row, dict) and "id" in row for x in lists if isinstance(x, list) for row in x)
    return 2 if has_ids or data.get("format") == FORMATS[2] else 1


def _read_tables(layout: Layout, fields: dict[str, Any], faults: list[str]) -> dict[str, Records]:
    tables: dict[str, Records] = {}
    first_with: dict[tuple[object, ...], str] = {}
    for name, table in layout.tables.items():
        tables[name] = {}
        namespace = "needs" if name in ("demands", "orders") else name
        for index, row in enumerate(fields.get(name, ())):
            label = place = f"{name}[{index}]"
            if key := _key_of(table, row):
                label += f" ({' to '.join(map(shown, key))})"
                if (first := first_with.setdefault((namespace, key), place)) != place:
                    faults.append(f"{label}: has the same {' and '.join(table.key)} as {first}")
            tables[name][label] = table.schema.read(row, label, faults)
    return tables


def _key_of(table: Table, row: Any) -> tuple[Any, ...]:
    key = tuple(map(row.get, table.key)) if isinstance(row, dict) else ()
    return key if all(isinstance(part, str) for part in key) else ()


def _reference_faults(layout: Layout, tables: dict[str, Records]) -> Iterator[str]:
    kinds = {site.get("id"): site.get("kind") for site in tables["sites"].values()}
    for name, table in layout.tables.items():
        for label, record in tables[name].items():
            for field in filter(record.__contains__, table.sites):
                site, wanted = record[field], table.sites[field]
                if site not in kinds:
                    yield f"{label}: {field} {shown(site)} is not the id of a site"
                elif wanted and kinds[site] not in (wanted, None):
                    yield f"{label}: {field} {shown(site)} is a {kinds[site]}, not a {wanted}"
            if "from" in record and record["from"] == record.get("to"):
                yield f"{label}: from and to are both {shown(record['to'])}; they must be different sites"


def _build(layout: Layout, fields: dict[str, Any], tables: dict[str, Records]) -> Problem:
    del fields["format"]
    for name, table in layout.tables.items():
        records = ({table.renamed.get(k, k): value for k, value in r.items()} for r in tables[name].values())
        fields[name] = tuple(table.record(**record) for record in records)
    if "breaks" in fields:
        fields["breaks"] = Breaks(**fields["breaks"])
    return Problem(**fields, least_format=layout.format)


def dump_problem(problem: Problem) -> dict[str, Any]:
    """The inverse of `parse_problem`, in the problem's own format and ready for `json.dump`."""
    data = _dump_settings(problem)
    demands = len(problem.demands)
    ids = {"stocks": problem.stock_ids, "demands": problem.need_ids[:demands]}
    ids["orders"] = problem.need_ids[demands:]
    for name, table in LAYOUTS[problem.format].tables.items():
        data[name] = _dump_table(table, getattr(problem, name), ids.get(name, ()))
    for name in MATRICES:
        if (matrix := getattr(problem, name)) is not None:
            data[name] = matrix.tolist()
    return data


def _dump_settings(problem: Problem) -> dict[str, Any]:
    data: dict[str, Any] = {"format": FORMATS[problem.format], "name": problem.name}
    if problem.format == 1 or problem.one_trip:  # better refused on reading than dropped in silence
        data["one_trip"] = problem.one_trip
    data["shortfall_per_tonne"] = problem.shortfall_per_tonne
    if problem.format == 2:
        data["min_haul_kg"] = problem.min_haul_kg
    if problem.breaks:
        data["breaks"] = asdict(problem.breaks)
    return data


def _dump_table(table: Table, records: Sequence[object], ids: Sequence[str]) -> list[dict[str, Any]]:
    names = {key: table.renamed.get(key, key) for key in table.schema.fields}
    rows = [{key: _as_json(getattr(record, name)) for key, name in names.items()} for record in records]
    for row, name in zip(rows, ids if "id" in names else (), strict=False):
        row["id"] = name
    return [{k: v for k, v in row.items() if v is not None and (k, v) != ("kind", "")} for row in rows]


def _as_json(value: Any) -> Any:
    return [*map(_as_json, value)] if isinstance(value, tuple) else value
