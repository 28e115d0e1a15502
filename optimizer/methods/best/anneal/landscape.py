"""The options in doubt, in the form that compiled code can read."""

from typing import NamedTuple, Self

import numpy as np

from optimizer.methods.best.beam.safe_options import Options
from optimizer.methods.best.bound.relaxation import Relaxation
from optimizer.methods.best.tables.options import Space
from optimizer.methods.best.tables.sparse import run_heads
from optimizer.model import OUT, Floats, Ints

NONE = -1
"""In place of an option."""


class Landscape(NamedTuple):
    """Options are numbered by unit and then by time. Being left out is the time `never`, which comes last."""

    never: int
    unit: Ints
    time: Ints
    value: Floats
    usage: Floats
    """By option and plan-wide row. Each row is weighted, so that its usage is about what it costs in value."""
    capacity: Floats
    prices: Floats
    """By row, for that weighted usage."""
    first_from: Ints
    last_by: Ints
    """By unit and time: its first option at or after that time, and its last at or before it."""
    first_link: Ints
    first_successor: Ints
    """By unit. Each link is listed at both of its ends, and a unit's predecessors come before its successors."""
    other: Ints
    offset: Ints
    """By link."""

    @classmethod
    def of(cls, relaxation: Relaxation, prices: Floats, options: Options) -> Self:
        """`options` are `in_order`."""
        space, links, is_wide = relaxation.space, relaxation.space.links, relaxation.space.rows.is_plan_wide
        never = space.months + 1
        time = np.where(options.start == OUT, never, options.start)
        first_from, last_by = _by_time(options.unit, time, (space.jobs, never + 1))
        cents = space.rows.plan_wide_usage(options.job, options.start)
        weights = _weights(space, prices, cents)
        ends = np.r_[2 * links.after, 2 * links.before + 1]
        order = np.argsort(ends, kind="stable")
        return cls(
            never=never,
            unit=options.unit,
            time=time,
            value=space.value[options.job, options.start] - space.value[options.job, OUT],
            usage=cents * weights,
            capacity=(relaxation.capacity[is_wide] + 0.5) * weights,  # an exact fit must survive rounding
            prices=prices[is_wide] / weights,
            first_from=first_from,
            last_by=last_by,
            first_link=np.searchsorted(ends[order], 2 * np.arange(space.jobs + 1)),
            first_successor=np.searchsorted(ends[order], 2 * np.arange(space.jobs) + 1),
            other=np.r_[links.before, links.after][order],
            offset=np.r_[links.offset, links.offset][order],
        )

    def sizes(self) -> tuple[Floats, float]:
        """By option, the most that its unit can use; and what is usual for a unit that uses anything."""
        heads = run_heads(self.unit)
        sizes = np.maximum.reduceat(np.abs(self.usage).sum(axis=1), heads)
        usual = np.median(sizes[sizes > 0]) if sizes.any() else np.abs(self.value).mean()
        return sizes.repeat(np.diff(heads, append=len(self.unit))), float(usual) or 1.0

    def contrast(self, sizes: Floats) -> float:
        """What a usual unit gains or loses at the prices, for its size. It is low where value follows cost."""
        heads, is_done = run_heads(self.unit), self.time < self.never
        profits = np.maximum.reduceat(np.where(is_done, self.value - self.usage @ self.prices, -np.inf), heads)
        known = np.isfinite(profits) & (sizes[heads] > 0)
        return float(np.median(np.abs(profits[known]) / sizes[heads][known])) if known.any() else 1.0


def in_order(options: Options) -> Options:
    return options.where(np.lexsort((options.start, options.start == OUT, options.unit)))


def _by_time(unit: Ints, time: Ints, shape: tuple[int, int]) -> tuple[Ints, Ints]:
    numbers = np.full(shape, NONE)
    numbers[unit, time] = np.arange(len(unit))
    following = np.minimum.accumulate(np.where(numbers == NONE, len(unit), numbers)[:, ::-1], axis=1)[:, ::-1]
    first_from = np.ascontiguousarray(np.where(following == len(unit), NONE, following))
    return first_from, np.maximum.accumulate(numbers, axis=1)


def _weights(space: Space, prices: Floats, cents: Ints) -> Floats:
    """By plan-wide row: its price, and a share of the usual one, since a row without a price may well come to bind."""
    rows, share = space.rows, space.parameters.unpriced_weight
    amounts = np.ones(rows.count)
    amounts[rows.is_plan_wide] += np.abs(cents).sum(axis=0) / np.maximum(np.count_nonzero(cents, axis=0), 1)
    amounts = rows.repeat([own.max() for own in rows.split(amounts)])
    costs = prices * amounts * rows.is_plan_wide
    overall = costs.sum() / max(cents.shape[1], 1) or space.unit
    usual = np.maximum(rows.repeat([own.mean() for own in rows.split(costs)]), share * overall)
    return ((costs + share * usual) / amounts)[rows.is_plan_wide]
