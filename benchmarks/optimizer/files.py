"""Race the optimiser and its peers on problem files."""

import json
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from benchmarks.optimizer.contenders import MDE, MIPS, ROUTERS
from benchmarks.optimizer.race import gap_cell, label, run_heat, table
from optimizer import Problem, read_problem

REFERENCE = "reference.json"


class Entry(NamedTuple):
    problem: Problem
    reference: float | None


def read_entry(path: Path) -> Entry:
    problem, beside = replace(read_problem(path), name=path.stem), path.with_name(REFERENCE)
    try:
        best = json.loads(beside.read_bytes()).get(path.stem, {}).get("best") if beside.exists() else None
        return Entry(problem, None if best is None else float(best))
    except (AttributeError, TypeError, ValueError):
        raise ValueError(f'{beside} should look like {{"{path.stem}": {{"best": 1234.5}}}}') from None


def race_entries(entries: list[Entry], seconds: float) -> str:
    contenders = MDE | ROUTERS | (MIPS if any(entry.problem.one_trip for entry in entries) else {})
    heats = [run_heat(contenders, problem, seconds, reference) for problem, reference in entries]
    rows = [
        [
            label(entry.problem, seconds),
            f"{heat.best:.2f} ({'this run' if entry.reference is None else 'reference'})",
            *(gap_cell([heat], name) for name in contenders),
        ]
        for entry, heat in zip(entries, heats, strict=True)
    ]
    return table(["", "Best", *contenders], [*rows, ["Mean", "", *(gap_cell(heats, n) for n in contenders)]])
