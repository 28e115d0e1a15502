"""From amounts by period to costs month by month, for many projects at a time."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from optimizer.messages import Message, Template, Text
from optimizer.model import MAX_CENTS, Bools, Calendar, Ints, ints
from portfolios.spreadsheets.values.amounts import spread, spread_each
from portfolios.spreadsheets.values.periods import HALF, MONTH, QUARTER, Period

_DISAGREEMENT = Template(
    "costs.disagreement",
    "Row {row}: the months of {period} add up to {months:money}, but its total says {total:money}. The months "
    "were used.",
)
_QUARTER = Template("costs.quarter", "Q{nth} {year}")
_HALF = Template("costs.half", "H{nth} {year}")
_PARTS_OF_A_YEAR = {QUARTER: _QUARTER, HALF: _HALF}
BATCH = 500
"""So many projects at a time stay in the processor's cache."""
_FAR_TOO_MUCH = 100 * MAX_CENTS
"""Stands in for a larger sum. No project can hold either, and a year of these still fits a 64-bit integer."""


class Amounts(NamedTuple):
    """Each is some cents in a period, on a *line*: a project, or what one fund pays of it."""

    line: Ints
    period: Ints
    """Its key, which in a table with period columns is the column."""
    cents: Ints

    @classmethod
    def of(cls, entries: Sequence[tuple[int, int, int]]) -> "Amounts":
        return cls(*np.array(entries, dtype=np.int64).reshape(-1, 3).T)


class Profile(NamedTuple):
    first: int | None
    """The first month with a cost."""
    costs: tuple[int, ...]
    disagreements: Sequence[Message] = ()
    """Between a total and its months."""


class Profiler:
    """Lays amounts out by month. Months win over their quarter, and both over their year."""

    def __init__(self, periods: Mapping[int, Period], calendar: Calendar) -> None:
        self.calendar = calendar
        keys = sorted(periods, key=lambda key: periods[key].months)
        self._first = ints(periods[key].month_in(calendar) for key in keys)
        self._length = ints(periods[key].months for key in keys)
        self._origin = min(self._first.tolist(), default=1)
        self._months = max((self._first + self._length).tolist(), default=2) - self._origin
        self._place_of = np.zeros(max(keys, default=0) + 1, dtype=np.int64)
        self._place_of[keys] = range(len(keys))

    def profiles(self, amounts: Amounts, labels: Sequence[int | str]) -> list[Profile]:
        """By line. `labels` name their rows."""
        cents, is_given = self._by_period(amounts, len(labels))
        monthly, is_month = np.zeros((len(labels), self._months), dtype=np.int64), self._length == MONTH
        monthly[:, self._first[is_month] - self._origin] = cents[:, is_month]
        disagreements = defaultdict(list)
        for place in np.flatnonzero(~is_month & is_given.any(axis=0)).tolist():
            first, length, totals = self._first.item(place), self._length.item(place), cents[:, place]
            months = monthly[:, first - self._origin :][:, :length]
            straddles = bool((first - 1) % length)  # the plan's own periods, so the months are not its parts
            is_spread = is_given[:, place] & (straddles | ~months.any(axis=1))
            shares = spread_each(totals[is_spread], length)
            months[is_spread] = np.where(shares, shares, months[is_spread])
            sums = months.sum(axis=1)
            for line in np.flatnonzero(is_given[:, place] & ~is_spread & (sums != totals)).tolist():
                facts = {"period": self._name(first, length), "months": sums[line], "total": totals[line]}
                disagreements[line].append(_DISAGREEMENT(row=labels[line], **facts))
        return [
            Profile(self._origin + pause if costs else None, costs, disagreements.get(line, ()))
            for line, (pause, costs) in enumerate(_trimmed(monthly))
        ]

    def _by_period(self, amounts: Amounts, lines: int) -> tuple[Ints, Bools]:
        """By line and period: the sum of the amounts, and whether there are any."""
        shape = lines, len(self._first)
        cells, size = amounts.line * shape[1] + self._place_of[amounts.period], shape[0] * shape[1]
        cents, is_given = np.zeros(size, dtype=np.int64), np.zeros(size, dtype=bool)
        np.add.at(cents, cells, amounts.cents)
        cents[np.abs(np.bincount(cells, amounts.cents, size)) > _FAR_TOO_MUCH] = _FAR_TOO_MUCH
        is_given[cells] = True
        return cents.reshape(shape), is_given.reshape(shape)

    def _name(self, first: int, length: int) -> Text:
        year = self.calendar.year_of(first)
        label = self.calendar.year_label(year)
        if part := _PARTS_OF_A_YEAR.get(length):
            return part(nth=(first - self.calendar.first_month(year)) // length + 1, year=label)
        return label


def even_costs(cents: int, months: int) -> tuple[int, ...]:
    """One amount over a duration. Costs end with a month that has one, so too few cents save their last for the end."""
    costs = spread(cents, months)
    paid = [each for each in costs if each]
    if len(paid) in (0, months):
        return tuple(costs)
    if len(paid) == 1:
        return tuple(paid)
    return (*paid[:-1], *[0] * (months - len(paid)), paid[-1])


def _trimmed(monthly: Ints) -> Iterator[tuple[int, tuple[int, ...]]]:
    """By row: how many months without a cost come first, and the costs from the first to the last that is not 0."""
    is_paid, months = monthly != 0, np.arange(monthly.shape[1])
    pauses = is_paid.argmax(axis=1)
    ends = np.where(is_paid.any(axis=1), len(months) - is_paid[:, ::-1].argmax(axis=1), 0)
    cents = monthly[(pauses[:, None] <= months) & (months < ends[:, None])]
    # A run of equal amounts shares one object, or the months of a large plan would take a hundred megabytes more.
    heads = np.flatnonzero(np.diff(cents, prepend=0))
    costs = tuple(cents[heads].astype(object).repeat(np.diff(heads, append=len(cents))).tolist())
    bounds = pairwise([0, *(ends - pauses).cumsum().tolist()])
    return zip(pauses.tolist(), [costs[begin:end] for begin, end in bounds], strict=True)


def combined(by_fund: Mapping[str, Profile]) -> tuple[Profile, dict[str, tuple[int, ...]]]:
    """The profile of all the funds together, and each fund's costs over its months."""
    disagreements = [message for profile in by_fund.values() for message in profile.disagreements]
    paying = {fund: (each.first, each.costs) for fund, each in by_fund.items() if each.first is not None and each.costs}
    if not paying:
        return Profile(None, (), disagreements), {}
    first = min(start for start, _ in paying.values())
    end = max(start + len(costs) for start, costs in paying.values())
    rows = {
        fund: [*[0] * (start - first), *costs, *[0] * (end - start - len(costs))]
        for fund, (start, costs) in paying.items()
    }
    together = list(map(sum, zip(*rows.values(), strict=True)))
    paid = [month for month, cents in enumerate(together) if cents]
    pause, costs = (paid[0], tuple(together[paid[0] : paid[-1] + 1])) if paid else (0, ())
    # Money that only passes from one fund to another, before the work or after it, joins the nearest month.
    last = pause + max(len(costs), 1) - 1
    for row in rows.values():
        row[last:] = [sum(row[last:])]
        row[: pause + 1] = [sum(row[: pause + 1])]
    funds = {fund: tuple(row) for fund, row in rows.items() if any(row)}
    return Profile(first + pause if costs else None, costs, disagreements), funds if any(funds) else {}
