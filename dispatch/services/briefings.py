"""Give drivers their routes, but never in mid-leg."""

from django.db.models import Max

from dispatch.live.day import LiveDay
from dispatch.live.stops import to_json
from dispatch.live.truck import Delivery, LiveTruck
from dispatch.models import Briefing, Shift


def brief_drivers(live: LiveDay, trucks: list[LiveTruck]) -> list[LiveTruck]:
    """Brief each truck that is not moving and whose route has changed. Returns all of them, up to date."""
    due = [truck for truck in trucks if not truck.driving and truck.delivery == Delivery.HELD]
    if not due:
        return trucks
    earlier = Briefing.objects.filter(shift__in=[truck.id for truck in due])
    latest = dict(earlier.values_list("shift").annotate(Max("number")))
    briefings = Briefing.objects.bulk_create(
        Briefing(
            shift=truck.shift,
            number=latest.get(truck.id, 0) + 1,
            stops=to_json(truck.due_stops),
            given_at=live.now,
        )
        for truck in due
    )
    shifts = [
        live.amend(truck.id, briefing=briefing, next_stop_since_min=_next_stop_since_min(truck)).shift
        for truck, briefing in zip(due, briefings, strict=True)
    ]
    Shift.objects.bulk_update(shifts, ["briefing", "next_stop_since_min"], batch_size=100)
    return [live.trucks[truck.id] for truck in trucks]


def _next_stop_since_min(truck: LiveTruck) -> int | None:
    is_same = [stop.id for stop in truck.briefed_stops[:1]] == [stop.id for stop in truck.due_stops[:1]]
    return truck.shift.next_stop_since_min if is_same else truck.now_min
