"""Plant staff who change their quantities at random through the day."""

import random
from typing import NamedTuple

from dispatch.live.ledger import Key, key_of
from dispatch.live.network import Network
from dispatch.models import Day, Demand, Order, Site, Stock
from dispatch.services import edits

FIRST_MIN, LAST_MIN = 7 * 60, 14 * 60
LEAST_KG, MOST_KG, STEP_KG = 5_000, 30_000, 500
SHARE_OF_RISES = 2 / 3


class Restatement(NamedTuple):
    """A site gives a new total for the day."""

    minute: int
    model: type[Stock | Demand | Order]
    key: Key
    kg: int


def draw_restatements(day: Day, rate: float, seed: int) -> list[Restatement]:
    """Changes whose sizes add up to `rate` times the morning's demands and orders, in order of time."""
    rng = random.Random(f"staff {seed}")
    network = Network(day, Site.objects.values_list("pk", flat=True))
    needs: list[Demand | Order] = [*network.demands.values(), *network.orders.values()]
    rows: list[Stock | Demand | Order] = [*network.stocks.values(), *needs]
    totals = {(type(row), key_of(row)): row.kg for row in rows}
    unordered = [
        (supplier, producer)
        for supplier in network.sites
        for producer, site in network.sites.items()
        if network.is_supplier(supplier) and site.kind == Site.Kind.PRODUCER
        if (supplier, producer) not in network.orders
    ]
    sizes = _sizes(rng, rate * sum(need.kg for need in needs))
    restatements = []
    for minute, size in zip(sorted(rng.randint(FIRST_MIN, LAST_MIN) for _ in sizes), sizes, strict=True):
        could_fall = [target for target, kg in totals.items() if kg >= size]
        if could_fall and rng.random() >= SHARE_OF_RISES:
            target, size = rng.choice(could_fall), -size
        elif unordered and rng.randrange(len(totals) + 1) == 0:
            # A new order is as likely as a rise in any one row.
            target = Order, unordered.pop(rng.randrange(len(unordered)))
        else:
            target = rng.choice(list(totals))
        totals[target] = totals.get(target, 0) + size
        restatements.append(Restatement(day.elapsed(minute), *target, totals[target]))
    return restatements


def restate(day: Day, restatement: Restatement) -> None:
    _, model, (supplier, site), kg = restatement
    sites = {"depot_id" if model is Demand else "producer_id": site}
    sites |= {"supplier_id": supplier} if supplier else {}
    row = model.objects.filter(day=day, **sites).first() or model(day=day, **sites)
    if row.pk is None and isinstance(row, Order):
        like = Order.objects.filter(day=day).order_by("pk").first()
        row.value_per_tonne = like.value_per_tonne if like else 0
    row.kg = kg
    edits.save(row, None)


def _sizes(rng: random.Random, total_kg: float) -> list[int]:
    sizes = []
    while total_kg >= LEAST_KG / 2:
        left = max(LEAST_KG, round(total_kg / STEP_KG) * STEP_KG)
        sizes.append(min(left, rng.randrange(LEAST_KG, MOST_KG + 1, STEP_KG)))
        total_kg -= sizes[-1]
    rng.shuffle(sizes)
    return sizes
