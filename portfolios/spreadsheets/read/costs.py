"""From the period cells of a row to its cost profile."""

from collections import defaultdict
from collections.abc import Mapping

from optimizer.messages import words
from portfolios.spreadsheets.values.amounts import spread
from portfolios.spreadsheets.values.periods import Period


class Profiler:
    """Lays amounts out by month. Months win over their quarter, and both over their year."""

    def __init__(self, periods: Mapping[int, Period], first_year: int) -> None:
        self.first_year = first_year
        self.spans = {column: (period.month_in(first_year), period.months) for column, period in periods.items()}

    def profile(self, amounts: Mapping[int, int]) -> tuple[int | None, tuple[int, ...], list[str]]:
        """The first month with a cost, the costs from there on, and where a total disagrees with its months."""
        by_length: dict[int, dict[int, int]] = defaultdict(dict)
        for column, cents in amounts.items():
            first, length = self.spans[column]
            by_length[length][first] = cents
        monthly = {month: cents for month, cents in by_length.pop(1, {}).items() if cents}
        disagreements = []
        for length in sorted(by_length):
            detailed: dict[int, int] = defaultdict(int)
            for month, cents in monthly.items():
                detailed[month - (month - 1) % length] += cents
            for first, total in by_length[length].items():
                if first not in detailed:
                    if total:
                        monthly.update(pair for pair in enumerate(spread(total, length), first) if pair[1])
                elif detailed[first] != total:
                    year = self.first_year + (first - 1) // 12
                    part = f"{'Q' if length == 3 else 'H'}{(first - 1) % 12 // length + 1} "
                    period = f"{part * (length < 12)}{year}"
                    months, stated = words.money(detailed[first]), words.money(total)
                    disagreements.append(f"the months of {period} add up to {months}, but its total says {stated}")
        if not monthly:
            return None, (), disagreements
        start = min(monthly)
        return start, tuple([monthly.get(month, 0) for month in range(start, max(monthly) + 1)]), disagreements
