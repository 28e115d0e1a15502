"""The life of a worker process, embedded or Celery's."""

import os
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db import Error, connection
from django.db.models.functions import Now

from portfolios.jobs.execute import CONNECTION_FAULTS, execute_next, shutting_down
from portfolios.jobs.housekeeping import keep_house, round_seconds
from portfolios.jobs.process import SolverProcess
from portfolios.models import Worker
from portfolios.models.worker import silence_limit

POLL_SECONDS = 0.1


@contextmanager
def on_duty() -> Iterator[None]:
    SolverProcess.keep_spare()
    keep_house()
    presence = threading.Thread(target=_stay_present, name="presence", daemon=True)
    presence.start()
    try:
        yield
    finally:
        shutting_down.set()
        SolverProcess.drop_spare()
        presence.join(2)


def work_once() -> bool:
    """Whether a run was waiting. If the database is away, the run stays where housekeeping will find it."""
    try:
        return execute_next()
    except CONNECTION_FAULTS:
        connection.close()
        return False


def poll() -> None:
    with on_duty():
        while not shutting_down.is_set():
            if not work_once():
                shutting_down.wait(POLL_SECONDS)


def _stay_present() -> None:
    identity = {"host": socket.gethostname(), "process": os.getpid()}
    while not shutting_down.is_set():
        try:
            if not Worker.objects.filter(**identity).update(seen_at=Now()):
                Worker.objects.filter(seen_at__lt=silence_limit()).delete()
                Worker.objects.create(seen_at=Now(), **identity)
        except Error:  # housekeeping logs it
            connection.close()
        shutting_down.wait(round_seconds())
    with suppress(Error):
        Worker.objects.filter(**identity).delete()
