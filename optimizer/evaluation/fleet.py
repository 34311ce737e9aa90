"""Put the trucks' days together, and check the rules that bind them all."""

from collections.abc import Sequence
from operator import itemgetter

from optimizer.evaluation.bays import crowding
from optimizer.evaluation.cargo import is_one_trip, stops_of
from optimizer.evaluation.drive import Drive
from optimizer.evaluation.ledger import Ledger, excesses
from optimizer.evaluation.records import Evaluation, Fault, Rule, Schedule, Violation
from optimizer.model import Haul, Problem, Routes, Truck


def evaluate(problem: Problem, routes: Routes) -> Evaluation:
    """A broken rule is reported, never raised. What is delivered beyond a need earns nothing."""
    ledger = Ledger(problem)
    by_trucks: list[Violation] = []
    schedules = {t.id: _follow(ledger, t, routes.get(t.id, ()), by_trucks) for t in problem.trucks}
    brought, taken = ledger.totals()
    violations = (
        *(Violation(t, Rule.UNKNOWN_TRUCK, f"there is no truck {t}") for t in routes if t not in schedules),
        *by_trucks,
        *excesses(problem, brought, taken),
        *crowding(problem, schedules),
    )
    unserved = [(need, max(need.kg - kg, 0)) for need, kg in zip(problem.needs, brought, strict=True)]
    cost = sum((schedule.cost for schedule in schedules.values()), 0.0)
    return Evaluation(
        objective=cost + sum(problem.loss_per_kg(need) * kg for need, kg in unserved if kg),
        cost=cost,
        revenue=sum(need.value_per_tonne * (need.kg - kg) for need, kg in unserved) / 1000,
        unserved_kg=sum(kg for _, kg in unserved),
        violations=violations,
        schedules=schedules,
    )


def _follow(ledger: Ledger, truck: Truck, hauls: Sequence[Haul], violations: list[Violation]) -> Schedule:
    problem = ledger.problem
    faults: list[Fault] = []
    drive = Drive(problem, truck, faults)
    if not hauls:
        return drive.follow((), fees=0.0)
    schedule = drive.follow(stops_of(ledger, truck, hauls, faults), _fees(truck, hauls))
    if faults:
        faults.sort(key=itemgetter(0))
    if truck.shift_end_min is not None and (late_min := schedule.home_min - truck.shift_end_min) > 0:
        faults.append((0, Rule.SHIFT, f"is home {late_min} min after its shift"))
    if problem.one_trip and not is_one_trip(problem, truck, hauls):
        faults.append((0, Rule.ONE_TRIP, "makes more than one trip from home to a producer and back"))
    for _, rule, what in faults:
        violations.append(Violation(truck.id, rule, f"{truck.id} {what}"))
    return schedule


def _fees(truck: Truck, hauls: Sequence[Haul]) -> float:
    """What a working truck costs apart from its legs."""
    if not truck.cost_per_tonne:
        return truck.wage
    return truck.wage + truck.cost_per_tonne * sum(haul.kg for haul in hauls) / 1000
