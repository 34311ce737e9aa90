"""Keep a web process's memory of the live days fresh.

An unexpected weight, an import or an API call trims the plan under the lock, while every tap waits. After a
rehearsal, that reads only the trucks that have moved since.
"""

import logging
import threading
import time
from datetime import timedelta

from django.db import connection

from dispatch import clock
from dispatch.live.day import LiveDay
from dispatch.live.figures import figures
from dispatch.live.reading import seconds_since_read
from dispatch.models import Day
from dispatch.planning.trim import trim

logger = logging.getLogger(__name__)

EVERY_S = 5
# A rehearsal slows taps down too, so there is none while other work keeps the reading fresh.
STALE_AFTER_S = 30


def keep_rehearsing() -> None:
    threading.Thread(target=_run, name="rehearsal", daemon=True).start()


def rehearse() -> None:
    today = clock.today()
    for day in Day.objects.filter(status=Day.Status.LIVE, date__range=(today - timedelta(days=1), today)):
        if seconds_since_read(day) > STALE_AFTER_S:
            live = LiveDay(day)
            figures(live, trim(live, live.routes))


def _run() -> None:
    while True:
        try:
            rehearse()
        except Exception as error:
            logger.warning("The live day could not be read ahead (%r). Saving will be slower.", error)
            connection.close()
        time.sleep(EVERY_S)
