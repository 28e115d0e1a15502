"""How long-running steps learn that the search is over. No other decision may depend on the time."""

import math
from collections.abc import Callable

Checkpoint = Callable[[], float]
"""Returns the seconds that are left, or raises `Stopped`."""


class Stopped(Exception):  # noqa: N818
    """The clock or the user has ended the search."""


def unhurried() -> float:
    """A checkpoint that never stops."""
    return math.inf


def share_of(checkpoint: Checkpoint, share: float) -> Checkpoint:
    """A checkpoint that stops after `share` of the time that is left now."""
    spared = (1 - share) * checkpoint()

    def sooner() -> float:
        if (left := checkpoint() - spared) <= 0:
            raise Stopped
        return left

    return sooner
