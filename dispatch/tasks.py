"""What the worker runs. Each task reads its work from the database, so running one twice does no harm."""

import threading
import time

from django.db.models import F

from dispatch import health
from dispatch.board import store
from dispatch.celery import app
from dispatch.models import Day, Solve
from dispatch.roads import refresh as roads
from dispatch.services import pruning, replanning
from dispatch.services import sweep as sweeping

QUICK_REFRESH_S, LONGEST_REST_S, LOOK_EVERY_S = 0.2, 3, 0.2

_boards_due: set[int] = set()
_refreshing = threading.Lock()
_routing = threading.Lock()


@app.task
def replan(day_id: int) -> None:
    replanning.replan(day_id)


@app.task
def refresh_board(day_id: int) -> None:
    # One thread works off a burst of changes, and the others stay free.
    _boards_due.add(day_id)
    while _boards_due and _refreshing.acquire(blocking=False):
        try:
            if _boards_due:
                _refresh_if_behind(_boards_due.pop())
        finally:
            _refreshing.release()


def _refresh_if_behind(day_id: int) -> None:
    if Day.objects.filter(pk=day_id, board_version__lt=F("version")).exists():
        began, decided = time.monotonic(), _decisions(day_id)
        store.refresh(day_id)
        # A large fleet's board is always behind. It leaves the processor to taps until there is news.
        ended = time.monotonic()
        rest_until = ended + min(LONGEST_REST_S, 5 * (ended - began - QUICK_REFRESH_S))
        while time.monotonic() < rest_until and _decisions(day_id) == decided:
            time.sleep(LOOK_EVERY_S)


def _decisions(day_id: int) -> int:
    undecided = [Solve.Outcome.RUNNING, Solve.Outcome.CUT_SHORT]
    return Solve.objects.filter(day=day_id).exclude(outcome__in=undecided).count()


@app.task
def sweep() -> None:
    health.note_alive("scheduler")
    sweeping.sweep()


@app.task
def refresh_roads(retry: bool = False) -> None:
    # A slow router must not fill the worker's threads. The next round picks up what a skipped one would have.
    if _routing.acquire(timeout=5 if retry else 0):
        try:
            roads.refresh(retry=retry)
        finally:
            _routing.release()


@app.task
def prune() -> None:
    pruning.prune()
