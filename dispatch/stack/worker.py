"""How a Celery worker starts, stays connected and shows that it is alive."""

import logging
from typing import Any

from celery.signals import heartbeat_sent, worker_init
from celery.worker.consumer import Consumer
from celery.worker.state import maybe_shutdown
from kombu import Connection

from dispatch import health
from dispatch.celery import SOLVES, app
from dispatch.stack.interpreter import tune
from optimizer.solver import warm_up

logger = logging.getLogger(__name__)

RETRY_S = 1


class PromptConsumer(Consumer):
    """Tries a lost broker every second. Celery's own pause grows to half a minute, and is not a setting."""

    def ensure_connected(self, conn: Connection) -> Connection:
        conn.ensure_connection(
            lambda error, _: logger.warning("The worker waits for the broker (%r).", error),
            interval_start=RETRY_S,
            interval_step=0,
            callback=maybe_shutdown,
        )
        self.first_connection_attempt = False
        return conn


@worker_init.connect
def prepare(**_: Any) -> None:
    if SOLVES in app.amqp.queues.consume_from:
        warm_up()
    tune()


@heartbeat_sent.connect
def show_life(**_: Any) -> None:
    for queue in app.amqp.queues.consume_from:
        health.note_alive(queue)
