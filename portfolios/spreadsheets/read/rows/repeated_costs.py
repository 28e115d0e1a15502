"""Noticing that each row of a project gives its whole cost again, so that adding them would multiply it."""

from optimizer.messages import Template
from portfolios.spreadsheets.cells import Row, shortened
from portfolios.spreadsheets.detect.guesses import candidates, likely
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.detect.totals import row_cents, sum_of
from portfolios.spreadsheets.errors import Choice, Question
from portfolios.spreadsheets.options import ReadOptions

_WHICH = Template(
    "repeated_costs.which",
    "“{header}” is the same in all the rows of a project, so it may be its whole cost. Which column adds up?",
)
_ADDED = Template(
    "repeated_costs.added",
    "“{header}” is the same in all the rows of most projects, and was added up. If it is their whole cost, that "
    "counts it several times: choose another column.",
)

_NEARLY_ALL = 0.8


def repeated_cost_question(layout: Layout, projects: list[list[Row]], options: ReadOptions) -> Question | None:
    """Where no other column could be meant, or this one was chosen, there is only a warning."""
    several = [rows for rows in projects if len(rows) > 1 and row_cents(layout, rows[0])]
    if not layout.adds_repeats or "cost" not in layout.columns or not several:
        return None
    if sum(len({row_cents(layout, row) for row in rows}) == 1 for rows in several) < _NEARLY_ALL * len(several):
        return None
    names, at = layout.header.names, layout.columns["cost"]
    rows = [row for group in projects for row in group]
    cost, *kept = candidates({each: names[each] for each in (at, *layout.kept) if each in names}, rows)
    if options.columns.get("cost") or not (others := likely("cost", kept)):
        layout.notes.append(_ADDED(header=shortened(cost.name)))
        return None
    choices = (
        Choice(shortened(each.name), {"columns": {"cost": each.name}}, sum_of([each], rows)) for each in (*others, cost)
    )
    return Question(_WHICH(header=shortened(cost.name)), option="cost", choices=tuple(choices))
