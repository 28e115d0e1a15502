"""The projects in the standard layout, so that they read back to the cent."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import chain
from typing import NamedTuple, TypeVar

from optimizer import Problem, Project
from optimizer.messages import words
from optimizer.model import PROJECT_FIELDS, STANDARD_COLUMNS, RowKind
from portfolios.spreadsheets.cells import RECENT_CELLS, Value, fold, money
from portfolios.spreadsheets.schema.columns import COLUMNS, FINISH, REASON, TOTAL_COST, Column
from portfolios.spreadsheets.schema.kept_columns import kept_name
from portfolios.spreadsheets.write.tables import table_csv

_Cell = TypeVar("_Cell")


class _Line(NamedTuple):
    """A project, or what one fund pays of it."""

    position: int
    fund: str
    start: int
    costs: Sequence[int]


def project_rows(problem: Problem, reasons: Sequence[str] | None = None) -> Iterator[list[Value]]:
    """The header, then one row for each project, or for each of its funds."""
    lines = _lines(problem)
    periods, rows = _Periods(problem, lines), _rows_before_periods(problem, lines, reasons)
    yield [*next(rows), *periods.headers]
    for line, cells in zip(lines, rows, strict=True):
        yield [*cells, *periods.cells(line, money, None)]


def project_csv(problem: Problem, reasons: Sequence[str] | None = None) -> bytes:
    lines = _lines(problem)
    periods, shown = _Periods(problem, lines), lru_cache(RECENT_CELLS)(words.decimal_string)
    figures = chain([periods.headers], (periods.cells(line, shown, "") for line in lines))
    return table_csv(_rows_before_periods(problem, lines, reasons), figures)


def _lines(problem: Problem) -> list[_Line]:
    return [
        _Line(position, fund, project.start or 1, costs)
        for position, project in enumerate(problem.projects)
        for fund, costs in project.fund_costs.items() or [("", project.costs)]
    ]


def _rows_before_periods(
    problem: Problem, lines: list[_Line], reasons: Sequence[str] | None
) -> Iterator[Sequence[Value]]:
    projects = [problem.projects[line.position] for line in lines]
    columns = [column for column in COLUMNS if _is_exported(column, problem)]
    kept = _kept_columns(problem)
    standard = {fold(column.header) for column in columns}
    yield [
        *(column.header for column in columns),
        FINISH,
        TOTAL_COST,
        *([REASON] if reasons else []),
        *(f"{name} (kept)" if fold(name) in standard else kept_name(name) for name in kept),
    ]
    iso_month = cache(problem.calendar.iso_month)
    by_column = [
        *(_cells(column, problem, lines, projects) for column in columns),
        (iso_month(project.start + project.duration - 1) if project.start else None for project in projects),
        (money(sum(line.costs)) for line in lines),
        *([[reasons[line.position] or None for line in lines]] if reasons else []),
        *([project.extra.get(name) for project in projects] for name in kept),
    ]
    yield from zip(*by_column, strict=True)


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

    def cells(self, line: _Line, shown: Callable[[int], _Cell], blank: _Cell) -> list[_Cell]:
        cells, costs = [blank] * len(self.headers), line.costs
        for year, months in self._years_from[line.start]:
            if not (part := costs[months]):
                break
            if any(part):
                cells[year] = shown(sum(part))
        if costs and all(costs):  # then each of its months has a column
            first = self._column_of[line.start]
            cells[first : first + len(costs)] = map(shown, costs)
        else:
            for month, cents in enumerate(costs, line.start):
                if cents:
                    cells[self._column_of[month]] = shown(cents)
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
        users = problem.having(column.field) if column.field in PROJECT_FIELDS else range(len(problem.projects))
        return column.is_used(map(problem.projects.__getitem__, users), problem.calendar)
    return column.exported == "always"


def _kept_columns(problem: Problem) -> list[str]:
    """With those that the criteria and the targets read, even if they are blank throughout."""
    kept = dict.fromkeys(name for index in problem.having("extra").tolist() for name in problem.projects[index].extra)
    present = set(map(fold, [*kept, *STANDARD_COLUMNS]))
    read = dict.fromkeys(name for criterion in problem.criteria for name in criterion.headers(problem.projects))
    read |= dict.fromkeys(problem.rows_of(RowKind.TARGET).values())
    return [*kept, *(name for name in read if fold(name) not in present)]
