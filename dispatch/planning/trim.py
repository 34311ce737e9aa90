"""Cut routes down to what the facts allow."""

from collections.abc import Collection
from enum import IntEnum
from itertools import chain

from django.conf import settings

from dispatch.live.day import LiveDay
from dispatch.live.stops import Hauls, Routes
from dispatch.live.truck import LiveTruck, State


class Claim(IntEnum):
    """Who gets a scarce tonne first. Cuts fall on the highest number."""

    LOADING = 0
    THERE = 1
    ON_THE_WAY = 2
    PINNED = 3
    PLANNED = 4
    NEW = 5


def trim(live: LiveDay, routes: Routes, new: Collection[int] = ()) -> dict[int, Hauls]:
    """Routes that break no rule. The trucks in `new` have just been replanned, and yield to all others."""
    fitted = _fit_times(live, routes)
    while (shared := _share_out(live, fitted, new)) != fitted:
        # Roads need not obey the triangle inequality, so a route with a haul fewer can take longer.
        fitted = _fit_times(live, shared)
        if fitted == shared:
            break
    return fitted


def fit_time(truck: LiveTruck, hauls: Hauls) -> Hauls:
    """Drop the hauls that would meet a closed site or keep the truck out too late."""
    if not hauls or not truck.on_duty or truck.stranded:
        return ()
    if _fits(truck, hauls):
        return hauls
    kept = hauls[:1] if _has_begun_loading(truck, hauls) else ()
    for haul in hauls[len(kept) :]:
        if _fits(truck, (*kept, haul)):
            kept = (*kept, haul)
    return kept


def _fit_times(live: LiveDay, routes: Routes) -> dict[int, Hauls]:
    return {pk: hauls and live.trucks[pk].once(fit_time, hauls) for pk, hauls in routes.items()}


def _fits(truck: LiveTruck, hauls: Hauls) -> bool:
    itinerary = truck.itinerary(hauls)
    if any(visit.closed for visit in itinerary.jobs[len(truck.cargo) :]):
        return False
    # Whether a pinned route may run late is the dispatcher's call.
    in_time = itinerary.home_min <= truck.ends_min + settings.BACKHAUL_OVERTIME_MIN
    return in_time or truck.shift.pinned


def _is_loading(truck: LiveTruck, hauls: Hauls) -> bool:
    return (
        truck.state == State.WORKING
        and not truck.cargo
        and bool(hauls)
        and hauls[0][:2] == truck.planned[0][:2]
    )


def _has_begun_loading(truck: LiveTruck, hauls: Hauls) -> bool:
    """In the minute of arrival a job that no longer fits can still be called off. Later it cannot."""
    return _is_loading(truck, hauls) and truck.itinerary(hauls).visits[0].start_min < truck.now_min


def _claim(truck: LiveTruck, hauls: Hauls, index: int, is_new: bool) -> Claim:
    if index == 0 and _is_loading(truck, hauls):
        return Claim.LOADING
    if is_new and hauls[: index + 1] != truck.planned[: index + 1]:
        return Claim.NEW
    if index == 0 and not truck.cargo and hauls[0].origin == truck.site:
        return Claim.ON_THE_WAY if truck.driving else Claim.THERE
    return Claim.PINNED if truck.shift.pinned else Claim.PLANNED


def _share_out(live: LiveDay, routes: Routes, new: Collection[int]) -> dict[int, Hauls]:
    """Hand out what is left by claim, and among equal claims to whoever loads first."""
    pool = live.ledger.pool()
    scarce = pool.overdrawn_lanes(chain.from_iterable(routes.values()))
    queue = []
    for shift_id, hauls in routes.items():
        truck = live.trucks[shift_id]
        for index, haul in enumerate(hauls):
            if haul[:2] in scarce or haul.kg > truck.capacity_kg or not haul.kg:
                start_min = truck.itinerary(hauls).jobs[len(truck.cargo) + 2 * index].start_min
                queue.append((_claim(truck, hauls, index, shift_id in new), start_min, shift_id, index))
    granted = {shift_id: list(routes[shift_id]) for _, _, shift_id, _ in queue}
    for _, _, shift_id, index in sorted(queue):
        haul = routes[shift_id][index]
        kg = min(haul.kg, live.trucks[shift_id].capacity_kg, pool.room_kg(*haul[:2]))
        granted[shift_id][index] = haul = haul._replace(kg=kg)
        pool.take(haul)
    return {**routes, **{pk: tuple(haul for haul in hauls if haul.kg) for pk, hauls in granted.items()}}
