"""Writing a plan in the standard layout, so that it reads back to the cent."""

import io
from collections.abc import Sequence

from optimizer import Problem
from portfolios.spreadsheets.schema.columns import REASON, TOTAL_COST
from portfolios.spreadsheets.write.input_tables import input_tables
from portfolios.spreadsheets.write.project_rows import project_rows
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
        for name, table in input_tables(problem).items():
            book.add_table(name, table)
        add_summary(
            book, problem, title=title, reasons=reasons, baseline=baseline, bound=bound, notes=notes, reserve=reserve
        )
    return file.getvalue()
