"""Sites, the tonnes that flow between them, and the shapes of the roads."""

from collections import Counter, defaultdict
from dataclasses import asdict
from typing import Any

from dispatch.board.timeline import cargo_kind
from dispatch.board.trucks import legs_of
from dispatch.live.day import LiveDay
from dispatch.live.figures import coverage
from dispatch.live.ledger import key_of
from dispatch.live.network import END_OF_TIME
from dispatch.live.stops import Lane
from dispatch.models import Leg, Load, Site


def place_items(live: LiveDay) -> dict[str, Any]:
    needs = _needs(live)
    sites = {f"site:{pk}": _site(live, site, needs[pk]) for pk, site in live.network.sites.items()}
    return sites | _lanes(live) | _roads(live)


def _site(live: LiveDay, site: Site, needs: list[dict[str, Any]]) -> dict[str, Any]:
    opens, closes = live.network.hours[site.pk]
    stock = live.network.stocks.get(site.pk)
    return {
        **{
            name: getattr(site, name)
            for name in ("id", "code", "name", "kind", "lat", "lon", "phone", "notes")
        },
        "opens_min": opens,
        "closes_min": None if closes == END_OF_TIME else closes,
        "stock": {"kg": stock.total_kg, "left_kg": live.ledger.left_kg(stock)} if stock else None,
        "needs": needs,
    }


def _needs(live: LiveDay) -> defaultdict[int, list[dict[str, Any]]]:
    """What each site wants: a depot its demand, and a producer its orders."""
    covered, by_site = coverage(live), defaultdict(list)
    for need in live.ledger.needs():
        supplier, site = key = key_of(need)
        by_site[site].append({"from": supplier, "wanted_kg": need.total_kg, **asdict(covered[key])})
    return by_site


def _lanes(live: LiveDay) -> dict[str, Any]:
    delivered: Counter[Lane] = Counter()
    to_come: Counter[Lane] = Counter()
    for truck in live.trucks.values():
        for load in truck.loads.values():
            delivered[load.origin_id, load.destination_id] += load.unloaded_kg
            if load.status == Load.Status.ON_BOARD:
                to_come[load.origin_id, load.destination_id] += load.loaded_kg
        for haul in truck.planned:
            to_come[haul.origin, haul.destination] += haul.kg
    return {
        f"lane:{a}-{b}": {
            "from": a,
            "to": b,
            "cargo": cargo_kind(live.network, a),
            "delivered_kg": delivered[a, b],
            "to_come_kg": to_come[a, b],
            "km": live.network.roads.between(a, b).km,
            "estimated": live.network.roads.between(a, b).estimated,
        }
        for a, b in delivered + to_come
        if a != b
    }


def _roads(live: LiveDay) -> dict[str, Any]:
    """Shapes are large, so only those of the roads in use are read."""
    used = {leg for truck in live.trucks.values() for leg in legs_of(truck)}
    drawn = Leg.objects.filter(line__isnull=False)
    wanted = [pk for pk, a, b in drawn.values_list("pk", "origin", "destination") if {(a, b), (b, a)} & used]
    shapes = list(Leg.objects.filter(pk__in=wanted).values_list("origin", "destination", "line"))
    # An entered leg stands for the way back too, which then has no row of its own.
    lines = {(b, a): line[::-1] for a, b, line in shapes if line} | {(a, b): line for a, b, line in shapes}
    return {f"road:{a}-{b}": line for (a, b), line in lines.items() if line and (a, b) in used}
