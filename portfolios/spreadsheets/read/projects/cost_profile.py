"""From the amounts of a row to its costs month by month."""

from collections.abc import Mapping, Sequence
from itertools import compress, count
from operator import itemgetter
from typing import NamedTuple

from optimizer.messages import Message, Template, Text
from optimizer.model import Calendar
from portfolios.spreadsheets.values.amounts import spread
from portfolios.spreadsheets.values.periods import HALF, MONTH, QUARTER, Period

_DISAGREEMENT = Template(
    "costs.disagreement",
    "Row {row}: the months of {period} add up to {months:money}, but its total says {total:money}. The months "
    "were used.",
)
_QUARTER = Template("costs.quarter", "Q{nth} {year}")
_HALF = Template("costs.half", "H{nth} {year}")
_PARTS_OF_A_YEAR = {QUARTER: _QUARTER, HALF: _HALF}
_LENGTH = itemgetter(1)


class Profile(NamedTuple):
    first: int | None
    """The first month with a cost."""
    costs: tuple[int, ...]
    disagreements: list[Message]
    """Between a total and its months."""


class Profiler:
    """Lays amounts out by month. Months win over their quarter, and both over their year."""

    def __init__(self, periods: Mapping[int, Period], calendar: Calendar) -> None:
        self.calendar = calendar
        self.spans = {column: (period.month_in(calendar), period.months) for column, period in periods.items()}
        self._origin = min((first for first, _ in self.spans.values()), default=1)
        self._months = max((first + length for first, length in self.spans.values()), default=1) - self._origin
        self._places = {at: first - self._origin for at, (first, length) in self.spans.items() if length == MONTH}

    def profile(self, amounts: Mapping[int, int], row: int | str) -> Profile:
        """Of the cents by column in the row with that label."""
        monthly, totals, places = [0] * self._months, {}, self._places
        for column, cents in amounts.items():
            if column in places:
                monthly[places[column]] = cents
            else:
                totals[self.spans[column]] = cents
        disagreements = []
        for first, length in sorted(totals, key=_LENGTH):
            total, place = totals[first, length], first - self._origin
            months = monthly[place : place + length]
            if not any(months):
                monthly[place : place + length] = spread(total, length)
            elif (first - 1) % length:  # it straddles the plan's own periods, so the months are not its parts
                shares = zip(spread(total, length), months, strict=True)
                monthly[place : place + length] = [share or cents for share, cents in shares]
            elif sum(months) != total:
                period = self._name(first, length)
                disagreements.append(_DISAGREEMENT(row=row, period=period, months=sum(months), total=total))
        pause, costs = trimmed(monthly)
        return Profile(self._origin + pause if costs else None, costs, disagreements)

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


def trimmed(costs: Sequence[int]) -> tuple[int, tuple[int, ...]]:
    """How many months without a cost come first, and the costs from the first to the last that is not 0."""
    paid = list(compress(count(), costs))
    return (paid[0], tuple(costs[paid[0] : paid[-1] + 1])) if paid else (0, ())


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
    pause, costs = trimmed(list(map(sum, zip(*rows.values(), strict=True))))
    # Money that only passes from one fund to another, before the work or after it, joins the nearest month.
    last = pause + max(len(costs), 1) - 1
    for row in rows.values():
        row[last:] = [sum(row[last:])]
        row[: pause + 1] = [sum(row[: pause + 1])]
    funds = {fund: tuple(row) for fund, row in rows.items() if any(row)}
    return Profile(first + pause if costs else None, costs, disagreements), funds if any(funds) else {}
