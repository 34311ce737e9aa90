"""What hauls draw on, and how much they move in all."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from optimizer.evaluation.records import Rule, Violation
from optimizer.model import Haul, Need, Order, Problem, Routes


@dataclass(slots=True)
class Flow:
    """All the hauls for one need from one source, and the terms that they share."""

    need: int  # positions in the problem
    stock: int | None
    product: str
    least_kg: int
    ready_min: int
    from_min: int
    due_min: float
    kg: int = 0


class Ledger:
    """Counts by position, because two records with no id may be equal."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.flows: dict[tuple[str | None, ...], Flow] = {}

    @classmethod
    def of(cls, problem: Problem, routes: Routes) -> "Ledger":
        ledger = cls(problem)
        for truck in problem.trucks:
            for haul in routes.get(truck.id, ()):
                ledger.enter(haul)
        return ledger

    def enter(self, haul: Haul) -> Flow | None:
        """Count a haul and return its flow, or None if it serves no need."""
        key = haul.origin, haul.destination, haul.need, haul.stock
        if (flow := self.flows.get(key)) is None:
            if (purpose := self.problem.purpose_of(haul)) is None:
                return None
            flow = self.flows[key] = self._new_flow(*purpose)
        flow.kg += haul.kg
        return flow

    def totals(self) -> tuple[list[int], list[int]]:
        """The kg brought to each need, and the kg taken from each stock."""
        brought, taken = [0] * len(self.problem.needs), [0] * len(self.problem.stocks)
        for flow in self.flows.values():
            brought[flow.need] += flow.kg
            if flow.stock is not None:
                taken[flow.stock] += flow.kg
        return brought, taken

    def _new_flow(self, position: int, lot: int | None) -> Flow:
        problem = self.problem
        need = problem.needs[position]
        ready_min = need.ready_min if isinstance(need, Order) else problem.stocks[lot or 0].ready_min
        due_min = math.inf if need.due_min is None else need.due_min
        least_kg = problem.least_haul_kg(need)
        return Flow(position, lot, need.product, least_kg, ready_min, need.from_min, due_min)


def excesses(problem: Problem, brought: list[int], taken: list[int]) -> Iterator[Violation]:
    for stock, kg in zip(problem.stocks, taken, strict=True):
        if kg > stock.kg:
            yield _excess(Rule.STOCK, stock.id, kg, f"{stock.kg} kg at {stock.producer}")
    for need, kg in zip(problem.needs, brought, strict=True):
        if kg > need.kg:
            rule = Rule.ORDER if isinstance(need, Order) else Rule.DEMAND
            yield _excess(rule, need.id, kg, f"{need.kg} kg {_place_of(need)}")


def _excess(rule: Rule, name: str, kg: int, limit: str) -> Violation:
    record = f"{rule} {name}" if name else rule
    return Violation(None, rule, f"{kg} kg is hauled against the {record} of {limit}")


def _place_of(need: Need) -> str:
    return f"from {need.supplier} to {need.producer}" if isinstance(need, Order) else f"at {need.depot}"


def why_no_purpose(problem: Problem, haul: Haul) -> tuple[Rule, str]:
    """The rule broken by a haul that serves no need."""
    ends = f"from {haul.origin} to {haul.destination}"
    if haul.need is None:
        return Rule.UNKNOWN_LANE, f"has nothing to haul {ends}"
    if haul.need not in problem.need_ids:
        return Rule.UNKNOWN_NEED, f"hauls for {haul.need}, which is not the id of a demand or an order"
    need = problem.needs[problem.need_ids.index(haul.need)]
    return Rule.SOURCE, f"hauls for {haul.need} {ends}, but {_misfit(problem, haul, need)}"


def _misfit(problem: Problem, haul: Haul, need: Need) -> str:
    if isinstance(need, Order):
        return f"that order goes {_place_of(need)}" if haul.stock is None else "an order draws on no stock"
    if haul.destination != need.depot:
        return f"that demand is at {need.depot}"
    if haul.stock not in problem.stock_ids:
        return "names no stock" if haul.stock is None else f"there is no stock {haul.stock}"
    stock = problem.stocks[problem.stock_ids.index(haul.stock)]
    if stock.product != need.product:
        return f"stock {haul.stock} is {stock.product!r}, not {need.product!r}"
    if stock.producer != haul.origin:
        return f"stock {haul.stock} is at {stock.producer}"
    return "a demand takes its stock from another site"
