"""Whether routes that were worked out without the lock can still be published.

In a large fleet somebody has always tapped meanwhile, and starting again under the lock holds up every tap.
"""

from django.db.models import Max

from dispatch.live.day import LiveDay
from dispatch.models import Change, Day, Report, Shift


class Bookmark:
    """Make it before reading the day."""

    def __init__(self) -> None:
        self._last_change: int = Change.objects.aggregate(last=Max("pk"))["last"] or 0
        self._last_report: int = Report.objects.aggregate(last=Max("pk"))["last"] or 0

    def upholds(self, read: LiveDay, rerouted: list[int], day: Day) -> bool:
        """It does if the rerouted trucks are as they were, and the rest took only what was theirs."""
        return read.day.version == day.version or (
            read.day.network_stamp == day.network_stamp
            and all(map(_leaves_quantities_as_planned, day.changes.filter(pk__gt=self._last_change)))
            and not self._has_heard_from(read, rerouted)
        )

    def _has_heard_from(self, read: LiveDay, shift_ids: list[int]) -> bool:
        acknowledged = Shift.objects.filter(pk__in=shift_ids).values_list("pk", "acknowledged")
        return (
            any(read.trucks[pk].shift.acknowledged_id != briefing for pk, briefing in acknowledged)
            or Report.objects.filter(pk__gt=self._last_report, shift__in=shift_ids).exists()
        )


def _leaves_quantities_as_planned(change: Change) -> bool:
    # A truck that is early or late asks for a replan, but takes no tonne from another.
    return change.kind == Change.Kind.REPORT and (
        not change.wants_replan or change.after["kind"] in {Report.Kind.LEAVE, Report.Kind.ARRIVED}
    )
