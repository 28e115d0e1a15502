"""The last few decisions are made all at once: every likely ending is tried on every partial schedule.

This is where a schedule has to fit to the cent, which an estimate cannot foresee. Meeting in the middle tries the
square of the beam's width in about the time of a few more steps.
"""

import numpy as np

from optimizer.methods.best.beam.decisions import Decisions
from optimizer.model import Floats, Ints

_BLOCK = 64


class Endings:
    """The `width` ways with the least regret to make the decisions from `first` on."""

    def __init__(self, decisions: Decisions, width: int) -> None:
        self.first, self.work = len(decisions), 0
        self.gains, regrets = np.zeros(1), np.zeros(1)
        """Over the defaults."""
        self.claims = np.zeros((len(decisions.spare), 1), dtype=np.int64)
        self.picks = np.zeros((1, 0), dtype=np.int64)
        count, most = 1, width * decisions.parameters.ending_surplus
        while self.first > 1 and self.first - 1 not in decisions.ties and count < most:
            self.first -= 1
            own, default = decisions.slices[self.first], decisions.favourites[self.first]
            values, profits = decisions.value[own], decisions.value[own] - decisions.usage[own] @ decisions.prices
            every = (regrets[:, None] + (profits[default] - profits)).ravel()
            kept = np.argpartition(every, width)[:width] if len(every) > width else np.arange(len(every))
            ending, option = np.divmod(kept, len(values))
            regrets, self.gains = every[kept], self.gains[ending] + (values - values[default])[option]
            self.claims = self.claims.take(ending, axis=1) + decisions.claims[own].T.take(option, axis=1)
            self.picks = np.column_stack([option, self.picks.take(ending, axis=0)])
            count *= len(values)
            self.work += len(every) + 2 * self.claims.size

    def best_match(
        self, values: Floats, spare: Ints, to_beat: float, row: int, most_unused: Floats
    ) -> tuple[int, int] | None:
        """The partial schedule and the ending that fit and are worth most, if that is more than `to_beat`.

        No schedule that leaves more than its `most_unused` of `row` can be, so a sort by that row rules out most pairs.
        """
        by_spare, by_claim = np.argsort(spare[row]), np.argsort(self.claims[row])
        spare, claims = spare.take(by_spare, axis=1), self.claims.take(by_claim, axis=1)
        values, gains = values[by_spare], self.gains[by_claim]
        begins = np.searchsorted(claims[row], spare[row] - most_unused[by_spare])
        ends = np.searchsorted(claims[row], spare[row], side="right")
        # Rounding keeps the order of two numbers or makes them equal, so the quick test loses no pair.
        rough_spare, rough_claims, rough_gains = (each.astype(np.float32) for each in (spare, claims, gains))
        found = None
        for first in range(0, len(values), _BLOCK):
            block = slice(first, first + _BLOCK)
            near = slice(begins[block].min(), ends[block].max())
            is_open = rough_gains[near] >= (to_beat - values[block, None]).astype(np.float32)
            for own, room in zip(rough_claims[:, near], rough_spare[:, block, None], strict=True):
                is_open &= own <= room
            self.work += (1 + len(spare)) * (300 + is_open.size // 40)
            if is_open.any():
                head, tail = is_open.nonzero() + np.array([[first], [near.start]])
                sums = np.where((claims[:, tail] <= spare[:, head]).all(axis=0), values[head] + gains[tail], -np.inf)
                if sums[best := sums.argmax()] > to_beat:
                    to_beat, found = sums[best], (int(by_spare[head[best]]), int(by_claim[tail[best]]))
        return found
