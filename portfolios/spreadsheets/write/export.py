"""Writing a plan in the standard layout, so that it reads back to the cent."""

import io
from collections import Counter
from collections.abc import Iterator, Sequence

from optimizer import Problem, Project
from portfolios.spreadsheets.cells import Value, money
from portfolios.spreadsheets.schema import budgets, settings
from portfolios.spreadsheets.schema.columns import COLUMNS, FINISH, REASON, TOTAL_COST
from portfolios.spreadsheets.schema.kept_columns import kept_name
from portfolios.spreadsheets.write.summary import add_summary
from portfolios.spreadsheets.write.tables import table_csv, workbook


def write_csv(problem: Problem, *, reasons: Sequence[str] | None = None) -> bytes:
    """The projects alone: a csv file has no room for budgets and settings."""
    return table_csv(project_rows(problem, reasons))


def write_xlsx(
    problem: Problem,
    *,
    title: str = "",
    reasons: Sequence[str] | None = None,
    baseline: Problem | None = None,
    bound: float | None = None,
    notes: Sequence[str] = (),
    reserve: float = 0,
) -> bytes:
    """The projects, their budgets and settings, and a summary that compares them with `baseline`."""
    file = io.BytesIO()
    with workbook(file) as book:
        rows = list(project_rows(problem, reasons))
        sheet = book.add_table("Projects", rows)
        last_printed = rows[0].index(REASON if reasons else TOTAL_COST)  # the months would fill a ream
        sheet.print_area(0, 0, len(rows) - 1, last_printed)
        sheet.fit_to_pages(1, 0)
        book.add_table(budgets.SHEET_NAME, budgets.budget_rows(problem))
        book.add_table(settings.SHEET_NAME, settings.setting_rows(problem))
        add_summary(
            book, problem, title=title, reasons=reasons, baseline=baseline, bound=bound, notes=notes, reserve=reserve
        )
    return file.getvalue()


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
