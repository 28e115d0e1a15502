"""Writing a plan in the standard layout, so that it reads back to the cent."""

import io
from collections.abc import Mapping, Sequence

from optimizer import Problem
from optimizer.analysis import grouping
from optimizer.messages import Text
from portfolios.spreadsheets.schema.columns import REASON, TOTAL_COST
from portfolios.spreadsheets.write.input_tables import input_tables
from portfolios.spreadsheets.write.printed.changes import add_changes_sheet
from portfolios.spreadsheets.write.printed.council_sheets import add_council_sheets
from portfolios.spreadsheets.write.printed.funding import add_funding_sheet
from portfolios.spreadsheets.write.printed.summary import Summary
from portfolios.spreadsheets.write.project_rows import project_csv, project_rows
from portfolios.spreadsheets.write.tables import workbook


def write_csv(problem: Problem, *, reasons: Sequence[str] | None = None) -> bytes:
    """The projects alone: a csv file has no room for budgets and settings."""
    return project_csv(problem, reasons)


def write_xlsx(
    problem: Problem,
    *,
    title: str = "",
    reasons: Sequence[str] | None = None,
    baseline: Problem | None = None,
    bound: float | None = None,
    notes: Sequence[str] = (),
    reserve: float = 0,
    concerns: Sequence[Text] = (),
    assumptions: Sequence[Text] | None = None,
    baselines: Mapping[str, float] | None = None,
    method: str = "best",
    is_calm: bool = False,
    group_by: str | None = None,
    prices: Sequence[Text] = (),
) -> bytes:
    """The sheets that read back as the plan, and then a summary against `baseline` and the table to adopt.

    `problem` has the full budgets, of which `reserve` percent was not to be planned. `assumptions` are those of the
    `bound`, where the problem alone does not tell them, as after a cut. `baselines`, `method` and `is_calm` are as
    `Worth.verdict` takes them. `prices` say what minimums and targets cost.
    """
    summary = Summary(
        problem=problem,
        title=title or "Portfolio",
        reasons=reasons,
        source=baseline,
        bound=bound,
        notes=notes,
        reserve=reserve,
        concerns=concerns,
        assumptions=assumptions,
        baselines=baselines,
        method=method,
        is_calm=is_calm,
        group_by=grouping(problem, group_by),
        prices=prices,
    )
    file = io.BytesIO()
    with workbook(file) as book:
        rows = list(project_rows(problem, reasons))
        sheet = book.add_table("Projects", rows)
        last_printed = rows[0].index(REASON if reasons else TOTAL_COST)  # the months would fill a ream
        sheet.print_area(0, 0, len(rows) - 1, last_printed)
        sheet.fit_to_pages(1, 0)
        for name, table in input_tables(problem).items():
            book.add_table(name, table)
        page = summary.blank_page(book)
        add_council_sheets(book, problem, title=summary.title, by=summary.group_by, reasons=reasons)
        if summary.sources:
            add_funding_sheet(book, summary.judged, summary.sources)
        if summary.account.changes:
            add_changes_sheet(book, summary.account)
        summary.write(page)  # last, since it adds the sheet of its charts' figures
    return file.getvalue()
