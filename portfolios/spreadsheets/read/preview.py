"""What was understood of a file, as JSON-ready data for the import page."""

import hashlib
from collections import Counter, defaultdict
from typing import Any

from optimizer import Problem
from optimizer.messages import words
from portfolios.spreadsheets.cells import column_letters, shortened, text_of
from portfolios.spreadsheets.detect.layout import Layout, choose_header, choose_sheet
from portfolios.spreadsheets.errors import SpreadsheetError
from portfolios.spreadsheets.formats import open_sheets
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read.plan import Reading
from portfolios.spreadsheets.read.review import review

_FIRST_PROJECTS = 8
_MOST_CELLS_ACROSS = 60
_MOST_CLASSES = 4
_MOST_LISTED = 500


def fingerprint(data: bytes) -> str:
    """The same for files with the same headers; blank for one that has none."""
    try:
        sheet = choose_sheet(open_sheets(data), Layout([]), ReadOptions())
        names = choose_header(sheet, ReadOptions()).names.values()
    except SpreadsheetError:
        return ""
    return hashlib.sha256("\n".join(sorted(names)).encode()).hexdigest()


def layout_data(layout: Layout) -> dict[str, Any]:
    names = layout.header.names
    shown = list(names)[:_MOST_CELLS_ACROSS]
    in_costs = layout.costs.periods if layout.costs else {}
    return {
        "sheets": layout.sheets,
        "sheet": layout.sheet,
        "header_row": layout.header.row.number or None,
        "headers": [name for at, name in names.items() if at not in in_costs],
        "columns": {field: names[at] for field, at in layout.columns.items()},
        "scores": layout.scores,
        "series": [series.name for series in layout.series],
        "periods": layout.costs.name if layout.costs else "",
        "decimal": layout.decimal,
        "raw_header": [[column_letters(at), shortened(names[at])] for at in shown],
        "raw_rows": [
            [row.number, [shortened(text_of(row.cells.get(at)), 40) for at in shown]] for row in layout.sample
        ],
    }


def plan_data(reading: Reading) -> dict[str, Any]:
    problem = reading.problem
    warnings = [*reading.warnings, *review(problem)]
    return {
        "first_year": problem.first_year,
        "years": problem.years,
        "count": len(problem.projects),
        "cost": sum(project.total_cost for project in problem.projects),
        "selected": sum(start is not None for start in problem.schedule),
        "budgets": words.listing(map(shortened, problem.budgets), most=4),
        "warnings": warnings[:_MOST_LISTED],
        "warning_count": len(warnings),
        "skipped": [[row.number, row.kind, row.text] for row in reading.skipped[:_MOST_LISTED]],
        "skipped_count": len(reading.skipped),
        "projects": [
            {
                **{
                    name: shortened(getattr(project, name), 80)
                    for name in ("number", "classification", "area", "description")
                },
                **{name: getattr(project, name) for name in ("risk", "duration", "total_cost")},
                "start": start,
            }
            for project, start in zip(problem.projects[:_FIRST_PROJECTS], problem.schedule, strict=False)
        ],
        **_totals(problem),
    }


def _totals(problem: Problem) -> dict[str, Any]:
    """Of all projects, selected or not, as a sum in the spreadsheet would be. Year 0 holds what has no date."""
    totals: dict[int, Counter[str]] = defaultdict(Counter)
    for project in problem.projects:
        if project.start is None:
            totals[0][project.classification] += project.total_cost
            continue
        year, month = divmod(project.start - 1, 12)
        for offset, first in enumerate(range(-month, len(project.costs), 12)):
            cents = sum(project.costs[max(first, 0) : first + 12])
            totals[problem.first_year + year + offset][project.classification] += cents
    classes = list(problem.classes) if 1 < len(problem.classes) <= _MOST_CLASSES else []
    years = sorted((year for year in totals if year or totals[year].total()), key=lambda year: (not year, year))
    return {
        "classes": classes,
        "totals": [[year, [*(totals[year][name] for name in classes), totals[year].total()]] for year in years],
        "class_totals": [sum(each[name] for each in totals.values()) for name in classes],
    }
