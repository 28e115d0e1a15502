"""What the rules on money share: who counts against a budget row, and which months each of its amounts covers."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, takewhile
from typing import Literal, NamedTuple

import numpy as np

from optimizer.messages import Template, Text
from optimizer.model import AREA_PREFIX, TOTAL, Ints, Problem, cells_of, ints, label_key

_IN_TOTAL = Template("budget.in_total", "in total")
_FOR_AREA = Template("budget.for_area", "for area {area}")


class Spans(NamedTuple):
    """The rows of one limit."""

    kind: Literal["yearly", "so far", "all years"]
    years: Ints
    """The last year of each."""
    amounts: Ints

    def months(self, problem: Problem) -> tuple[Ints, Ints]:
        """The first and the last of each."""
        first = problem.calendar.first_month(self.years if self.kind == "yearly" else np.zeros_like(self.years))
        return first, problem.calendar.last_month(self.years)

    def name(self, problem: Problem, row_name: str) -> str:
        return f"{row_name} {problem.calendar.span_label}" if self.kind == "all years" else row_name

    def label(self, problem: Problem, row: int) -> str:
        return problem.calendar.span_label if self.kind == "all years" else problem.calendar.year_label(self.years[row])


def spans_of(amounts: Sequence[int | None], all_years: int | None, *, carries_over: bool = False) -> Iterator[Spans]:
    """With carry-over the amounts add up, so a year without a limit lifts the later ones too."""
    last_year = len(amounts) - 1
    if carries_over:
        amounts = list(accumulate(cents or 0 for cents in takewhile(lambda cents: cents is not None, amounts)))
    years = ints(year for year, cents in enumerate(amounts) if cents is not None)
    yield Spans("so far" if carries_over else "yearly", years, ints(cents for cents in amounts if cents is not None))
    if all_years is not None:
        yield Spans("all years", ints([last_year]), ints([all_years]))


def budget_members(problem: Problem, name: str) -> Ints:
    """The projects whose costs count against the cap `name`."""
    if name == TOTAL:
        return np.arange(len(problem.projects))
    if name.startswith(AREA_PREFIX):
        area = name.removeprefix(AREA_PREFIX)
        return problem.where(lambda project: project.area == area)
    if name in problem.classes or ": " not in name:
        return problem.classes.get(name, ints([]))
    for at in (at for at in range(len(name)) if name.startswith(": ", at)):  # a header may have a colon of its own
        cells, wanted = cells_of(name[:at], problem.projects), label_key(name[at + 2 :])
        if any(cells):
            return ints(index for index, text in enumerate(cells) if label_key(text) == wanted)
    return ints([])


def with_inflation(problem: Problem, members: Ints, sign: int = 1) -> Callable[[Ints, Ints], Ints] | None:
    """`Limit.exact` for a limit on what the members spend."""
    return (lambda places, starts: sign * problem.spending(members[places], starts)) if problem.inflation else None


def purpose(name: str) -> Text:
    """A row's name, to follow "more"."""
    if name.startswith(AREA_PREFIX):
        return _FOR_AREA(area=name.removeprefix(AREA_PREFIX))
    return _IN_TOTAL() if name == TOTAL else name
