"""Whether a verdict that was reached without the lock can still be acted on.

In a large fleet somebody has always tapped meanwhile, and weighing again under the lock holds up every tap.
"""

from django.db.models import Max

from dispatch.models import Change, Day, Report, Shift
from dispatch.planning.verdict import Verdict


class Bookmark:
    """Make it before reading the day."""

    def __init__(self) -> None:
        self._last_change: int = Change.objects.aggregate(last=Max("pk"))["last"] or 0
        self._last_report: int = Report.objects.aggregate(last=Max("pk"))["last"] or 0

    def upholds(self, verdict: Verdict, day: Day) -> bool:
        """It does if the trucks it reroutes are as they were, and the rest took only what was theirs."""
        read = verdict.live.day
        if read.version == day.version:
            return True
        return (
            read.network_stamp == day.network_stamp
            and all(map(_leaves_quantities_as_planned, day.changes.filter(pk__gt=self._last_change)))
            and not self._has_heard_from_rerouted(verdict)
        )

    def _has_heard_from_rerouted(self, verdict: Verdict) -> bool:
        acknowledged = {pk: verdict.live.trucks[pk].shift.acknowledged_id for pk in verdict.changed}
        return (
            dict(Shift.objects.filter(pk__in=verdict.changed).values_list("pk", "acknowledged"))
            != acknowledged
            or Report.objects.filter(pk__gt=self._last_report, shift__in=verdict.changed).exists()
        )


def _leaves_quantities_as_planned(change: Change) -> bool:
    # A truck that is early or late asks for a replan, but takes no tonne from another.
    return change.kind == Change.Kind.REPORT and (
        not change.wants_replan or change.after["kind"] in {Report.Kind.LEAVE, Report.Kind.ARRIVED}
    )
