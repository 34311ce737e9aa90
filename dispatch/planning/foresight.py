"""Work out what lower totals cut from the plan before taking the lock, so that taps do not wait for it."""

from collections.abc import Sequence

from dispatch.live.day import LiveDay
from dispatch.live.figures import figures
from dispatch.models import Change, Day, Editable, Quantity
from dispatch.models.changes import subject_of
from dispatch.planning.bookmark import Bookmark
from dispatch.planning.trim import trim


class Foresight:
    """A day's trimmed plan, supposing that these rows get their `kg` and nothing else changes."""

    def __init__(self, day_id: int, rows: Sequence[Quantity]) -> None:
        self._bookmark = Bookmark()
        self._expected = [(subject_of(row), {"kg": row.kg}) for row in rows]
        self.live = live = LiveDay(Day.objects.get(pk=day_id))
        live.network = live.network.with_totals(rows)
        self.routes = trim(live, live.routes)
        self.total = figures(live, self.routes)
        self._cut = [truck.id for truck in live.trucks.values() if self.routes[truck.id] != truck.planned]

    def still_holds(self) -> bool:
        """Ask under the lock, before saving."""
        day = Day.objects.filter(pk=self.live.day.pk).first()
        return day is not None and self._bookmark.upholds(self.live, self._cut, day)

    def came_true(self, changes: Sequence[Change]) -> bool:
        """Whether what was then saved is what it supposed."""
        return [(change.subject, change.after) for change in changes] == self._expected


def foresee(rows: Sequence[Editable]) -> Foresight | None:
    """For rows that are about to be saved. None unless one of them lowers a live day's total."""
    changed, lowered_on = [], None
    for row in rows:
        if not (isinstance(row, Quantity) and row.pk):
            return None
        on_a_live_day = type(row)._default_manager.filter(pk=row.pk, day__status=Day.Status.LIVE)
        stored = on_a_live_day.exclude(kg=row.kg).first()
        if stored:
            changed.append(row)
            lowered_on = stored.day_id if row.kg < stored.kg else lowered_on
    return Foresight(lowered_on, changed) if lowered_on else None
