"""The table that a council adopts, as lines of a page and as rows of a file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from django.utils.translation import gettext as _

from optimizer import Project
from optimizer.analysis import Amounts, CouncilTable, UnfundedRow, amounts_note
from optimizer.messages import Text
from optimizer.model import column_title
from portfolios.reports.display import formats
from portfolios.reports.display.measures import Measures
from portfolios.reports.results.funds import FundsTable
from portfolios.reports.results.reasons import Reasons

DECIMALS_MATTER_BELOW = 100 * 100


class Line(NamedTuple):
    name: Text
    projects: int
    cells: list[str]


class Section(NamedTuple):
    """A group's projects, or those of them that are on one page."""

    subtotal: Line
    rows: list[tuple[Project, list[str], str]]
    """With their cells, and what each fund pays."""
    is_continued: bool
    is_complete: bool


@dataclass(frozen=True)
class CouncilPage:
    """Its figures are bare, and in the plan's own units, as in a budget book."""

    table: CouncilTable
    measures: Measures
    why: Reasons

    @property
    def notes(self) -> Sequence[Text]:
        problem = self.measures.problem
        return amounts_note(problem.currency, problem.units)

    @property
    def is_rounded(self) -> bool:
        every = (row.amounts for group in self.table.groups for row in group.rows)
        return not self._decimals and any(cents % 100 for amounts in every for cents in amounts.yearly)

    @cached_property
    def headings(self) -> list[str]:
        return [*self.table.years, *[_("In the horizon"), _("Later")] * self._has_later, _("Total")]

    @cached_property
    def funded_count(self) -> int:
        return sum(len(group.rows) for group in self.table.groups)

    @cached_property
    def subtotals(self) -> list[Line]:
        return [Line(group.name, len(group.rows), self._cells(group.subtotal)) for group in self.table.groups]

    @property
    def total(self) -> Line:
        return Line(_("Total"), self.funded_count, self._cells(self.table.total))

    def against_budget(self) -> list[Line]:
        budget, spend, later = self.table.budget, self.table.total.yearly, ["", ""] * self._has_later
        left = [None if cents is None else cents - spent for cents, spent in zip(budget, spend, strict=True)]
        whole = self.table.total_budget
        lines = (
            (_("Budget"), budget, whole),
            (_("Budget less spend"), left, None if whole is None else whole - sum(spend)),
        )
        return [
            Line(name, 0, [*map(self._figure, row), self._figure(total), *later])
            for name, row, total in lines
            if {*budget, whole} != {None}
        ]

    @property
    def funds(self) -> FundsTable | None:
        return FundsTable(self.table.funding, self._figure) if self.table.funding else None

    def sections(self, places: range) -> Iterator[Section]:
        """Of the funded projects at these `places` in the table."""
        first = 0
        for group, subtotal in zip(self.table.groups, self.subtotals, strict=True):
            shown = group.rows[max(0, places.start - first) : max(0, places.stop - first)]
            rows = [
                (row.project, [row.start.label, *self._cells(row.amounts)], self._payers(row.project)) for row in shown
            ]
            if rows:
                yield Section(subtotal, rows, first < places.start, first + len(group.rows) <= places.stop)
            first += len(group.rows)

    def unfunded(self, places: range) -> list[tuple[UnfundedRow, str, str, Text]]:
        """With score, cost and reason."""
        rows = self.table.unfunded[places.start : places.stop]
        return [
            (row, self.measures.listed(row.project), self._figure(row.cost), self.why.obstacles[row.position])
            for row in rows
        ]

    @property
    def unfunded_cost(self) -> str:
        return self._figure(self.table.unfunded_cost)

    def file_rows(self) -> Iterator[list[Any]]:
        """One row a project and no subtotals, so that it sorts and pivots. The header comes first."""
        table, worth, money = self.table, self.measures.worth, self.measures.money
        funds = [fund.name for fund in table.funding.funds] if table.funding else []
        named = [str(column_title(table.by)) or _("Group"), _("Project"), _("Description"), str(worth.listed_name)]
        yield [
            *named,
            _("Status"),
            _("Start"),
            _("Finish"),
            *map(money.heading, self.headings),
            _("Reason"),
            *map(money.heading, funds),
        ]

        def naming(group: Text, project: Project) -> list[Any]:
            score = worth.listed(project)
            return [
                str(group),
                project.number,
                project.description,
                score if score is None or score % 1 else int(score),
            ]

        for group in table.groups:
            for row in group.rows:
                amounts = map(money.figure, row.amounts.columns(self._has_later))
                drawn = [money.figure(self._draws(row.project).get(fund, 0)) for fund in funds]
                yield [
                    *naming(group.name, row.project),
                    _("Funded"),
                    row.start.iso,
                    row.finish.iso,
                    *amounts,
                    None,
                    *drawn,
                ]
        blanks = [None] * (len(self.headings) + 1)
        for left in table.unfunded:
            reason = str(self.why.obstacles[left.position])
            yield [
                *naming(left.group, left.project),
                _("Unfunded"),
                *blanks,
                money.figure(left.cost),
                reason,
                *[None] * len(funds),
            ]

    def _draws(self, project: Project) -> dict[str, int]:
        return self.table.funding.by_project.get(project.number, {}) if self.table.funding else {}

    def _payers(self, project: Project) -> str:
        return "; ".join(
            f"{fund}:\N{NO-BREAK SPACE}{self._figure(cents)}" for fund, cents in self._draws(project).items()
        )

    def _cells(self, amounts: Amounts) -> list[str]:
        return [self._figure(cents) for cents in amounts.columns(self._has_later)]

    def _figure(self, cents: int | None) -> str:
        return "" if cents is None else formats.number(cents / 100, self._decimals) if cents else "–"

    @cached_property
    def _has_later(self) -> bool:
        return self.table.has_later

    @cached_property
    def _decimals(self) -> int:
        """They matter where a typical project costs little in the plan's units, as when those are millions."""
        costs = self.measures.problem.total_costs
        costs = costs[costs > 0]
        return 2 if (costs % 100).any() and np.median(costs) < DECIMALS_MATTER_BELOW else 0
