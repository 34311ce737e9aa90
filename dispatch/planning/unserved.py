"""Why some tonnes are in no truck's route."""

from typing import NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _

from dispatch.live.day import LiveDay
from dispatch.live.ledger import Key, key_of
from dispatch.planning.problem import Remainder
from optimizer import explain_unserved


class Reason(models.TextChoices):
    NO_STOCK = "no_stock", _("no stock")
    OUT_OF_REACH = "out_of_reach", _("closed, or out of reach within any shift")
    FLEET_FULL = "fleet_full", _("the fleet is full")
    NOT_WORTH_IT = "not_worth_it", _("not worth the trip")
    SUPPLIER_SHORT = "supplier_short", _("the supplier cannot provide it")
    UNCONFIRMED = "unconfirmed", _("a driver found no more, and the site has not confirmed it")


class Shortfall(NamedTuple):
    need: Key
    kg: int
    reason: Reason


def shortfalls(live: LiveDay) -> list[Shortfall]:
    remainder = Remainder(live)
    site, found = remainder.site_id, []
    for lane, order in live.network.orders.items():
        withheld = remainder.pool.needs[lane] - remainder.pool.room_kg(*lane)
        if withheld > 0:
            found.append(
                Shortfall(lane, withheld, Reason.UNCONFIRMED if order.suspended else Reason.SUPPLIER_SHORT)
            )
    unconfirmed_kg = sum(
        max(0, stock.total_kg - live.ledger.taken[key_of(stock)])
        for stock in live.network.stocks.values()
        if stock.suspended
    )
    for unserved in explain_unserved(remainder.problem, remainder.start):
        need = site[unserved.supplier] if unserved.supplier else None, site[unserved.site]
        waiting_kg = min(unserved.kg, unconfirmed_kg) if unserved.reason == Reason.NO_STOCK else 0
        unconfirmed_kg -= waiting_kg
        found.append(Shortfall(need, waiting_kg, Reason.UNCONFIRMED))
        found.append(Shortfall(need, unserved.kg - waiting_kg, Reason(unserved.reason)))
    return [shortfall for shortfall in found if shortfall.kg]
