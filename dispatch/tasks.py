"""What the worker runs. Each task reads its work from the database, so running one twice does no harm."""

import threading

from django.db.models import F

from dispatch import health
from dispatch.board import store
from dispatch.celery import app
from dispatch.models import Day
from dispatch.roads import refresh as roads
from dispatch.services import pruning, replanning
from dispatch.services import sweep as sweeping

_refreshing = threading.Lock()
_routing = threading.Lock()


@app.task
def replan(day_id: int) -> None:
    replanning.replan(day_id)


@app.task
def refresh_board(day_id: int) -> None:
    # One at a time, so that a burst of changes ends in one refresh and some quick no-ops.
    with _refreshing:
        if Day.objects.filter(pk=day_id, board_version__lt=F("version")).exists():
            store.refresh(day_id)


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
