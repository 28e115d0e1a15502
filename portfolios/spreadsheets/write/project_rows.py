"""The projects in the standard layout, so that they read back to the cent."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from optimizer import Problem, Project
from optimizer.model import STANDARD_COLUMNS, RowKind
from portfolios.spreadsheets.cells import Value, fold, money
from portfolios.spreadsheets.schema.columns import COLUMNS, FINISH, REASON, TOTAL_COST, Column
from portfolios.spreadsheets.schema.kept_columns import kept_name


class _Line(NamedTuple):
    """A project, or what one fund pays of it."""

    position: int
    fund: str
    start: int
    costs: Sequence[int]


def project_rows(problem: Problem, reasons: Sequence[str] | None = None) -> Iterator[list[Value]]:
    """The header, then one row for each project, or for each of its funds."""
    calendar = problem.calendar
    lines = [
        _Line(position, fund, project.start or 1, costs)
        for position, project in enumerate(problem.projects)
        for fund, costs in project.fund_costs.items() or [("", project.costs)]
    ]
    projects = [problem.projects[line.position] for line in lines]
    columns = [column for column in COLUMNS if _is_exported(column, problem)]
    kept, periods = _kept_columns(problem), _Periods(problem, lines)
    standard = {fold(column.header) for column in columns}
    yield [
        *(column.header for column in columns),
        FINISH,
        TOTAL_COST,
        *([REASON] if reasons else []),
        *(f"{name} (kept)" if fold(name) in standard else kept_name(name) for name in kept),
        *periods.headers,
    ]
    iso_month = cache(calendar.iso_month)
    by_column = [
        *(_cells(column, problem, lines, projects) for column in columns),
        (iso_month(project.start + project.duration - 1) if project.start else None for project in projects),
        (money(sum(line.costs)) for line in lines),
        *([[reasons[line.position] or None for line in lines]] if reasons else []),
        *([project.extra.get(name) for project in projects] for name in kept),
    ]
    for line, cells in zip(lines, zip(*by_column, strict=True), strict=True):
        yield [*cells, *periods.cells(line.start, line.costs)]


def _cells(column: Column, problem: Problem, lines: list[_Line], projects: list[Project]) -> Iterator[Value]:
    if column.field == "fund":
        return (line.fund or None for line in lines)
    cells = column.cells(projects, problem.calendar)
    if column.field == "selected" and (replaced := _replaced(problem)):
        return ("no" if line.position in replaced else cell for line, cell in zip(lines, cells, strict=True))
    return cells


def _replaced(problem: Problem) -> set[int]:
    """Mandatory work counts as selected, unless it is done in another way."""
    projects = problem.projects
    return {
        main
        for main, *others in problem.families
        if not projects[main].selected and any(projects[other].selected for other in others)
    }


class _Periods:
    """The columns of the horizon's years and months, and of each later month in which anything is paid."""

    def __init__(self, problem: Problem, lines: list[_Line]) -> None:
        self.calendar, last = problem.calendar, problem.months
        spilling = (line for line in lines if line.start + len(line.costs) > last + 1)
        paid = {month for line in spilling for month, cents in enumerate(line.costs, line.start) if cents}
        months = [*range(1, last + 1), *sorted(month for month in paid if month > last)]
        self.headers = [*self.calendar.year_labels, *map(self.calendar.iso_month, months)]
        self._column_of = {month: column for column, month in enumerate(months, problem.years)}
        self._years_from = {start: self._years(start) for start in {line.start for line in lines}}

    def cells(self, start: int, costs: Sequence[int]) -> list[Value]:
        cells: list[Value] = [None] * len(self.headers)
        for year, months in self._years_from[start]:
            if any(part := costs[months]):
                cells[year] = money(sum(part))
        for month, cents in enumerate(costs, start):
            if cents:
                cells[self._column_of[month]] = money(cents)
        return cells

    def _years(self, start: int) -> list[tuple[int, slice]]:
        """Each year from then on, with its part of the costs that begin at `start`."""
        calendar = self.calendar
        return [
            (year, slice(max(calendar.first_month(year) - start, 0), calendar.last_month(year) - start + 1))
            for year in range(calendar.year_of(start), calendar.years)
        ]


def _is_exported(column: Column, problem: Problem) -> bool:
    if column.field == "requested_start":
        return problem.uses_requested_starts
    if column.exported == "if used":
        return column.is_used(problem.projects, problem.calendar)
    return column.exported == "always"


def _kept_columns(problem: Problem) -> list[str]:
    """With those that the criteria and the targets read, even if they are blank throughout."""
    kept = dict.fromkeys(name for project in problem.projects for name in project.extra)
    present = set(map(fold, [*kept, *STANDARD_COLUMNS]))
    read = dict.fromkeys(name for criterion in problem.criteria for name in criterion.headers(problem.projects))
    read |= dict.fromkeys(problem.rows_of(RowKind.TARGET).values())
    return [*kept, *(name for name in read if fold(name) not in present)]
