"""Spend stays within the budget of each class, area or other group of projects, and of the whole plan."""

from collections.abc import Iterator

from optimizer.messages import Message, Template
from optimizer.model import Ints, Problem, RowKind
from optimizer.rules.budget_spans import Spans, budget_members, purpose, spans_of, with_inflation
from optimizer.rules.shapes import Constraint, Limit, Tier

_OVER = Template("budget.over", "{budget} {year} is {amount:money} over budget")
_OVER_SO_FAR = Template("budget.over_so_far", "{budget} up to {year} is {amount:money} over budget")
_SHORT = Template("budget.short", "needs {amount:money} more {budget} in {year}")
_SHORT_SO_FAR = Template("budget.short_so_far", "needs {amount:money} more {budget} by {year}")


def constraints(problem: Problem) -> Iterator[Constraint]:
    for name in problem.rows_of(RowKind.CAP):
        members = budget_members(problem, name)
        for spans in spans_of(problem.budgets[name], problem.all_years.get(name), carries_over=problem.carry_over):
            yield _budget(problem, name, members, spans)


def _budget(problem: Problem, name: str, members: Ints, spans: Spans) -> Limit:
    over, short = (_OVER_SO_FAR, _SHORT_SO_FAR) if spans.kind == "so far" else (_OVER, _SHORT)

    def excess(row: int, cents: int) -> Message:
        return over(budget=name, year=spans.label(problem, row), amount=problem.amount(cents))

    def shortage(row: int, cents: int) -> Message:
        return short(budget=purpose(name), year=spans.label(problem, row), amount=problem.amount(cents))

    first, last = spans.months(problem)
    return Limit(
        rule="budget",
        name=spans.name(problem, name),
        is_money=True,
        tier=Tier.BUDGET,
        is_plan_wide=True,
        budgets=() if spans.kind == "all years" else (name,),
        members=members,
        load=problem.cost_table[members],
        exact=with_inflation(problem, members),
        first=first,
        last=last,
        capacity=spans.amounts,
        excess=excess,
        shortage=shortage,
    )
