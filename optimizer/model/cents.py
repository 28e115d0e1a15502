"""Arithmetic that stays in whole cents: sums between months, inflation, and shares."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np

from optimizer.model.arrays import OUT, Floats, Ints

WHOLE = 10**6
"""Shares are counted in millionths."""


def running_sums(load: Ints) -> Ints:
    """By row and number of months, from 0."""
    sums = np.zeros((len(load), load.shape[1] + 1), dtype=np.int64)
    load.cumsum(axis=1, out=sums[:, 1:])
    return sums


def between_months(running: Ints, places: Ints, starts: Ints, first: Ints, last: Ints) -> Ints:
    """What the rows at `places` come to in each span of months, at `starts`. Those broadcast; spans are a last axis."""
    place, start, width = places[..., None], starts[..., None], running.shape[1] - 1
    to_end = running[place, np.clip(last - start + 1, 0, width)]
    to_beginning = running[place, np.clip(first - start, 0, width)]
    return np.where(start == OUT, 0, to_end - to_beginning)


def price_levels(inflation: float, years: int) -> Floats:
    """By year, against the first."""
    rate = 1 + Fraction(str(inflation)) / 100
    return np.array([float(rate**year) for year in range(years)])


def inflated(cents: Ints, levels: Floats) -> Ints:
    """Rounded to the cent, a half away from zero."""
    nudged = np.abs(cents) * (levels * (1 + 4e-16))  # 50 times 1.03 must not fall short of 51.5
    return np.where(levels == 1, cents, np.sign(cents) * np.floor(nudged + 0.5).astype(np.int64))


def share_of(cents: Ints, millionths: Ints) -> Ints:
    """Rounded down, and with no overflow on the way."""
    whole = cents // WHOLE  # numpy divides by a constant several times faster than it finds a remainder
    return whole * millionths + (cents - whole * WHOLE) * millionths // WHOLE


def apportioned(cents: int, weights: Sequence[int]) -> list[int]:
    """In proportion to `weights`, each part within a cent of its share, and with no cent lost."""
    total = sum(weights)
    running = [cents * so_far // total for so_far in accumulate(weights, initial=0)]
    return [after - before for before, after in pairwise(running)]
