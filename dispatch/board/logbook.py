"""What was reported and decided about one truck, newest first."""

from typing import Any

from dispatch.live.progress import standing_reports
from dispatch.live.stops import Stop
from dispatch.models import Change, Report, Shift
from dispatch.models.changes import subject_of
from dispatch.services.taps import TAP_KINDS

MOST_ENTRIES = 200


def logbook(shift: Shift) -> list[dict[str, Any]]:
    day, reports = shift.day, {subject_of(report): report for report in shift.reports.order_by("pk")}
    standing = standing_reports(list(reports.values()))
    # The last word on each job is the one that a correction replaces.
    weighings = {Stop.parse(r.stop)[:2]: r for r in standing if r.kind == Report.Kind.DONE}.values()
    changes = Change.objects.filter(day=day, subject__in=[subject_of(shift), *reports]).order_by("-pk")
    entries = []
    for change in changes[:MOST_ENTRIES]:
        report = reports.get(change.subject)
        entries.append(
            {
                "id": change.pk,
                "minute": day.minute_of(report.at if report else change.at),
                "text": change.summary,
                "by": "" if report and report.from_driver else change.by_name,
                "report": report and _report(report, standing, report in weighings),
            }
        )
    return entries


def _report(report: Report, standing: list[Report], correctable: bool) -> dict[str, Any]:
    return {
        **{name: getattr(report, name) for name in ("uid", "stop", "kg", "all_there_was", "ticket", "note")},
        "photo": f"/driver/photo/{report.uid}/" if report.photo else None,
        "undone": report.kind != Report.Kind.UNDO and report not in standing,
        "undoable": standing[-1:] == [report] and report.kind in TAP_KINDS,
        "correctable": correctable,
    }
