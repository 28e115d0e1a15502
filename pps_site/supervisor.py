"""Keep a worker process running for as long as `pps serve` does."""

import logging
import subprocess
import threading
import time
from typing import Self

from portfolios.children import start_child

logger = logging.getLogger(__name__)

GRACE_SECONDS = 8
LONGEST_PAUSE = 30


class SupervisedWorker:
    """The worker ends when its standard input does, which also happens if this process is killed."""

    def __init__(self) -> None:
        self._leaving = threading.Event()
        self._thread = threading.Thread(target=self._supervise, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._leaving.set()
        self._thread.join()

    def _supervise(self) -> None:
        pause = 0.25
        while not self._leaving.is_set():
            began = time.monotonic()
            try:
                ending = f"ended with code {self._run_once()}"
            except OSError as error:
                ending = f"could not start ({error})"
            # A worker that cannot start is tried less and less often.
            pause = 0.5 if time.monotonic() - began > LONGEST_PAUSE else min(2 * pause, LONGEST_PAUSE)
            if not self._leaving.wait(pause):
                logger.warning("The worker %s. Starting another.", ending)

    def _run_once(self) -> int:
        with start_child("pps_site", "manage", "work", "--supervised", stdin=subprocess.PIPE) as worker:
            while worker.poll() is None and not self._leaving.wait(0.2):
                pass
            try:
                worker.communicate(timeout=GRACE_SECONDS)
            except subprocess.TimeoutExpired:
                worker.kill()
        return worker.returncode
