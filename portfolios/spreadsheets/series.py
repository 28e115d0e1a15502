"""Sorting the period columns into series, and choosing the one that holds the costs."""

from collections import defaultdict
from dataclasses import dataclass

from portfolios.spreadsheets.cells import word_set
from portfolios.spreadsheets.headers import Header
from portfolios.spreadsheets.mapping import COST_WORDS, PAST_WORDS
from portfolios.spreadsheets.periods import Period

_NEUTRAL_WORDS = word_set(
    "total year yr fiscal fy month plan planned proposed adopted approved projected forecast est estimated project "
    "ano mes ejercicio exercicio anualidad previsto de del do da em en in of for r us usd eur brl gbp k m s 000 "
    "thousands mil"
)


@dataclass(frozen=True)
class Series:
    """Columns that give one quantity period by period."""

    name: str
    periods: dict[int, Period]
    is_cost: bool
    """Whether the headers say so, or say nothing else."""

    @property
    def dated(self) -> bool:
        return next(iter(self.periods.values())).dated

    @property
    def yearly(self) -> dict[int, Period]:
        return {column: period for column, period in self.periods.items() if period.months == 12}

    def first_year(self) -> int:
        return min(period.year for period in self.periods.values())

    def last_year(self) -> int:
        """Of the yearly columns or, with none, of the monthly ones."""
        return max(period.year for period in (self.yearly or self.periods).values())


def find_series(header: Header, taken: set[int]) -> list[Series]:
    """Every series in the header. More than one is a question for the user."""
    groups: dict[tuple[str, bool, int, int], dict[int, Period]] = defaultdict(dict)
    seen: dict[Period, int] = defaultdict(int)
    for column, period in header.periods.items():
        if column not in taken and not (header.is_export and period.label):
            seen[period] += 1
            groups[period.label, period.dated, period.months, seen[period]][column] = period

    found: list[tuple[dict[int, Period], bool]] = []
    for (label, dated, _, repeat), periods in sorted(groups.items(), key=lambda group: -len(group[1])):
        words = set(label.split())
        is_cost = not words & PAST_WORDS and (words <= _NEUTRAL_WORDS or bool(words & COST_WORDS))
        # `Budget 2027` and `Plan 2028` are one series, and so are months and their yearly totals.
        partners = (other for other, costs in found if costs and is_cost and _complement(other, periods))
        if (partner := next(partners, None)) is not None:
            partner.update(periods)
        elif len(periods) > 1 or (
            is_cost
            and (repeat > 1 or not any(costs for _, costs in found))
            and (dated or label or not _is_name(header, periods))
        ):
            found.append((dict(periods), is_cost))
    found.sort(key=lambda series: min(series[0]))
    return [Series(_name(header, periods), dict(sorted(periods.items())), is_cost) for periods, is_cost in found]


def _is_name(header: Header, periods: dict[int, Period]) -> bool:
    """A lone `Set` or `Out` is a word, not a month."""
    return all(header.names[column].isalpha() for column in periods)


def _complement(one: dict[int, Period], other: dict[int, Period]) -> bool:
    spans = {(period.first, period.months) for period in one.values()}
    same_calendar = len({period.dated for period in (*one.values(), *other.values())}) == 1
    return same_calendar and spans.isdisjoint((period.first, period.months) for period in other.values())


def _name(header: Header, periods: dict[int, Period]) -> str:
    first, last = header.names[min(periods)], header.names[max(periods)]
    return first if first == last else f"{first} to {last}"
