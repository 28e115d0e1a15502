"""The projects in the standard layout, so that they read back to the cent."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain
from typing import NamedTuple, Self

from optimizer import Problem, Project
from optimizer.messages import words
from optimizer.model import PROJECT_FIELDS, STANDARD_COLUMNS, Calendar, RowKind, ints
from portfolios.spreadsheets.cells import Value, fold, money
from portfolios.spreadsheets.schema.columns import COLUMNS, FINISH, REASON, TOTAL_COST, Column
from portfolios.spreadsheets.schema.kept_columns import kept_name
from portfolios.spreadsheets.write.period_columns import PeriodColumns
from portfolios.spreadsheets.write.tables import table_csv


class _Lines(NamedTuple):
    """The rows of an export, as columns. Each row is a project, or what one fund pays of it."""

    positions: Sequence[int]
    projects: Sequence[Project]
    funds: Sequence[str]
    costs: Sequence[Sequence[int]]

    @classmethod
    def of(cls, problem: Problem) -> Self:
        funding = [project.fund_costs or {"": project.costs} for project in problem.projects]
        positions = [position for position, funds in enumerate(funding) for _ in funds]
        costs = [costs for funds in funding for costs in funds.values()]
        return cls(positions, [problem.projects[at] for at in positions], list(chain.from_iterable(funding)), costs)

    def periods(self, calendar: Calendar) -> PeriodColumns:
        return PeriodColumns(calendar, ints([project.start or 1 for project in self.projects]), self.costs)


def project_rows(problem: Problem, reasons: Sequence[str] | None = None) -> Iterator[list[Value]]:
    """The header, then one row for each project, or for each of its funds."""
    lines = _Lines.of(problem)
    periods, rows = lines.periods(problem.calendar), _rows_before_periods(problem, lines, reasons)
    yield [*next(rows), *periods.headers]
    for cells, figures in zip(rows, periods.cells(money, None), strict=True):
        yield [*cells, *figures]


def project_csv(problem: Problem, reasons: Sequence[str] | None = None) -> bytes:
    lines = _Lines.of(problem)
    periods, rows = lines.periods(problem.calendar), _rows_before_periods(problem, lines, reasons)
    return table_csv(rows, chain([periods.headers], periods.cells(words.decimal_string, "")))


def _rows_before_periods(problem: Problem, lines: _Lines, reasons: Sequence[str] | None) -> Iterator[Sequence[Value]]:
    columns = [column for column in COLUMNS if _is_exported(column, problem)]
    kept = _kept_columns(problem)
    standard = {fold(column.header) for column in columns}
    header = [
        *(column.header for column in columns),
        FINISH,
        TOTAL_COST,
        *([REASON] if reasons else []),
        *(f"{name} (kept)" if fold(name) in standard else kept_name(name) for name in kept),
    ]
    iso_month, projects = cache(problem.calendar.iso_month), lines.projects
    by_column = [
        *(_cells(column, problem, lines) for column in columns),
        (iso_month(project.start + project.duration - 1) if project.start else None for project in projects),
        map(money, map(sum, lines.costs)),
        *([[reasons[position] or None for position in lines.positions]] if reasons else []),
        *([project.extra.get(name) for project in projects] for name in kept),
    ]
    return chain([header], zip(*by_column, strict=True))


def _cells(column: Column, problem: Problem, lines: _Lines) -> Iterator[Value]:
    if column.field == "fund":
        return (fund or None for fund in lines.funds)
    cells = column.cells(lines.projects, problem.calendar)
    if column.field == "selected" and (replaced := _replaced(problem)):
        return ("no" if at in replaced else cell for at, cell in zip(lines.positions, cells, strict=True))
    return cells


def _replaced(problem: Problem) -> set[int]:
    """Mandatory work counts as selected, unless it is done in another way."""
    projects = problem.projects
    return {
        main
        for main, *others in problem.families
        if not projects[main].selected and any(projects[other].selected for other in others)
    }


def _is_exported(column: Column, problem: Problem) -> bool:
    if column.field == "requested_start":
        return problem.uses_requested_starts
    if column.field == "fund":
        return any(fund for at in problem.having("fund_costs") for fund in problem.projects[at].fund_costs)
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
