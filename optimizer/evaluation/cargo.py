"""Gather one truck's hauls into stops, and check what it carries."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from optimizer.evaluation.ledger import Flow, Ledger, why_no_purpose
from optimizer.evaluation.records import Fault, Rule
from optimizer.model import Haul, Problem, Truck, stop_numbers


@dataclass(slots=True)
class Stop:
    number: int
    site: str
    stated_min: int | None
    earliest_min: int  # for the sake of its hauls
    gain_kg: int  # both gains are negative for an unloading
    gain_hauls: int
    flows: list[Flow]


def stops_of(ledger: Ledger, truck: Truck, hauls: Sequence[Haul], faults: list[Fault]) -> list[Stop]:
    """The stops in order. A haul that cannot be driven at all is reported and left out."""
    problem, is_complete, is_one_at_a_time = ledger.problem, True, True
    ends: list[Stop] = []
    for haul, (load, unload) in zip(hauls, stop_numbers(hauls), strict=True):
        flow, kg = ledger.enter(haul), haul.kg
        if flow is None or not 0 <= load < unload:
            faults += _route_faults(problem, haul, flow, load, unload)
            if not (0 <= load < unload and {haul.origin, haul.destination} <= problem.site_index.keys()):
                is_complete = False
                continue
        if not 1 <= kg <= truck.capacity_kg or kg % 1:
            faults.append((load, Rule.CAPACITY, f"carries {kg} kg, not 1 to {truck.capacity_kg} whole kg"))
        if flow and (kg < flow.least_kg or truck.products is not None):
            faults += _load_faults(problem, truck, kg, flow, load)
        ready_min, from_min, flows = (flow.ready_min, flow.from_min, [flow]) if flow else (0, 0, [])
        is_one_at_a_time &= load == len(ends) == unload - 1
        ends.append(Stop(load, haul.origin, haul.load_min, ready_min, kg, 1, flows))
        ends.append(Stop(unload, haul.destination, haul.unload_min, from_min, -kg, -1, flows))
    if is_one_at_a_time:
        return ends
    stops = _joined(ends, faults)
    faults += _on_board_faults(truck, stops)
    if is_complete:
        faults += _gap_faults(stops)
    return stops


def _route_faults(problem: Problem, haul: Haul, flow: Flow | None, load: int, unload: int) -> Iterator[Fault]:
    if flow is None:
        yield load, *why_no_purpose(problem, haul)
    if not 0 <= load < unload:
        yield load, Rule.STOPS, f"loads a haul at stop {load} and unloads it at stop {unload}"


def _load_faults(problem: Problem, truck: Truck, kg: int, flow: Flow, stop: int) -> list[Fault]:
    faults: list[Fault] = []
    need, name = problem.needs[flow.need], problem.need_ids[flow.need]
    if 1 <= kg < flow.least_kg and need.whole:
        faults.append((stop, Rule.WHOLE, f"carries {kg} kg for {name}, whose {need.kg} kg must go whole"))
    elif 1 <= kg < flow.least_kg:
        what = f"carries {kg} kg for {name}, below the minimum haul of {flow.least_kg} kg"
        faults.append((stop, Rule.MIN_HAUL, what))
    if truck.products is not None and flow.product not in truck.products:
        faults.append((stop, Rule.PRODUCT, f"may not carry {flow.product!r}, the product of {name}"))
    return faults


def _joined(ends: list[Stop], faults: list[Fault]) -> list[Stop]:
    """Make one stop of the loadings and unloadings that share a number."""
    stops: dict[int, Stop] = {}
    for end in ends:
        stop = stops.setdefault(end.number, end)
        if stop is not end:
            _join(stop, end, faults)
    return [stops[number] for number in sorted(stops)]


def _join(stop: Stop, end: Stop, faults: list[Fault]) -> None:
    number = stop.number
    if stop.site != end.site:
        faults.append((number, Rule.STOPS, f"has stop {number} both at {stop.site} and at {end.site}"))
    if stop.stated_min is None:
        stop.stated_min = end.stated_min
    elif end.stated_min not in (None, stop.stated_min):
        what = f"has stop {number} both at minute {stop.stated_min} and at minute {end.stated_min}"
        faults.append((number, Rule.STOPS, what))
    if stop.gain_hauls * end.gain_hauls < 0:
        faults.append((number, Rule.MIXED_STOP, f"both loads and unloads in stop {number}, at {stop.site}"))
    else:
        stop.flows = stop.flows + end.flows  # a haul's two ends share their list
    stop.earliest_min = max(stop.earliest_min, end.earliest_min)
    stop.gain_kg += end.gain_kg
    stop.gain_hauls += end.gain_hauls


def _on_board_faults(truck: Truck, stops: list[Stop]) -> Iterator[Fault]:
    kg = count = 0
    for stop in stops:
        kg += stop.gain_kg
        count += stop.gain_hauls
        if stop.gain_hauls > 0 and count > 1:  # a haul that is too heavy alone has been reported
            if kg > truck.capacity_kg:
                what = f"leaves {stop.site} with {kg} kg on board, over its {truck.capacity_kg} kg"
                yield stop.number, Rule.CAPACITY, what
            if count > truck.max_loads:
                what = f"leaves {stop.site} with {count} hauls on board, over its limit of {truck.max_loads}"
                yield stop.number, Rule.MAX_LOADS, what


def _gap_faults(stops: list[Stop]) -> Iterator[Fault]:
    if stops[-1].number >= len(stops):
        gap = next(position for position, stop in enumerate(stops) if stop.number != position)
        yield gap, Rule.STOPS, f"neither loads nor unloads at stop {gap}"


def is_one_trip(problem: Problem, truck: Truck, hauls: Sequence[Haul]) -> bool:
    first, last = hauls[0], hauls[-1]
    if len(hauls) == 1:
        purpose = problem.purpose_of(first)
        return purpose is None or purpose.stock is None or first.destination == truck.home
    return len(hauls) == 2 and first.destination == last.origin and last.destination == truck.home
