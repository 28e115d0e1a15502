"""Writing a plan in the standard layout, so that it reads back to the cent."""

import io
from collections.abc import Iterator, Sequence

from optimizer import Problem, Project
from optimizer.messages import words
from portfolios.spreadsheets.detect.headers import kept_name
from portfolios.spreadsheets.read import settings
from portfolios.spreadsheets.read.budgets import budget_rows
from portfolios.spreadsheets.schema.columns import COLUMNS, COMPUTED
from portfolios.spreadsheets.write.summary import add_summary
from portfolios.spreadsheets.write.tables import Value, money, table_csv, workbook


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
) -> bytes:
    """The projects, their budgets and settings, and a summary that compares them with `baseline`."""
    file = io.BytesIO()
    with workbook(file) as book:
        rows = list(project_rows(problem, reasons))
        sheet = book.add_table("Projects", rows)
        sheet.print_area(0, 0, len(rows) - 1, rows[0].index(COMPUTED[1]) + bool(reasons))  # months would fill a ream
        sheet.fit_to_pages(1, 0)
        book.add_table("Budgets", budget_rows(problem))
        book.add_table(settings.SHEET_NAME, settings.setting_rows(problem))
        add_summary(book, problem, title=title, reasons=reasons, baseline=baseline, bound=bound, notes=notes)
    return file.getvalue()


def project_rows(problem: Problem, reasons: Sequence[str] | None = None) -> Iterator[list[Value]]:
    """The header, then one row for each project."""
    projects, year = problem.projects, problem.first_year
    columns = [
        column
        for column in COLUMNS
        if column.exported == "always"
        or (column.exported == "if used" and any(column.cell(project, year) is not None for project in projects))
    ]
    kept = list(dict.fromkeys(name for project in projects for name in project.extra))
    late = {month for project in projects for month in _monthly(project) if month > problem.months}
    months = [*range(1, problem.months + 1), *sorted(late)]
    yield [
        *(column.header for column in columns),
        *(COMPUTED if reasons else COMPUTED[:-1]),
        *map(kept_name, kept),
        *(str(year + index) for index in range(problem.years)),
        *(words.iso_month(year, month) for month in months),
    ]
    for index, project in enumerate(projects):
        monthly = _monthly(project)
        yearly: dict[int, int] = {}
        for month, cents in monthly.items():
            yearly[(month - 1) // 12] = yearly.get((month - 1) // 12, 0) + cents
        yield [
            *(column.cell(project, year) for column in columns),
            words.iso_month(year, project.start + project.duration - 1) if project.start else None,
            money(project.total_cost),
            *([reasons[index] or None] if reasons else []),
            *(project.extra.get(name) for name in kept),
            *(money(yearly.get(each)) for each in range(problem.years)),
            *(money(monthly.get(month)) for month in months),
        ]


def _monthly(project: Project) -> dict[int, int]:
    return {month: cents for month, cents in enumerate(project.costs, project.start or 1) if cents}
