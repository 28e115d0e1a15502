"""Array types, and the convention for schedules held in arrays."""

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

Bools = NDArray[np.bool_]
Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

Schedule = Sequence[int | None]
"""One start month per project, in the problem's order; None is left out."""

OUT = 0
"""Stands for "left out" in arrays, so that a table over starts has column t for month t."""


def ints(values: Iterable[int]) -> Ints:
    return np.fromiter(values, dtype=np.int64)


def to_array(schedule: Schedule) -> Ints:
    return ints([start or OUT for start in schedule])


def to_schedule(starts: Ints) -> tuple[int | None, ...]:
    return tuple([start or None for start in starts.tolist()])
