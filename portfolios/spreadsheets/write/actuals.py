"""The workbook that is sent round at the end of a year, filled in as if all had gone as planned."""

import io

from optimizer import Problem
from optimizer.analysis import amounts_note
from optimizer.messages import gettext as _
from optimizer.model import MONTHS_PER_YEAR
from optimizer.rolling import STATUSES, as_planned
from portfolios.spreadsheets.cells import Value, money
from portfolios.spreadsheets.schema.actuals import HEADERS, SHEET_NAME, YEAR
from portfolios.spreadsheets.write.tables import MONEY, workbook

_TO_FILL_IN = "#FFF8DC"


def write_actuals(problem: Problem) -> bytes:
    """The work of that year comes first."""
    calendar, planned = problem.calendar, as_planned(problem)
    number, *asked = HEADERS.values()
    header: list[Value] = [number, "Description", "Area", *asked]
    header += ["Planned for the year", "Planned in all", "Planned start", "Planned finish", YEAR]
    rows: list[list[Value]] = []
    pairs = zip(problem.projects, problem.schedule, strict=True)
    for project, start in sorted(pairs, key=lambda pair: not planned[pair[0].number].has_begun):
        status, spent, *_rest = planned[project.number]
        dates = [calendar.iso_month(start + after) if start else None for after in (0, project.duration - 1)]
        answers: list[Value] = [status, money(spent or None), None, None]
        plan = [money(spent), money(project.total_cost), *dates, calendar.year_label(0)]
        rows.append([project.number, project.description, project.area, *answers, *plan])
    file, first = io.BytesIO(), header.index(asked[0])
    with workbook(file) as book:
        sheet = book.add_table(SHEET_NAME, [header, *rows])
        for column, number_format in enumerate(("@", MONEY, MONEY, "@"), first):
            style = book.style(bg_color=_TO_FILL_IN, num_format=number_format)
            for index, row in enumerate(rows, 1):
                sheet.write_blank(index, column, None, style)
                book.put(sheet, index, column, row[column], style)
        sheet.data_validation(1, first, max(len(rows), 1), first, {"validate": "list", "source": list(STATUSES)})
        book.add_table("Help", _help(problem)).set_column(1, 1, 110)
    return file.getvalue()


def _help(problem: Problem) -> list[list[Value]]:
    year, following = problem.calendar.year_label(0), problem.calendar.year_label(1)
    example = problem.calendar.iso_month(MONTHS_PER_YEAR + 6)
    units: list[list[Value]] = [[_("Amounts"), str(note)] for note in amounts_note(problem.currency, problem.units)]
    facts = {"year": year, "following": following, "example": example, "statuses": ", ".join(STATUSES)}
    return [
        [_("Topic"), _("What to write")],
        [
            _("The shaded cells"),
            _("They say that {year} went as planned. Correct those of your own projects.").format(**facts),
        ],
        [HEADERS["status"], _("At the end of {year}: {statuses}.").format(**facts)],
        [HEADERS["spent"], _("The cash spent in {year} alone. Clear it if the work has not started.").format(**facts)],
        [
            HEADERS["remaining"],
            _("Optional, in the prices of {following}. Blank is the planned total less Spent.").format(**facts),
        ],
        [
            HEADERS["finish"],
            _("Optional, such as {example}. What remains is spread evenly up to that month.").format(**facts),
        ],
        *units,
    ]
