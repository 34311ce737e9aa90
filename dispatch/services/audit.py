from typing import Any

from django.contrib.auth.models import User
from django.db.models import Model

from dispatch import clock
from dispatch.models import Change, Day
from dispatch.models.changes import subject_of


def entry(
    day: Day | None,
    by: User | None,
    kind: Change.Kind,
    summary: str,
    *,
    about: Model | None = None,
    before: dict[str, Any] | None = None,
    after: dict[str, Any] | None = None,
    replan: bool = False,
) -> Change:
    """A line of the trail, not yet saved."""
    return Change(
        day=day,
        at=clock.now(),
        by=by,
        by_name=(by.get_full_name() or by.get_username())[:200] if by else "",
        kind=kind,
        subject=subject_of(about) if about else "",
        summary=summary,
        before=before or {},
        after=after or {},
        wants_replan=replan,
    )


def record(day: Day | None, by: User | None, kind: Change.Kind, summary: str, **details: Any) -> Change:
    change = entry(day, by, kind, summary, **details)
    change.save()
    return change
