"""Keeping the garbage collector from walking a large plan again and again.

Reading and reporting make millions of objects and next to no cycles. The collector is the whole process's, so it is
the commands that pause it.
"""

import atexit
import gc
from collections.abc import Iterator
from contextlib import contextmanager

atexit.register(gc.freeze)  # the last collection would only take apart what the system is about to reclaim


@contextmanager
def collector_paused() -> Iterator[None]:
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.freeze()  # and back, which makes it all old: the next collection would walk whatever is young
            gc.unfreeze()
            gc.enable()


@contextmanager
def collector_resumed() -> Iterator[None]:
    """For new objects only."""
    was_running = gc.isenabled()
    gc.freeze()
    gc.enable()
    try:
        yield
    finally:
        gc.unfreeze()
        if not was_running:
            gc.disable()
