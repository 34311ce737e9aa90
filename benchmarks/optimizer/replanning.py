"""How a replan answers one edit, beside a fresh solve."""

from statistics import mean, median

from benchmarks.optimizer.generator import disturb, generate
from benchmarks.optimizer.race import above, label, table
from optimizer import Problem, Routes, changed_trucks
from optimizer.solver import solve

CASES = ((28, None, 0.1), (320, None, 1.0), (320, 200, 1.0))  # trucks, sites, seconds
CHANGE_COST = 100.0
EDITS = 6
HEADER = [
    "",
    "Seconds",
    "Rises served",
    "Trucks changed",
    "By a fresh solve",
    "Objective against a fresh solve",
]


def replanning(seed: int) -> str:
    return table(HEADER, (_row(generate("midday", trucks, seed, sites), s) for trucks, sites, s in CASES))


def _row(problem: Problem, seconds: float) -> list[str]:
    start = solve(problem, seconds=3 * seconds).routes
    took, served, kept, fresh, dearer = [], [], [], [], []
    for edited in (disturb(problem, edit) for edit in range(EDITS)):
        replan = solve(edited, seconds=seconds, start=start, change_cost=CHANGE_COST)
        anew = solve(edited, seconds=seconds)
        took.append(replan.seconds)
        served += [
            _unserved_kg(edited, replan.routes, need) <= _unserved_kg(problem, start, need)
            for need, (old, new) in enumerate(zip(problem.needs, edited.needs, strict=True))
            if new.kg > old.kg
        ]
        kept.append(len(changed_trucks(start, replan.routes)))
        fresh.append(len(changed_trucks(start, anew.routes)))
        dearer.append(above(replan.evaluation.objective, anew.evaluation.objective))
    return [
        label(problem, seconds),
        f"{median(took):.2f} ({max(took):.2f})",
        f"{sum(served)} of {len(served)}",
        *(f"{median(changed):g} ({max(changed)})" for changed in (kept, fresh)),
        f"{mean(dearer):+.2%}",
    ]


def _unserved_kg(problem: Problem, routes: Routes, need: int) -> int:
    hauls = (haul for route in routes.values() for haul in route)
    hauled = (haul.kg for haul in hauls if (purpose := problem.purpose_of(haul)) and purpose.need == need)
    return problem.needs[need].kg - sum(hauled)
