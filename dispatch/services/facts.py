"""Store what a shift's reports add up to."""

from dispatch.live.progress import replay
from dispatch.models import Load, Shift

_LOAD_FIELDS = [
    "destination",
    "status",
    "loaded_kg",
    "loaded_min",
    "unloaded_kg",
    "unloaded_min",
    "deliver_anyway",
]


def replay_reports(shift: Shift) -> None:
    # Fixed now, so that moving the truck to another depot later does not rewrite its journey.
    shift.start_site_id = shift.start_site_id or shift.truck.home_id
    progress = replay(shift.day, shift.start_site_id, list(shift.reports.order_by("pk")))
    if (shift.phase, shift.since_min) != (progress.phase, progress.since_min):
        shift.noticed_late_min = 0
    shift.phase, shift.site_id, shift.journey = progress.phase, progress.site, progress.journey
    shift.since_min, shift.expected_min = progress.since_min, progress.expected_min
    shift.save(
        update_fields=[
            "start_site",
            "phase",
            "site",
            "journey",
            "since_min",
            "expected_min",
            "noticed_late_min",
        ]
    )
    for load in progress.loads.values():
        load.shift = shift
    shift.loads.exclude(haul__in=progress.loads).delete()
    Load.objects.bulk_create(
        progress.loads.values(),
        update_conflicts=True,
        unique_fields=["shift", "haul"],
        update_fields=_LOAD_FIELDS,
    )
