"""Matching the name of a budget row to a plan, whatever its case and spacing."""

from collections.abc import Iterable
from functools import cached_property

from optimizer import Problem
from optimizer.model import AREA_PREFIX, FUND_PREFIX, MINIMUM_PREFIX, TARGET_PREFIX, TOTAL, cells_of
from portfolios.spreadsheets.cells import label_key
from portfolios.spreadsheets.schema.budgets import prefixed


def budget_row_named(problem: Problem, name: str) -> str:
    """The plan's own spelling of a row, such as `Min: Area: North`. Blank if no project would count against it."""
    return BudgetNames(problem).matched(name)


class BudgetNames:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def matched(self, name: str) -> str:
        if label := _among(name, [TOTAL, *self.problem.classes]):
            return label
        if label_key(name) == "grand total":
            return TOTAL
        prefix, rest = prefixed(name)
        if not prefix:
            return self._kept_value(name)
        subject = self.matched(rest) if prefix == MINIMUM_PREFIX else _among(rest, self._subjects[prefix])
        return prefix + subject if subject else ""

    @cached_property
    def kept_columns(self) -> list[str]:
        return list(dict.fromkeys(name for project in self.problem.projects for name in project.extra))

    @cached_property
    def _subjects(self) -> dict[str, Iterable[str]]:
        projects = self.problem.projects
        funds = (fund for project in projects for fund in (*project.fund_costs, *dict(project.funding_shares)))
        return {
            AREA_PREFIX: dict.fromkeys(project.area for project in projects),
            FUND_PREFIX: dict.fromkeys(funds),
            TARGET_PREFIX: self.kept_columns,
        }

    def _kept_value(self, name: str) -> str:
        """Such as `Ward: 12`. The header may have a colon of its own."""
        for at in (at for at, char in enumerate(name) if char == ":"):
            if header := _among(name[:at], self.kept_columns):
                value = _among(name[at + 1 :].strip(), dict.fromkeys(cells_of(header, self.problem.projects)))
                return f"{header}: {value}" if value else ""
        return ""


def _among(typed: str, names: Iterable[str]) -> str:
    alike = [name for name in names if label_key(name) == label_key(typed)]
    return typed if typed in alike else next(iter(alike), "")
