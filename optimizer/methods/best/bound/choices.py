"""Families of alternatives and exclusive groups whose members have no links. The relaxation keeps these exactly."""

from typing import Self

import numpy as np

from optimizer.methods.best.tables.options import Space
from optimizer.model import OUT, Bools, Floats, Ints, ints
from optimizer.rules import Limit


class Choices:
    """Groups of jobs, of which at most one each is taken; or exactly one, where the group is required."""

    def __init__(self, groups: list[Ints], is_required: list[bool], rows: list[int]) -> None:
        sizes = ints(map(len, groups))
        self.members, self.group = np.concatenate([ints([]), *groups]), np.arange(len(groups)).repeat(sizes)
        self.heads, self.is_required = sizes.cumsum() - sizes, np.array(is_required, dtype=bool)
        self.rows = ints(rows)
        """Those of the limits that say the same, and so need no price."""

    @classmethod
    def of(cls, space: Space, capacity: Ints) -> Self:
        is_spoken_for = np.zeros(space.jobs, dtype=bool)
        is_spoken_for[space.links.before] = is_spoken_for[space.links.after] = True
        limits = zip(space.rows.limits, space.rows.split(np.arange(space.rows.count)), strict=True)
        counts = [(limit, int(rows[0])) for limit, rows in limits if _is_a_count(limit, space.months)]
        floors = {limit.members.tobytes(): row for limit, row in counts if limit.is_floor and capacity[row] == -1}
        groups, is_required, kept = [], [], []
        for limit, row in counts:
            if limit.is_choice and capacity[row] == 1 and not is_spoken_for[limit.members].any():
                is_spoken_for[limit.members] = True
                floor = floors.get(limit.members.tobytes())
                groups.append(limit.members)
                is_required.append(floor is not None)
                kept += [row] if floor is None else [row, floor]
        return cls(groups, is_required, kept)

    def leaders(self, jobs: int) -> Ints:
        """By job, the first of its group, or else itself."""
        leaders = np.arange(jobs)
        leaders[self.members] = self.members[self.heads[self.group]]
        return leaders

    def decide(self, table: Floats) -> None:
        """Leave in `table`, which is by job and start, only the best way to fill each group."""
        gains, nobody = self._gains(table)
        is_taken = self._is_best(gains) & ((gains > 0) | np.isinf(nobody))
        table[self.members[~is_taken], 1:] = table[self.members[is_taken], OUT] = -np.inf

    def add_rivals(self, table: Floats) -> None:
        """Let leaving a member out count for the best that the rest of its group can then do."""
        gains, nobody = self._gains(table)
        is_best = self._is_best(gains)
        rivals = np.where(is_best, self._highest(np.where(is_best, -np.inf, gains)), self._highest(gains))
        table[self.members, OUT] += np.maximum(rivals, nobody)

    def _gains(self, table: Floats) -> tuple[Floats, Floats]:
        """By member, what it gains at its best start, and what its group gains by taking nobody.

        A member that cannot be left out rules out the starts of its rivals, in `table` too.
        """
        left_out = table[self.members, OUT]
        is_forced = np.isinf(left_out)
        forced = np.add.reduceat(is_forced, self.heads)[self.group]
        table[self.members[forced > is_forced], 1:] = -np.inf
        gains = table[self.members, 1:].max(axis=1) - np.where(is_forced, 0, left_out)
        return gains, np.where(self.is_required[self.group] | (forced > 0), -np.inf, 0)

    def _highest(self, gains: Floats) -> Floats:
        return np.maximum.reduceat(gains, self.heads)[self.group]

    def _is_best(self, gains: Floats) -> Bools:
        """One member of each group."""
        found = np.zeros(len(gains), dtype=bool)
        found[np.lexsort((-gains, self.group))[self.heads]] = True
        return found


def _is_a_count(limit: Limit, months: int) -> bool:
    """Whether it is one row that counts the members taken: up to a cap, or from a floor."""
    spans_all = limit.first.tolist() == [1] and limit.last.tolist() == [months]
    return (
        spans_all
        and not limit.is_plan_wide
        and bool((limit.load == (-1 if limit.is_floor else 1)).all())
        and (limit.load.shape[1] == 1)
    )
