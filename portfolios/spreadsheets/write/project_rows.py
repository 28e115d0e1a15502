"""The projects in the standard layout, so that they read back to the cent."""

from collections import Counter
from collections.abc import Iterator, Sequence

from optimizer import Problem, Project
from portfolios.spreadsheets.cells import Value, money
from portfolios.spreadsheets.schema.columns import COLUMNS, FINISH, REASON, TOTAL_COST
from portfolios.spreadsheets.schema.kept_columns import kept_name


def project_rows(problem: Problem, reasons: Sequence[str] | None = None) -> Iterator[list[Value]]:
    """The header, then one row for each project."""
    projects, calendar = problem.projects, problem.calendar
    columns = [
        column
        for column in COLUMNS
        if column.exported == "always"
        or (column.exported == "if used" and any(column.cell(project, calendar) is not None for project in projects))
    ]
    kept = list(dict.fromkeys(name for project in projects for name in project.extra))
    late = {month for project in projects for month in _monthly(project) if month > problem.months}
    months = [*range(1, problem.months + 1), *sorted(late)]
    yield [
        *(column.header for column in columns),
        FINISH,
        TOTAL_COST,
        *([REASON] if reasons else []),
        *map(kept_name, kept),
        *calendar.year_labels,
        *map(calendar.iso_month, months),
    ]
    for index, project in enumerate(projects):
        monthly = _monthly(project)
        yearly: Counter[int] = Counter()
        for month, cents in monthly.items():
            yearly[calendar.year_of(month)] += cents
        yield [
            *(column.cell(project, calendar) for column in columns),
            calendar.iso_month(project.start + project.duration - 1) if project.start else None,
            money(project.total_cost),
            *([reasons[index] or None] if reasons else []),
            *(project.extra.get(name) for name in kept),
            *(money(yearly.get(each)) for each in range(problem.years)),
            *(money(monthly.get(month)) for month in months),
        ]


def _monthly(project: Project) -> dict[int, int]:
    return {month: cents for month, cents in enumerate(project.costs, project.start or 1) if cents}
