"""Name each rule that a route made by hand would break."""

from collections.abc import Iterator

from dispatch.live.day import LiveDay
from dispatch.live.ledger import Pool, need_key, source_key
from dispatch.live.stops import Haul, Hauls, Routes
from dispatch.live.truck import LiveTruck, State
from dispatch.models import Site
from dispatch.roads.table import NO_ROAD
from dispatch.units import format_minute, tonnes

_LANES = {(Site.Kind.SUPPLIER, Site.Kind.PRODUCER), (Site.Kind.PRODUCER, Site.Kind.DEPOT)}


def broken_rules(live: LiveDay, changed: Routes) -> list[str]:
    """What is wrong with giving some trucks these routes, while all others keep theirs."""
    pool = live.ledger.pool()
    for shift_id, hauls in live.routes.items():
        for haul in () if shift_id in changed else hauls:
            pool.take(haul)
    broken: list[str] = []
    for shift_id, hauls in changed.items():
        truck = live.trucks[shift_id]
        broken += _duty(truck, hauls)
        for haul in hauls:
            broken += _quantity(truck, haul, pool)
            pool.take(haul)
        broken += _times(truck, hauls)
    return list(dict.fromkeys(broken))


def _duty(truck: LiveTruck, hauls: Hauls) -> Iterator[str]:
    if hauls and not truck.on_duty:
        yield f"{truck} is signed off or out of service. Call it out first."
    elif hauls and truck.stranded:
        yield f"{truck} has stranded cargo. Settle that first."
    elif truck.state == State.WORKING and not truck.cargo and hauls[:1] != truck.planned[:1]:
        yield f"{truck} is being loaded at {truck.network.sites[truck.site]}, and that job cannot change."


def _quantity(truck: LiveTruck, haul: Haul, pool: Pool) -> Iterator[str]:
    network, capacity = truck.network, truck.shift.truck.capacity_kg
    origin, destination = network.sites[haul.origin], network.sites[haul.destination]
    if (origin.kind, destination.kind) not in _LANES:
        yield f"Nothing goes from a {origin.kind} ({origin}) to a {destination.kind} ({destination})."
        return
    if not 0 < haul.kg <= capacity:
        yield f"{truck} carries from 1 kg to {tonnes(capacity)}, not {tonnes(haul.kg)}."
    left = max(0, pool.sources[source_key(network, haul.origin, haul.destination)])
    wanted = max(0, pool.needs[need_key(network, haul.origin, haul.destination)])
    if haul.kg > wanted:
        yield f"{destination} wants only {tonnes(wanted)} more from {origin}, not {tonnes(haul.kg)}."
    if haul.kg > left and network.source_of(*haul[:2]) is not None:
        yield f"{origin} has only {tonnes(left)} that no other haul takes, not {tonnes(haul.kg)}."
    elif haul.kg > left and origin.kind == Site.Kind.PRODUCER:
        yield f"{origin} has no stock today."


def _times(truck: LiveTruck, hauls: Hauls) -> Iterator[str]:
    network, itinerary, wall = truck.network, truck.itinerary(hauls), truck.network.day.wall
    for visit in itinerary.visits:
        if network.roads.between(visit.origin, visit.stop.site) == NO_ROAD:
            yield f"No road is known for {network.lane_name(visit.origin, visit.stop.site)}."
            return
    for visit in itinerary.jobs[len(truck.cargo) :]:
        if visit.closed:
            site, at = network.sites[visit.stop.site], format_minute(wall(visit.start_min))
            yield f"{site} is closed at {at}, when {truck} would be served."
    if hauls and itinerary.home_min > max(truck.ends_min, truck.itinerary().home_min):
        home, end = (format_minute(wall(minute)) for minute in (itinerary.home_min, truck.ends_min))
        yield f"{truck} would be home at {home}, after its shift ends at {end}."
