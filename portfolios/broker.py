"""Tickets in Redis, one for each waiting run.

The database alone says what waits. A ticket only wakes a Celery worker, which then takes the next run, so a
ticket too many does nothing and a lost one is replaced by counting.
"""

import logging
import threading
from collections.abc import Callable
from functools import cache
from typing import Any

from cachetools.func import ttl_cache
from django.conf import settings

logger = logging.getLogger(__name__)

TASK = "pps.execute_next"
PATIENCE_SECONDS = 2
_IMPATIENT = {"socket_timeout": 1, "socket_connect_timeout": 1, "max_retries": 0}


@cache
def celery_app() -> Any:
    """Made on first use, since an installation without Redis need not load Celery."""
    from celery import Celery

    app = Celery("pps")
    app.config_from_object("django.conf:settings", namespace="CELERY")
    app.autodiscover_tasks()
    return app


def top_up(tickets: int) -> bool:
    """Bring the queue up to this many. Whether Redis answered."""
    app, queue = celery_app(), settings.CELERY_TASK_DEFAULT_QUEUE

    def publish(connection: Any) -> None:
        for _ in range(tickets - connection.default_channel.queue_declare(queue).message_count):
            app.send_task(TASK, queue=queue, connection=connection, retry=False, ignore_result=True)

    return _with_redis(app.connection_for_write(settings.REDIS_URL, transport_options=_IMPATIENT), publish)


@ttl_cache(maxsize=1, ttl=1)  # every run page asks several times a second
def is_answering() -> bool:
    return top_up(0)


def _with_redis(connection: Any, action: Callable[[Any], None]) -> bool:
    """In a thread that can be left behind, because no socket time-out covers the look-up of a host name."""
    succeeded = threading.Event()

    def attempt() -> None:
        try:
            with connection:
                action(connection)
                succeeded.set()
        except Exception as error:  # Kombu, redis-py and the socket each have their own
            logger.info("Redis does not answer: %r", error)

    thread = threading.Thread(target=attempt, daemon=True)
    thread.start()
    thread.join(PATIENCE_SECONDS)
    return succeeded.is_set()
