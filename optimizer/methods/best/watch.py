"""The search runs in a thread of its own, while the caller's thread watches the clock and the stop button.

So an answer never waits for HiGHS or for a long array operation, and callbacks stay in the caller's thread.
"""

import logging
import math
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from queue import Empty, SimpleQueue
from threading import Lock

from optimizer.methods.best.clock import Stopped
from optimizer.methods.result import ROUNDING
from optimizer.methods.settings import OnProgress, Progress, ShouldStop, Stop
from optimizer.model import Floats, Ints

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.1


@dataclass(frozen=True, eq=False)
class Outcome:
    starts: Ints
    """By job."""
    value: float
    bound: float
    prices: list[Floats]
    """By limit and row, the value of one more unit of capacity."""
    stopped_by: Stop = "time"


class Watch:
    def __init__(self, first: Outcome, began: float, time_limit: float) -> None:
        """The bound of `first` must hold beyond doubt: it stands in if a later one turns out false."""
        self.latest, self.began, self.time_limit = first, began, time_limit
        self._safe_bound, self._is_refuted = first.bound, False
        self._deadline, self._is_over = math.inf, False
        self._news: SimpleQueue[Progress] = SimpleQueue()
        self._in_turn = Lock()

    def run(self, work: Callable[[], Stop], on_progress: OnProgress, should_stop: ShouldStop) -> Outcome:
        """Return the latest outcome as soon as `work` ends, the time is up or `should_stop` says so."""
        pool = ThreadPoolExecutor(1, "pps-search")
        future = pool.submit(work)
        future.add_done_callback(lambda _: self._report())
        stopped_by: Stop = "time"
        try:
            while self._seconds_left() > 0 and not future.done():
                if should_stop():
                    stopped_by = "asked"
                    break
                on_progress(self._next_news(min(max(self._seconds_left(), 0), POLL_SECONDS)))
            if stopped_by != "asked" and future.done():
                with suppress(Stopped):
                    stopped_by = future.result()
        finally:
            self._is_over = True
            pool.shutdown(wait=False)
        outcome = self.checked(replace(self.latest, stopped_by=stopped_by))
        for _ in range(self._news.qsize()):
            on_progress(self._news.get())
        return outcome

    def checked(self, outcome: Outcome) -> Outcome:
        """A schedule that is worth more than the bound shows that bound to be false, unless it is only rounding."""
        rounding = ROUNDING * abs(outcome.value)
        if outcome.bound < outcome.value - rounding and not self._is_refuted:
            logger.error("The bound %r is under the value %r, so a safe one is used.", outcome.bound, outcome.value)
            self._is_refuted = True
        if self._is_refuted:
            stopped_by = "stalled" if outcome.stopped_by == "gap" else outcome.stopped_by
            outcome = replace(outcome, bound=self._safe_bound, stopped_by=stopped_by)
        return replace(outcome, bound=outcome.value) if outcome.bound <= outcome.value + rounding else outcome

    # What follows is for the search's thread.

    def start_clock(self, reserve: float) -> None:
        """Hold the search to its time limit from now on, less the seconds needed to report the result."""
        self._deadline = self.began + self.time_limit - reserve

    def checkpoint(self) -> float:
        left = self._seconds_left()
        if self._is_over or left <= 0:
            raise Stopped
        return left

    def publish(self, **changes: object) -> None:
        self.latest = self.checked(replace(self.latest, **changes))  # type: ignore[arg-type]
        self._report()

    # What follows is for both.

    def _seconds_left(self) -> float:
        return self._deadline - time.perf_counter()

    def _next_news(self, patience: float) -> Progress:
        with suppress(Empty):
            return self._news.get(timeout=patience)
        self._report()
        return self._news.get()

    def progress(self, outcome: Outcome) -> Progress:
        seconds = time.perf_counter() - self.began
        return Progress(seconds, outcome.value, outcome.bound, min(1, seconds / self.time_limit))

    def _report(self) -> None:
        with self._in_turn:  # both threads report, and the news must stay in order
            self._news.put(self.progress(self.latest))
