"""Arithmetic that stays in whole cents: sums between months, inflation, and shares."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise

import numpy as np

from optimizer.model.arrays import OUT, Floats, Ints

WHOLE = 10**6
"""Shares are counted in millionths."""


class RunningLoad:
    """A table by row and month since its start, in a form that is quick to sum between any two months.

    The rows, without the zeros at their ends, are laid end to end and added up. Most are short, so that is far smaller.
    """

    def __init__(self, load: Ints) -> None:
        self.width = load.shape[1]
        self.lengths: Ints = self.width - (load != 0)[:, ::-1].argmax(axis=1)
        self.origins = self.lengths.cumsum() - self.lengths
        self.sums = np.append(0, load[np.arange(self.width) < self.lengths[:, None]].cumsum())
        """A row's first `n` months come to the difference between those at its origin and `n` further on."""

    def between(self, places: Ints, starts: Ints, first: Ints, last: Ints) -> Ints:
        """What the rows at `places` come to in each span, at `starts`. Those broadcast; spans are a last axis."""
        to_end, to_beginning = months_before(first, last, int(starts.max(initial=OUT)), self.width)
        origins, lengths = self.origins[places, None], self.lengths[places, None]
        sums = self.sums.take(origins + np.minimum(to_end.take(starts, axis=0), lengths))
        return sums - self.sums.take(origins + np.minimum(to_beginning.take(starts, axis=0), lengths))

    def lowest(self) -> Ints:
        """By row, the least that it has come to at the end of any month."""
        return np.minimum.reduceat(self.sums[1:], self.origins) - self.sums[self.origins]


def months_before(first: Ints, last: Ints, latest_start: int, most: int) -> tuple[Ints, Ints]:
    """By start and span, how many of a project's months lie before the span's end, and before its beginning."""
    starts = np.arange(latest_start + 1)[:, None]
    to_end, to_beginning = np.minimum(np.maximum([last + 1 - starts, first - starts], 0), most)
    to_end[OUT] = to_beginning[OUT] = 0
    return to_end, to_beginning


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
