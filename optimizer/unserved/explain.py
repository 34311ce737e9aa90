"""Set each need's shortfall against what could still supply it."""

from collections import Counter, defaultdict

import numpy as np

from optimizer.evaluation.ledger import Ledger
from optimizer.model import Demand, Need, Order, Problem, Routes
from optimizer.unserved.reasons import Reason, Unserved
from optimizer.unserved.trips import Fleet

USABLE_FIRST = (
    Reason.FLEET_FULL,
    Reason.NO_BAY,
    Reason.NOT_WORTH_IT,
    Reason.OUT_OF_REACH,
    Reason.NO_TRUCK,
    Reason.BELOW_MIN_HAUL,
)
MOST_PAIRS = 20_000  # of a stock and a demand; beyond that a demand looks only at its nearest lots
NEAREST_LOTS = 4


def explain_unserved(problem: Problem, routes: Routes) -> list[Unserved]:
    """Split what a valid plan leaves unserved by reason, judging each load as a trip of its own."""
    brought, taken = Ledger.of(problem, routes).totals()
    short = [(n, need, need.kg - brought[n]) for n, need in enumerate(problem.needs) if need.kg > brought[n]]
    if not short:
        return []
    fleet, lots = Fleet(problem, routes), _SpareLots(problem, taken)
    return [
        _unserved(problem, position, part_kg, reason)
        for position, need, kg in short
        for reason, part_kg in _split(fleet, lots, need, kg).items()
        if part_kg
    ]


def _unserved(problem: Problem, position: int, kg: int, reason: Reason) -> Unserved:
    need = problem.needs[position]
    supplier = need.supplier if isinstance(need, Order) else None
    name = problem.need_ids[position] if problem.format == 2 else None
    return Unserved(need.destination, supplier, kg, reason, name)


def _split(fleet: Fleet, lots: "_SpareLots", need: Need, kg: int) -> dict[Reason, int]:
    """A demand uses up spare stock, the most usable first, so that each kg of stock counts once."""
    if isinstance(need, Order):
        return {fleet.judge(need, need.supplier, need.ready_min, kg): kg}
    verdicts = _judge_lots(fleet, lots, need, kg)
    parts: Counter[Reason] = Counter()
    for lot in sorted(verdicts, key=lambda lot: USABLE_FIRST.index(verdicts[lot])):
        part_kg = min(kg, lots.kg.item(lot))
        parts[verdicts[lot]] += part_kg
        lots.kg[lot] -= part_kg
        kg -= part_kg
    parts[Reason.NO_STOCK] = kg
    return parts


def _judge_lots(fleet: Fleet, lots: "_SpareLots", demand: Demand, kg: int) -> dict[int, Reason]:
    verdicts, usable_kg = {}, 0
    for lot in lots.open_to(demand, kg):
        stock, offer_kg = lots.problem.stocks[lot], min(kg, lots.kg.item(lot))
        verdicts[lot] = fleet.judge(demand, stock.producer, stock.ready_min, offer_kg)
        usable_kg += offer_kg * (verdicts[lot] is Reason.FLEET_FULL)
        if usable_kg >= kg:
            break
    return verdicts


class _SpareLots:
    """The stocks as columns, with the kg that the plan leaves in each."""

    def __init__(self, problem: Problem, taken: list[int]) -> None:
        stocks = problem.stocks
        self.problem = problem
        self.kg = np.array([stock.kg - kg for stock, kg in zip(stocks, taken, strict=True)], dtype=int)
        self.site = np.array([problem.site_index[stock.producer] for stock in stocks], dtype=int)
        self.ready_min = np.array([stock.ready_min for stock in stocks], dtype=int)
        by_product = defaultdict(list)
        for lot in np.flatnonzero(self.kg > 0).tolist():
            by_product[stocks[lot].product].append(lot)
        self.by_product = {product: np.array(lots) for product, lots in by_product.items()}

    def open_to(self, demand: Demand, kg: int) -> list[int]:
        problem, lots = self.problem, self.by_product.get(demand.product)
        if lots is None:
            return []
        there = problem.site_index[demand.depot]
        lots = lots[(self.kg[lots] >= (kg if demand.whole else 1)) & (self.site[lots] != there)]
        if len(lots) > NEAREST_LOTS and len(problem.stocks) * len(problem.demands) > MOST_PAIRS:
            lots = self._nearest(lots, demand, kg)
        return lots.tolist()

    def _nearest(self, lots: np.ndarray, demand: Demand, kg: int) -> np.ndarray:
        """A few lots, and enough to cover the kg. Those that are plainly too late or too small come last."""
        problem, sites = self.problem, self.site[lots]
        there = problem.site_index[demand.depot]
        is_poor = self.kg[lots] < problem.least_haul_kg(demand)
        if demand.due_min is not None:
            is_poor |= self.ready_min[lots] + problem.minutes[:, there][sites] > demand.due_min
        km = problem.charged_km[:, there][sites]
        rank = km + is_poor * (km.max() + 1)
        few = np.argpartition(rank, NEAREST_LOTS)[:NEAREST_LOTS]
        if self.kg[lots[few]].sum() >= kg:
            return lots[few[np.argsort(rank[few])]]
        lots = lots[np.argsort(rank)]
        return lots[: np.searchsorted(self.kg[lots].cumsum(), kg) + 1]
