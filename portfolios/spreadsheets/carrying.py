"""What each year can spend when unspent budget carries over."""

from optimizer import Problem, evaluate
from optimizer.rules import budget

EXPLANATION = "Unspent budget carries over: Available is the year's budget plus what the earlier years left."


def available(problem: Problem) -> dict[str, list[int | None]]:
    """By budget row and year; None is no limit. Empty without carry-over."""
    if not problem.carry_over:
        return {}
    spend = evaluate(problem).yearly_spend
    found = {}
    for name, limit in zip(problem.budgets, budget.constraints(problem), strict=True):
        left: list[int | None] = [int(cents) - sum(spend[name][:year]) for year, cents in enumerate(limit.capacity)]
        found[name] = left + [None] * (problem.years - len(left))
    return found
