"""What the last edit of each row led to."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

from django.utils.translation import gettext as _

from dispatch.admin.history import staff_summary
from dispatch.admin.progress import Row
from dispatch.models import Change, Day, Plan, Site, Solve
from dispatch.models.changes import subject_of


class LastEdit(NamedTuple):
    at: datetime
    by_name: str
    what: str
    led_to: str
    # The planner has yet to answer.
    pending: bool


def last_edits(day: Day, site: Site, rows: Sequence[Row]) -> dict[str, LastEdit]:
    """For each row's subject, the last edit by one of the site's staff."""
    by_subject = {subject_of(row): row for row in rows}
    changes = list(day.changes.filter(by__member__site=site).select_related("solve__plan").order_by("pk"))
    # Staff publish nothing themselves, so a publication in their name is the cut that their edit forced.
    cut = [change.kind == Change.Kind.PUBLICATION for change in changes[1:]] + [False]
    latest = {change.subject: (change, was_cut) for change, was_cut in zip(changes, cut, strict=False)}
    return {
        subject: _last_edit(day, by_subject[subject], *latest[subject])
        for subject in latest.keys() & by_subject
    }


def _last_edit(day: Day, row: Row, change: Change, cut: bool) -> LastEdit:
    pending = change.wants_replan and change.solve is None and day.status == Day.Status.LIVE
    sentences = [_("Planned hauls were cut to fit.")] if cut else []
    if pending:
        sentences.append(_("Replanning…"))
    elif change.solve:
        sentences.append(_decision(change.solve, cut))
    elif not change.wants_replan:
        sentences.append(_("It counts in the day's first plan."))
    return LastEdit(change.at, change.by_name, staff_summary(row, change), " ".join(sentences), pending)


def _decision(solve: Solve, cut: bool) -> str:
    match solve.plan and solve.plan.status:
        case Plan.Status.PUBLISHED | Plan.Status.APPROVED:
            return _("The plan changed. Trucks with a new route: %(count)s.") % {
                "count": solve.trucks_changed
            }
        case Plan.Status.PROPOSED:
            return _("A new plan is waiting for the dispatcher's approval.")
        case Plan.Status.REJECTED:
            return _("The dispatcher kept the plan as it was.")
        case Plan.Status.OVERTAKEN:
            return _("A later plan took it into account.")
    return _("Nothing else changed.") if cut else _("No route changed, because no other plan was better.")
