"""Work that may run beside the search. It is the same work without a second core, only done afterwards."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import Self

from optimizer.methods.best.clock import Checkpoint, Stopped

CORES_VARIABLE = "PPS_SOLVER_CORES"
"""Set to 1 in the environment, it keeps a search to one core."""


class SecondCore:
    """A thread will do, since HiGHS and numpy's larger operations let go of Python's lock."""

    def __init__(self, checkpoint: Checkpoint) -> None:
        self._checkpoint, self._is_over = checkpoint, False
        is_on = os.environ.get(CORES_VARIABLE) != "1" and (os.cpu_count() or 1) > 1
        self._pool = ThreadPoolExecutor(1, "pps-search-second") if is_on else None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        """Work that nobody has waited for ends at its next checkpoint."""
        self._is_over = True
        if self._pool:
            self._pool.shutdown(wait=False)

    def begin(self, work: Callable[[], object]) -> Callable[[], object]:
        """Returns what to call to see the work through."""
        return self._pool.submit(work).result if self._pool else work

    def checkpoint(self) -> float:
        if self._is_over:
            raise Stopped
        return self._checkpoint()
