"""What was understood of a file, as JSON-ready data for the import page."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import asdict
from typing import Any

from optimizer import Problem
from optimizer.analysis import Worth
from optimizer.messages import text_to_data
from optimizer.model import Calendar
from portfolios.spreadsheets.cells import column_letters, shortened, text_of
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.table import choose_header, choose_sheets
from portfolios.spreadsheets.errors import FileFault, Question, SpreadsheetError
from portfolios.spreadsheets.formats import open_sheets
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read.plan import Reading
from portfolios.spreadsheets.read.review import review
from portfolios.spreadsheets.wording import listing

_FIRST_PROJECTS = 8
_MOST_CELLS_ACROSS = 60
_MOST_CLASSES = 4
_MOST_LISTED = 500


def fingerprint(data: bytes) -> str:
    """The same for files with the same headers; blank for one that has none."""
    try:
        sheet, *_ = choose_sheets(open_sheets(data), Layout([]), ReadOptions())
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
        "score": asdict(layout.score),
        "series": [series.name for series in layout.series],
        "periods": layout.costs.name if layout.costs and not layout.is_long else "",
        "decimal": layout.decimal,
        "raw_header": [[column_letters(at), shortened(names[at])] for at in shown],
        "raw_rows": [
            [row.number, [shortened(text_of(row.cells.get(at)), 40) for at in shown]] for row in layout.sample
        ],
    }


def choices_data(faults: Iterable[FileFault]) -> list[list[dict[str, Any]]]:
    """The answers that each of these faults offers."""
    offered = (fault.choices if isinstance(fault, Question) else () for fault in faults)
    return [
        [{"label": text_to_data(each.label), "options": each.options, "cents": each.cents} for each in choices]
        for choices in offered
    ]


def plan_data(reading: Reading) -> dict[str, Any]:
    problem = reading.problem
    worth = Worth(problem)
    warnings = [*reading.statements, *review(problem)]
    return {
        "first_year": problem.first_year,
        "years": problem.years,
        **{name: getattr(problem, name) for name in ("year_starts", "currency", "units")},
        "score_name": text_to_data(worth.listed_name),
        "count": len(problem.projects),
        "cost": reading.money_planned,
        "in_file": reading.money_in_file,
        "set_aside": [[text_to_data(reason), cents] for reason, cents in reading.set_aside],
        "selected": sum(start is not None for start in problem.schedule),
        "budgets": text_to_data(listing(map(shortened, problem.budgets), most=4)),
        "warnings": text_to_data(warnings[:_MOST_LISTED]),
        "warning_count": len(warnings),
        "skipped": [[row.row.label, text_to_data(row.taken_for), row.text] for row in reading.skipped[:_MOST_LISTED]],
        "skipped_count": len(reading.skipped),
        "projects": [
            {
                **{
                    name: shortened(getattr(project, name), 80)
                    for name in ("number", "classification", "area", "description")
                },
                **{name: getattr(project, name) for name in ("duration", "total_cost")},
                "risk": worth.listed(project),
                "start": start,
            }
            for project, start in zip(problem.projects[:_FIRST_PROJECTS], problem.schedule, strict=False)
        ],
        **_totals(problem),
    }


def _by_year(costs: tuple[int, ...], start: int, calendar: Calendar) -> Iterator[tuple[int, int]]:
    for year in range(calendar.year_of(start), calendar.year_of(start + len(costs) - 1) + 1):
        first, last = max(calendar.first_month(year), start), calendar.last_month(year)
        yield year, sum(costs[first - start : last - start + 1])


def _totals(problem: Problem) -> dict[str, Any]:
    """Of all projects, selected or not, as a sum in the spreadsheet would be."""
    calendar = problem.calendar
    by_year: dict[int, Counter[str]] = defaultdict(Counter)
    undated: Counter[str] = Counter()
    for project in problem.projects:
        if project.start is None:
            undated[project.classification] += project.total_cost
            continue
        for year, cents in _by_year(project.costs, project.start, calendar):
            by_year[year][project.classification] += cents
    totals = {calendar.year_label(year): by_year[year] for year in sorted(by_year)}
    if undated.total():
        totals[""] = undated
    classes = list(problem.classes) if 1 < len(problem.classes) <= _MOST_CLASSES else []
    return {
        "classes": classes,
        "totals": [[year, [*(each[name] for name in classes), each.total()]] for year, each in totals.items()],
        "class_totals": [undated[name] + sum(each[name] for each in by_year.values()) for name in classes],
    }
