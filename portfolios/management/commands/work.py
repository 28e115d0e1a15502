import os
import signal
import threading
import time
from argparse import ArgumentParser
from typing import IO, Any

from django.conf import settings
from django.core.management import BaseCommand

from portfolios.broker import celery_app
from portfolios.children import private_input
from portfolios.jobs.execute import shutting_down
from portfolios.jobs.worker import poll

GRACE_SECONDS = 5
_CELERY_WORKER = ["--quiet", "worker", "--without-mingle", "--without-gossip", "--without-heartbeat"]


class Command(BaseCommand):
    help = "Execute runs, one at a time: as a Celery worker if REDIS_URL is set, otherwise by polling the database."
    requires_system_checks: list[str] = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--supervised", action="store_true", help="End when standard input does.")

    def handle(self, *args: Any, **options: Any) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            # From another thread, since the main one may hold the event's lock when the signal comes.
            signal.signal(number, lambda *_: threading.Thread(target=shutting_down.set).start())
        if options["supervised"]:
            threading.Thread(target=_end_with, args=[private_input()], daemon=True).start()
        if settings.REDIS_URL:
            celery_app().worker_main(_CELERY_WORKER)
        else:
            poll()


def _end_with(pipe: IO[bytes]) -> None:
    while os.read(pipe.fileno(), 1):
        pass
    signal.raise_signal(signal.SIGTERM)
    time.sleep(GRACE_SECONDS)
    os._exit(1)
