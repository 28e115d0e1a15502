"""Sorting the period columns into series, and choosing the one that holds the costs."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise

from portfolios.spreadsheets.cells import word_set
from portfolios.spreadsheets.detect.guesses import COST_WORDS, LATER_WORDS, PAST_WORDS
from portfolios.spreadsheets.detect.headers import Header
from portfolios.spreadsheets.values.periods import MONTH, YEAR, Period

Periods = dict[int, Period]
"""By column."""

_NEUTRAL_WORDS = word_set(
    "total year yr fiscal fy month plan planned proposed adopted approved projected forecast outlook est estimated "
    "project ano mes ejercicio exercicio anualidad previsto de del do da em en in of for r us usd eur brl gbp k m s "
    "000 thousands million millions mil"
)


@dataclass(frozen=True)
class Series:
    """Columns that give one quantity period by period."""

    name: str
    periods: Periods
    is_cost: bool
    """Whether the headers say so, or say nothing else."""

    @property
    def dated(self) -> bool:
        return next(iter(self.periods.values())).dated

    @property
    def yearly(self) -> Periods:
        return {column: period for column, period in self.periods.items() if period.months == YEAR}

    def first_year(self, year_starts: int) -> int:
        return min(period.first_year(year_starts) for period in self.periods.values())

    def last(self) -> Period:
        """Of the yearly columns or, with none, of the monthly ones."""
        return max((self.yearly or self.periods).values(), key=lambda period: period.first)

    def overlaps(self, other: "Series") -> bool:
        years = {period.year for period in self.periods.values()}
        return self.dated != other.dated or any(period.year in years for period in other.periods.values())


def find_series(header: Header, taken: set[int]) -> list[Series]:
    """Every series in the header, apart from the `taken` columns."""
    found: list[tuple[Periods, bool]] = []
    for periods in sorted(_alike(header, taken), key=len, reverse=True):
        is_cost = _is_cost(next(iter(periods.values())).label)
        costs = [other for other, other_is_cost in found if other_is_cost]
        # `Budget 2027` and `Plan 2028` are one series, and so are months and their yearly totals.
        if is_cost and (partners := [other for other in costs if _complement(other, periods)]):
            partners[0].update(periods)
        elif len(periods) > 1 or (is_cost and _stands_alone(header, periods, costs)):
            found.append((periods, is_cost))
    found.sort(key=lambda series: min(series[0]))
    return [Series(_name(header, periods), dict(sorted(periods.items())), is_cost) for periods, is_cost in found]


def plain_choice(series: list[Series]) -> Series | None:
    """The series of costs, unless another one covers the same years and the user has to say."""
    costs = [each for each in series if each.is_cost]
    if len(costs) == 1 and not any(each.overlaps(costs[0]) for each in series if each is not costs[0]):
        return costs[0]
    return None


def _alike(header: Header, taken: set[int]) -> list[Periods]:
    """Grouped by their other words and their length. A period that comes again begins another group."""
    groups: dict[tuple[str, bool, int, int], Periods] = defaultdict(dict)
    seen: Counter[Period] = Counter()
    for column, period in _anchored(header.periods).items():
        if column not in taken and not (header.is_export and period.label):
            seen[period] += 1
            groups[period.label, period.dated, period.months, seen[period]][column] = period
    return [_as_years(group) or group for group in groups.values()]


def _anchored(periods: Periods) -> Periods:
    """`Month 1` beside `2027` and `2028` is January 2027. If it is not, the totals will disagree and say so."""
    costs = [period for period in periods.values() if _is_cost(period.label)]
    if {(period.dated, period.months) for period in costs} != {(False, MONTH), (True, YEAR)}:
        return periods
    first = min(period.first for period in costs if period.dated)
    return {
        at: each if each.dated else replace(each, first=first + each.first, dated=True) for at, each in periods.items()
    }


def _as_years(periods: Periods) -> Periods | None:
    """Dates a year apart, such as each 31 December, stand for their years."""
    steps = {after.first - before.first for before, after in pairwise(periods.values())}
    if steps != {YEAR} or not all(period.dated and period.months < YEAR for period in periods.values()):
        return None
    return {
        column: Period.beginning(period.year, months=YEAR, label=period.label) for column, period in periods.items()
    }


def _is_cost(label: str) -> bool:
    words = set(label.split())
    return words.isdisjoint(PAST_WORDS | LATER_WORDS) and (words <= _NEUTRAL_WORDS or bool(words & COST_WORDS))


def _stands_alone(header: Header, periods: Periods, costs: list[Periods]) -> bool:
    """Whether one column is a series: not beside a longer one, and not a word such as `Set` or `Out`."""
    return all(len(other) == 1 for other in costs) and not header.names[min(periods)].isalpha()


def _complement(one: Periods, other: Periods) -> bool:
    spans = {(period.first, period.months) for period in one.values()}
    same_calendar = len({period.dated for period in (*one.values(), *other.values())}) == 1
    return same_calendar and spans.isdisjoint((period.first, period.months) for period in other.values())


def _name(header: Header, periods: Periods) -> str:
    """Months and years each have their own range."""
    by_length = defaultdict(list)
    for column, period in sorted(periods.items(), key=lambda pair: (pair[1].months, pair[1].first)):
        by_length[period.months].append(header.names[column])
    return ", ".join(names[0] if len(names) == 1 else f"{names[0]} to {names[-1]}" for names in by_length.values())
