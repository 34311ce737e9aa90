"""Store what a shift's reports add up to."""

from collections.abc import Sequence

from dispatch.live.progress import replay
from dispatch.models import Load, Report, Shift

_LOAD_FIELDS = [
    "destination",
    "status",
    "loaded_kg",
    "loaded_min",
    "unloaded_kg",
    "unloaded_min",
    "deliver_anyway",
]


def replay_reports(shift: Shift, reports: Sequence[Report]) -> list[Load]:
    """Takes all the shift's reports in the order they came in, and returns its loads."""
    # Moving a truck to another depot in mid-day must not rewrite the journey it has made.
    start = shift.journey[0]["origin"] if shift.journey else shift.start_site_id or shift.truck.home_id
    progress = replay(shift.day, start, reports)
    if (shift.phase, shift.since_min) != (progress.phase, progress.since_min):
        shift.noticed_late_min = 0
    shift.phase, shift.site_id, shift.journey = progress.phase, progress.site, progress.journey
    shift.since_min, shift.expected_min = progress.since_min, progress.expected_min
    shift.save(update_fields=["phase", "site", "journey", "since_min", "expected_min", "noticed_late_min"])
    loads = list(progress.loads.values())
    for load in loads:
        load.shift = shift
    if reports[-1].kind == Report.Kind.UNDO:
        shift.loads.exclude(haul__in=progress.loads).delete()
    if reports[-1].kind not in {Report.Kind.LEAVE, Report.Kind.ARRIVED}:
        Load.objects.bulk_create(
            loads, update_conflicts=True, unique_fields=["shift", "haul"], update_fields=_LOAD_FIELDS
        )
    return loads
