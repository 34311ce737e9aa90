"""Work that an edit would otherwise do under the lock."""

from dispatch import clock
from dispatch.live.day import LiveDay
from dispatch.live.figures import figures
from dispatch.models import Day
from dispatch.planning.trim import trim


def rehearse_trim() -> None:
    """Call this before the transaction. Its trim then works out only the trucks that moved since."""
    for day in Day.objects.filter(status=Day.Status.LIVE, date=clock.today()):
        live = LiveDay(day)
        figures(live, trim(live, live.routes))
