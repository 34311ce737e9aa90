"""Give drivers their routes, but never in mid-leg."""

from django.db.models import Max, OuterRef, Subquery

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
    diverted = [truck.id for truck in due if _has_new_next_stop(truck)]
    for briefing in briefings:
        live.amend(briefing.shift_id, briefing=briefing)
    for shift_id in diverted:
        live.amend(shift_id, next_stop_since_min=live.now_min)
    newest = Briefing.objects.filter(shift=OuterRef("pk")).order_by("-number").values("pk")[:1]
    Shift.objects.filter(pk__in=[truck.id for truck in due]).update(briefing=Subquery(newest))
    if diverted:
        Shift.objects.filter(pk__in=diverted).update(next_stop_since_min=live.now_min)
    return [live.trucks[truck.id] for truck in trucks]


def _has_new_next_stop(truck: LiveTruck) -> bool:
    return [stop.id for stop in truck.briefed_stops[:1]] != [stop.id for stop in truck.due_stops[:1]]
