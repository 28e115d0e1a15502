"""The projects that have finished by the end of a year deliver at least so much of a column, such as kilometres."""

from collections.abc import Iterator

import numpy as np

from optimizer.messages import Message, Template
from optimizer.model import Ints, Problem, RowKind, deliveries, ints
from optimizer.rules.shapes import Constraint, Limit, Tier

_SHORT = Template("target.short", "{column} is {amount:number} short of its target for {year}")
_WOULD_BE_SHORT = Template(
    "target.would_be_short", "would leave {column} {amount:number} short of its target for {year}"
)


def constraints(problem: Problem) -> Iterator[Constraint]:
    for name, column in problem.rows_of(RowKind.TARGET).items():
        wanted = list(problem.budgets[name])
        if name in problem.all_years:  # by the end of the last year
            wanted[-1] = max(problem.all_years[name], wanted[-1] or 0)
        yield _target(problem, name, column, wanted)


def delivered(problem: Problem, column: str) -> tuple[Ints, Ints]:
    """The projects that can deliver some inside the horizon, and their hundredths by month since the start."""
    amounts = ints(amount or 0 for amount in deliveries(column, problem.projects))
    members = np.flatnonzero((amounts != 0) & (problem.durations <= problem.months))
    load = np.zeros((len(members), problem.durations[members].max(initial=1)), dtype=np.int64)
    load[np.arange(len(members)), problem.durations[members] - 1] = amounts[members]
    return members, load


def _target(problem: Problem, name: str, column: str, wanted: list[int | None]) -> Limit:
    def said(template: Template, row: int, hundredths: int) -> Message:
        return template(column=column, year=problem.calendar.year_label(years[row]), amount=hundredths / 100)

    years = ints(year for year, amount in enumerate(wanted) if amount is not None)
    members, load = delivered(problem, column)
    return Limit(
        rule="target",
        name=name,
        tier=Tier.MINIMUM,
        is_plan_wide=True,
        is_floor=True,
        members=members,
        load=-load,
        first=np.ones_like(years),
        last=problem.calendar.last_month(years),
        capacity=-ints(amount for amount in wanted if amount is not None),
        excess=lambda row, hundredths: said(_SHORT, row, hundredths),
        shortage=lambda row, hundredths: said(_WOULD_BE_SHORT, row, hundredths),
    )
