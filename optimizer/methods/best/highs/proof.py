"""A bound on a core that does not depend on HiGHS's tolerances.

In a row that holds both 1,076 and 259 million, the small cost is lost in the tolerance, and HiGHS may then discard
valid schedules. So it is only ever shown small whole numbers. Each row is rounded down to `BASE` steps, which can only
loosen it. If HiGHS then finds a schedule that the true row forbids, that row gets one more digit, as in written
addition: a row for each digit, and a whole-number carry between them. With enough digits a row is exact.
"""

from collections.abc import Callable

import numpy as np

from optimizer.methods.best.highs.core import Core
from optimizer.methods.best.highs.integer_search import LEAN
from optimizer.methods.best.highs.program import Program
from optimizer.methods.best.tables.incumbent import Incumbent
from optimizer.methods.best.tables.sparse import Entries
from optimizer.model import Floats, Ints

BASE = 10**4
"""One step of a row is then a hundred times what HiGHS lets a whole number be off by."""
MOST_DIGITS = 4
"""Enough for any amount that a project may have."""
LARGEST_LOSS = 1e6
"""The objective is scaled to this."""
CUTOFF_TOLERANCE, COLUMN_TOLERANCE = 1e-6, 1e-7
"""What HiGHS may overlook of that objective: once, and for each column."""


def prove_core(core: Core, incumbent: Incumbent, go_on: Callable[[float], bool], nodes: int | None) -> None:
    """Solve a core that holds the incumbent, within `nodes` and while `go_on` says so when told a bound on it."""
    if not len(core.jobs):
        go_on(core.held_value)
        return
    digits = np.ones(len(core.upper), dtype=np.int64)
    while len(too_loose := _Attempt(core, digits, incumbent, go_on).run(nodes)):
        digits[too_loose] += 1


class _Attempt:
    def __init__(self, core: Core, digits: Ints, incumbent: Incumbent, go_on: Callable[[float], bool]) -> None:
        self.core, self.digits, self.incumbent, self.go_on = core, digits, incumbent, go_on
        self.too_loose = digits[:0]
        # Only what an option loses against its job's best matters, which keeps large values from hiding small ones.
        values = core.space.value[core.jobs, core.starts]
        best = np.maximum.reduceat(values, core.heads)
        losses = best.repeat(np.diff(core.heads, append=len(values))) - values
        self.unit = float(losses.max()) / LARGEST_LOSS
        self.losses = losses / (self.unit or 1)
        self.most = core.held_value + float(best.sum())

    def run(self, nodes: int | None) -> Ints:
        """The rows that need another digit, if the proof is to go on."""
        core = self.core
        entries, upper, start = _in_digits(core, self.digits, core.taken_by(self.incumbent.starts).astype(np.int64))
        carries = len(start) - len(core.jobs)
        program = Program(core.checkpoint, np.r_[core.lower, np.full(carries, -np.inf)], upper, np.ones(len(upper)))
        most = np.r_[np.ones(len(core.jobs)), np.full(carries, len(core.heads) + 1)]
        program.add_columns(np.r_[-self.losses, np.zeros(carries)], entries, most)
        program.set(mip_rel_gap=0.0, mip_abs_gap=0.0, **LEAN)
        if nodes is not None:
            program.set(mip_max_nodes=nodes)
        if program.solve_whole(start, self._offer, lambda bound: self._report(bound) and not len(self.too_loose)):
            self._report(program.dual_bound)
        return self.too_loose if self.go_on(self.most) else self.too_loose[:0]

    def _offer(self, solution: Floats) -> None:
        core, starts = self.core, self.core.schedule(solution)
        self.incumbent.offer_within(starts)
        is_exceeded = (self.incumbent.used_by(starts) > core.capacity)[core.rows]
        self.too_loose = np.flatnonzero(is_exceeded & (self.digits[: len(core.rows)] < MOST_DIGITS))

    def _report(self, bound: float) -> bool:
        overlooked = CUTOFF_TOLERANCE + COLUMN_TOLERANCE * len(self.losses)
        return self.go_on(self.most + min(0.0, bound + overlooked) * self.unit)


def _in_digits(core: Core, digits: Ints, taken: Ints) -> tuple[Entries, Ints, Ints]:
    """The core's matrix and upper bounds with a row for each digit, and the columns `taken` with their carries."""
    column, row, amount = core.entries
    largest, step, reach = np.zeros((3, len(digits)), dtype=np.int64)
    np.maximum.at(largest, row, np.abs(amount))
    np.gcd.at(step, row, amount)
    step = np.maximum(step, 1)
    step = np.where(largest // step <= BASE**digits, step, largest // BASE**digits + 1)
    amount = amount // step[row]
    np.add.at(reach, row, np.maximum(amount, 0))
    upper = np.minimum(core.upper // step, reach)

    # Each pass moves the last digit of the rows that have several into a new row, which hands on a carry.
    finished: list[Entries] = []
    last_digits: list[Ints] = []
    for digit in range(1, int(digits.max())):
        rows = np.flatnonzero(digits > digit)
        carries = len(taken) + np.arange(len(rows))
        new_rows = len(digits) + sum(map(len, last_digits)) + np.arange(len(rows))
        is_split = digits[row] > digit
        place = np.searchsorted(rows, row[is_split])
        low = Entries(column[is_split], place, amount[is_split] % BASE)
        used = low._replace(amount=low.amount * taken[low.column]).row_sums(len(rows))
        taken = np.r_[taken, -((upper[rows] % BASE - used) // BASE)]
        finished += [low._replace(row=new_rows[place]), Entries(carries, new_rows, np.full(len(rows), -BASE))]
        last_digits.append(upper[rows] % BASE)
        upper[rows] //= BASE
        rest = Entries(column, row, np.where(is_split, amount // BASE, amount))
        column, row, amount = Entries.joined(rest, Entries(carries, rows, np.ones_like(rows)))
    return (
        Entries.joined(Entries(column, row, amount), *finished).merged(),
        np.concatenate([upper, *last_digits]),
        taken,
    )
