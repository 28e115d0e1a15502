"""Keeping the garbage collector out of the way of work that makes millions of objects and no cycles."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector(*, running: bool) -> Iterator[None]:
    """It is the whole process's, so only a command may pause it, and not code that a server's threads share."""
    was_running = gc.isenabled()
    (gc.enable if running else gc.disable)()
    try:
        yield
    finally:
        (gc.enable if was_running else gc.disable)()
