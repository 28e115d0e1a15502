"""Tickets in Redis, one for each waiting run.

The database alone says what waits. A ticket only wakes a Celery worker, which then takes the next run, so a
ticket too many does nothing and a lost one is replaced by counting.
"""

import ssl
import threading
from functools import cache
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any, NamedTuple

from cachetools.func import ttl_cache
from django.conf import settings
from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

TASK = "pps.execute_next"
PATIENCE_SECONDS = 2
_IMPATIENT = {"socket_timeout": 1, "socket_connect_timeout": 1, "max_retries": 0}
_NO_ANSWER = _("Redis does not answer.")


class Fault(NamedTuple):
    summary: "StrOrPromise"
    """For anybody who waits for a run."""
    detail: str
    """In the library's words, which may name hosts. For the log."""

    def __str__(self) -> str:
        return f"{self.summary} {self.detail}"


@cache
def celery_app() -> Any:
    """Made on first use, since an installation without Redis need not load Celery."""
    from celery import Celery

    app = Celery("pps")
    app.config_from_object("django.conf:settings", namespace="CELERY")
    app.autodiscover_tasks()
    return app


def top_up(tickets: int) -> Fault | None:
    """Bring the queue up to this many, or say what prevents it."""
    app, queue = celery_app(), settings.CELERY_TASK_DEFAULT_QUEUE
    connection = app.connection_for_write(
        settings.CELERY_BROKER_URL, ssl=settings.CELERY_BROKER_USE_SSL, transport_options=_IMPATIENT
    )
    outcome: SimpleQueue[Fault | None] = SimpleQueue()

    def publish() -> None:
        try:
            with connection:
                for _ticket in range(tickets - connection.default_channel.queue_declare(queue).message_count):
                    app.send_task(TASK, queue=queue, connection=connection, retry=False, ignore_result=True)
                outcome.put(None)
        except Exception as error:  # Kombu, redis-py and the socket each have their own
            outcome.put(Fault(_summary(error), str(error)))

    # In a thread that can be left behind, because no socket time-out covers the look-up of a host name.
    threading.Thread(target=publish, daemon=True).start()
    try:
        return outcome.get(timeout=PATIENCE_SECONDS)
    except Empty:
        return Fault(_NO_ANSWER, f"Nothing came within {PATIENCE_SECONDS} s.")


@ttl_cache(maxsize=1, ttl=1)  # every run page asks several times a second
def current_fault() -> Fault | None:
    """Found by offering a ticket, since a Redis that is full or read-only still answers a ping."""
    return top_up(1)


def _summary(error: BaseException | None) -> "StrOrPromise":
    """The libraries wrap one another's errors, so the telling one may be anywhere in the chain."""
    from redis import AuthenticationError, ResponseError

    while error:
        match error:
            case AuthenticationError():
                return _("Redis does not accept the user name or password in REDIS_URL.")
            case ssl.SSLCertVerificationError():
                return _("Redis has a certificate that is not trusted, or not for the host in REDIS_URL.")
            case ssl.SSLError():
                return _("Redis and PPS could not agree on an encrypted connection.")
            case ResponseError():
                return _("Redis refuses the work: it is full or read-only, or REDIS_URL may not use that database.")
        error = error.__cause__ or error.__context__
    return _NO_ANSWER
