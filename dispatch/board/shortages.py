"""Alerts about tonnes: unserved, unconfirmed, or more than was wanted."""

from collections.abc import Iterator

from dispatch.board.alerts import Alert, Remedy, admin_form, admin_list, control, link
from dispatch.live.day import LiveDay
from dispatch.live.ledger import Key, key_of
from dispatch.models import Demand, Order, Shift, Stock
from dispatch.planning.unserved import Reason, shortfalls
from dispatch.units import tonnes


def shortage_alerts(live: LiveDay) -> Iterator[Alert]:
    needs = {key_of(need): need for need in live.ledger.needs()}
    for key, kg, reason in shortfalls(live):
        yield Alert(
            "unserved",
            f"{key[0] or 0}.{key[1]}.{reason}",
            f"{tonnes(kg)} unserved: {_name(live, key)}",
            f"{reason.label.capitalize()}.",
            [_remedy(live, needs[key], reason)],
            weight=kg,
        )
    for key, kg in live.ledger.excess_kg().items():
        yield Alert(
            "excess",
            f"{key[0] or 0}.{key[1]}.{kg}",
            f"{tonnes(kg)} more than wanted: {_name(live, key)}",
            "It is delivered or on its way, and earns nothing.",
            [link("Change total", admin_form(needs[key]))] if key in needs else [],
            weight=kg,
            is_notice=True,
        )
    sources: list[Stock | Order] = [*live.network.stocks.values(), *live.network.orders.values()]
    yield from (_unconfirmed(live, source) for source in sources if source.suspended)


def _name(live: LiveDay, key: Key) -> str:
    supplier, site = key
    return live.network.lane_name(supplier, site) if supplier else str(live.network.sites[site])


def _remedy(live: LiveDay, need: Demand | Order, reason: Reason) -> Remedy:
    if reason == Reason.FLEET_FULL:
        return link("Open roster", admin_list(Shift, live.day))
    if reason == Reason.OUT_OF_REACH:
        return link("Check hours", admin_form(live.network.sites[key_of(need)[1]]))
    if reason == Reason.NOT_WORTH_IT:
        origin, destination = key_of(need)
        return control("Add a haul", "add_haul", origin=origin or "", destination=destination)
    if isinstance(need, Demand):
        return link("Open stocks", admin_list(Stock, live.day))
    return link("Open order", admin_form(need))


def _unconfirmed(live: LiveDay, source: Stock | Order) -> Alert:
    key, field = key_of(source), "stock" if isinstance(source, Stock) else "order"
    site = live.network.sites[key[0] or key[1]]
    taken = f"{tonnes(live.ledger.taken[key])} of {tonnes(source.total_kg)}"
    return Alert(
        "unconfirmed",
        f"{field}.{source.pk}",
        f"A driver found no more at {site}",
        f"{taken} was collected. No truck goes for the rest until it is confirmed."
        + (f" Ring {site.phone}." if site.phone else ""),
        [control("It is there", "confirm", **{field: source.pk}), link("Change total", admin_form(source))],
    )
