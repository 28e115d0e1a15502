"""Budgets as they were written, and fitting them to a plan."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field, replace

from optimizer import Problem, ProblemError, Project
from optimizer.messages import Template, Text
from optimizer.model import TARGET_PREFIX, RowKind
from optimizer.rules import TOTAL
from portfolios.spreadsheets.cells import label_key
from portfolios.spreadsheets.errors import FileFault, SpreadsheetError, refusal
from portfolios.spreadsheets.read.budgets.budget_names import BudgetNames
from portfolios.spreadsheets.schema.budgets import (
    prefixed,
)
from portfolios.spreadsheets.values.fiscal_years import FiscalYears
from portfolios.spreadsheets.values.periods import YEAR, Period
from portfolios.spreadsheets.wording import quoted

_MISSING_YEARS = Template(
    "budgets_sheet.missing_years",
    "The plan runs from {first} to {last}, but there are no budgets for {years:list}. Give each year a column; a "
    "blank cell means no limit.",
)
_EARLY_YEARS = Template(
    "budgets_sheet.early_years", "The plan begins in {first}, so the budgets for {years:list} were ignored."
)
_MISSPELLED = Template(
    "budgets_sheet.misspelled",
    "No project is classified as {rows:list}, while {classes:list} would have no budget. Name the budget rows "
    "after the classifications, or use one row called TOTAL.",
)
_UNUSED_ROWS = Template("budgets_sheet.unused_rows", "No project counts against the budget of {rows:list}.")
_UNLIMITED_CLASSES = Template(
    "budgets_sheet.unlimited_classes", "There is no budget row for {classes:list}, so that spend has no limit."
)
_UNFUNDED_AND_UNLIMITED = Template(
    "budgets_sheet.unfunded_and_unlimited",
    "Spend that draws on no fund has no limit, since there is no budget row for {classes:list}: {projects:projects}.",
)
_SHORTER_SPAN = Template(
    "budgets_sheet.shorter_span", "The amounts under All years now hold for {span} alone. Check that they are meant to."
)
_SAME_ROW = Template("budgets_sheet.same_row", "“{name}” means the same as “{other}”; keep one")
_UNKNOWN_TARGET = Template(
    "budgets_sheet.unknown_target",
    "a target needs a column of your own with numbers in it, and the projects have none called “{column}”",
)


@dataclass(frozen=True)
class BudgetTable:
    periods: tuple[Period, ...]
    """There are none where the only column is All years."""
    rows: dict[str, list[int | None]]
    notes: tuple[Text, ...] = ()
    faults: tuple[FileFault, ...] = ()
    """Held back, so that they are reported together with those of the plan."""
    stored: bool = False
    """They come from the plan's own workbook, where a row may have outlived its projects."""
    all_years: dict[str, int] = field(default_factory=dict)
    cells: dict[str, FileFault] = field(default_factory=dict)
    """Where the name of each row stands, if they come from a file."""

    @classmethod
    def of(cls, problem: Problem) -> "BudgetTable":
        """A plan's budgets, to fit to another plan."""
        calendar = problem.calendar
        starts = (calendar.date(calendar.first_month(year)) for year in range(calendar.years))
        periods = tuple(Period.beginning(*start, months=YEAR) for start in starts)
        rows = {name: list(row) for name, row in problem.budgets.items()}
        return cls(periods, rows, stored=True, all_years=dict(problem.all_years))

    def placed(self, fiscal: FiscalYears) -> "BudgetTable":
        return replace(self, periods=tuple(map(fiscal.placed, self.periods)))

    @property
    def first_year(self) -> int | None:
        return self.periods[0].year if self.periods and self.periods[0].dated else None

    @property
    def narrow_rows(self) -> dict[str, list[int | None]]:
        """All but those of the classes and TOTAL, for which one amount a year can stand in."""
        return {name: row for name, row in self.rows.items() if ":" in name}

    def fitted(
        self, problem: Problem, years: int | None = None, *, total: int | None = None, headers: Collection[str] = ()
    ) -> tuple[Problem, list[Text]]:
        """The problem with these budgets, and warnings. They set its horizon, unless `years` does.

        `total` adds that limit on all spend in each year. `headers` are the plan's, with those of blank columns.
        """
        if self.faults:
            raise SpreadsheetError(*self.faults)
        columns, warnings = self._columns(problem, years)
        matches = BudgetNames(problem)
        matched = {name: matches.matched(name) for name in self.rows}
        names = {name: match or "".join(prefixed(name)) for name, match in matched.items()}
        unmatched = [name for name, match in matched.items() if not match]
        if faults := [*self._repeats(names), *self._unknown_targets(unmatched, headers)]:
            raise SpreadsheetError(*faults)
        budgets: dict[str, list[int | None]] = {} if total is None else {TOTAL: [total] * len(columns)}
        budgets |= {names[name]: [None if at is None else row[at] for at in columns] for name, row in self.rows.items()}
        try:
            problem = replace(
                problem,
                years=len(columns),
                budgets=budgets,
                all_years={names[name]: cents for name, cents in self.all_years.items() if name in names},
                freeze_before=min(problem.freeze_before, YEAR * len(columns) + 1),
            )
        except ProblemError as error:
            typed = {name: own for own, name in names.items()}
            faults = [self._fault(typed.get(fault.budget, ""), fault.statement) for fault in error.faults]
            raise SpreadsheetError(*faults) from error
        return problem, [*warnings, *self._mismatches(problem, unmatched)]

    def _columns(self, problem: Problem, years: int | None) -> tuple[list[int | None], list[Text]]:
        """For each year of the horizon, its place in the rows; and warnings."""
        warnings = list(self.notes)
        if not self.periods:
            return [None] * (years or problem.years), warnings
        given = {period.year_in(problem.calendar): index for index, period in enumerate(self.periods)}
        years = years or max(*given, 0) + 1
        calendar = replace(problem.calendar, years=years)
        label = calendar.year_label
        if missing := [label(year) for year in range(years) if year not in given]:
            raise refusal(_MISSING_YEARS(first=label(0), last=label(years - 1), years=missing), "budgets")
        if early := [label(year) for year in given if year < 0]:
            warnings.append(_EARLY_YEARS(first=label(0), years=early))
        if self.all_years and len(given) > years:
            warnings.append(_SHORTER_SPAN(span=calendar.span_label))
        return [given[year] for year in range(years)], warnings

    def _fault(self, name: str, cause: Text) -> FileFault:
        return replace(self.cells[name], statement=cause) if name in self.cells else FileFault(cause)

    def _repeats(self, names: dict[str, str]) -> Iterator[FileFault]:
        firsts: dict[str, str] = {}
        for typed, name in names.items():
            if (first := firsts.setdefault(name, typed)) != typed:
                yield self._fault(typed, _SAME_ROW(name=typed, other=first))

    def _unknown_targets(self, unmatched: list[str], headers: Collection[str]) -> Iterator[FileFault]:
        for name in unmatched:
            prefix, column = prefixed(name)
            if prefix == TARGET_PREFIX and name in self.cells and label_key(column) not in map(label_key, headers):
                yield self._fault(name, _UNKNOWN_TARGET(column=column))

    def _mismatches(self, problem: Problem, unmatched: list[str]) -> Iterator[Text]:
        unlimited = [name for name in problem.classes if name not in problem.budgets]
        if unlimited and not self.stored and (misspelled := [name for name in unmatched if ":" not in name]):
            raise refusal(_MISSPELLED(rows=quoted(misspelled), classes=quoted(unlimited)), "budgets")
        if unmatched:
            yield _UNUSED_ROWS(rows=quoted(unmatched))
        if not unlimited or TOTAL in problem.budgets:
            return
        if problem.rows_of(RowKind.FUND):
            free = [each for each in problem.projects if each.classification in unlimited and _has_no_fund(each)]
            if free:
                classes = quoted(dict.fromkeys(each.classification for each in free))
                yield _UNFUNDED_AND_UNLIMITED(classes=classes, projects=[each.number for each in free])
        elif problem.rows_of(RowKind.CAP):  # beside floors alone, today's spend stands in for the caps
            yield _UNLIMITED_CLASSES(classes=quoted(unlimited))


def _has_no_fund(project: Project) -> bool:
    """For some of its cost."""
    own = project.fund_costs.get("", ()) if project.fund_costs else project.costs
    return any(own) and not project.funding_shares
