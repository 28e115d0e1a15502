"""At least so much is spent on a group of projects. What cannot be met is missed by as little as possible."""

from collections.abc import Iterator

from optimizer.messages import Message, Template
from optimizer.model import Ints, Problem, RowKind
from optimizer.rules.budget_spans import Spans, budget_members, spans_of, with_inflation
from optimizer.rules.shapes import Constraint, Limit, Tier

_UNDER = Template("minimum.under", "{budget} {year} is {amount:money} under its minimum")
_WOULD_BE_UNDER = Template("minimum.would_be_under", "would leave {budget} {year} {amount:money} under its minimum")


def constraints(problem: Problem) -> Iterator[Constraint]:
    for name, subject in problem.rows_of(RowKind.MINIMUM).items():
        members = budget_members(problem, subject)
        for spans in spans_of(problem.budgets[name], problem.all_years.get(name)):
            yield _minimum(problem, name, subject, members, spans)


def _minimum(problem: Problem, name: str, subject: str, members: Ints, spans: Spans) -> Limit:
    def said(template: Template, row: int, cents: int) -> Message:
        return template(budget=subject, year=spans.label(problem, row), amount=problem.amount(cents))

    first, last = spans.months(problem)
    return Limit(
        rule="minimum",
        name=spans.name(problem, name),
        is_money=True,
        tier=Tier.MINIMUM,
        is_plan_wide=True,
        is_floor=True,
        members=members,
        load=-problem.cost_table[members],
        exact=with_inflation(problem, members, sign=-1),
        first=first,
        last=last,
        capacity=-spans.amounts,
        excess=lambda row, cents: said(_UNDER, row, cents),
        shortage=lambda row, cents: said(_WOULD_BE_UNDER, row, cents),
    )
