"""Budget years that do not begin in January."""

from dataclasses import dataclass, replace

from portfolios.spreadsheets.values.periods import MONTH, YEAR, Period


@dataclass(frozen=True, slots=True)
class FiscalYears:
    starts: int = 1
    named_by_start: bool = False
    """Otherwise `FY2028` and a bare `2028` end in 2028. `2027/28` always begins in 2027."""

    def placed(self, period: Period) -> Period:
        """Where a period lies that was read as if years began in January. Plain months and dates stay."""
        is_placed = period.months == YEAR and period.begins.month != 1
        if self.starts == 1 or not period.dated or is_placed or (period.months == MONTH and not period.is_fiscal):
            return period
        year = period.year if period.names_both_years or self.named_by_start else period.year - 1
        month = period.begins.month
        into_year = (month - self.starts) % YEAR if period.months == MONTH else month - 1
        return replace(period, first=Period.beginning(year, self.starts, months=YEAR).first + into_year)
