"""What each year can spend when unspent budget carries over."""

from optimizer import Problem, evaluate
from optimizer.analysis import budgets

EXPLANATION = "Unspent budget carries over: Available is the year's budget plus what the earlier years left."


def available(problem: Problem) -> dict[str, list[int | None]]:
    """By budget row and year; None is no limit. Empty without carry-over."""
    if not problem.carry_over:
        return {}
    spend = evaluate(problem).yearly_spend
    return {name: budgets.available(problem, row, spend[name]) for name, row in problem.budgets.items()}
