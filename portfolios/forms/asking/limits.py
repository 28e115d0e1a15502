"""The further rows that a plan's budget grid can be given, found in the plan's own areas, columns and funds."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _

from optimizer import Problem
from optimizer.messages import words
from optimizer.model import AREA_PREFIX, FUND_PREFIX, MINIMUM_PREFIX, TARGET_PREFIX, TOTAL, label_key, numbers_in

MOST_VALUES = 60
"""A column with more describes its projects, and does not group them."""


class Menu(NamedTuple):
    title: str
    names: list[str]
    is_floor: bool = False


@dataclass(frozen=True)
class FurtherRows:
    problem: Problem

    @cached_property
    def plain(self) -> list[str]:
        """Those that are offered outright."""
        return [TOTAL, *(AREA_PREFIX + area for area in self.problem.grouped_by("area"))]

    @cached_property
    def menus(self) -> list[Menu]:
        """The others, under the words that lead to them."""
        by_column = {
            column: [f"{column}: {value}" for value in values]
            for column, cells in self._cells.items()
            if 1 < len(cells) <= MOST_VALUES and (values := _distinct(cells))
        }
        caps = [*self.problem.classes, *self.plain, *(name for names in by_column.values() for name in names)]
        counted = [column for column, cells in self._cells.items() if _are_numbers(cells)]
        menus = [
            *(Menu(_("A cap by %s…") % column, names) for column, names in by_column.items()),
            Menu(_("A fund…"), [FUND_PREFIX + fund for fund in self._funds]),
            Menu(_("A minimum to spend…"), [MINIMUM_PREFIX + name for name in dict.fromkeys(caps)], is_floor=True),
            Menu(_("A target to deliver…"), [TARGET_PREFIX + column for column in counted], is_floor=True),
        ]
        return [menu for menu in menus if menu.names]

    @property
    def accepted(self) -> list[str]:
        """With targets that are not offered, so that the model gets to say what is wrong with one."""
        offered = (name for menu in self.menus for name in menu.names)
        return [*self.plain, *offered, *(TARGET_PREFIX + column for column in self._cells)]

    @cached_property
    def _cells(self) -> dict[str, set[str]]:
        cells = defaultdict(set)
        for project in self.problem.projects:
            for column, text in project.extra.items():
                cells[column].add(text)
        return cells

    @property
    def _funds(self) -> list[str]:
        return list(self.problem.grouped(lambda project: [*project.fund_costs, *dict(project.funding_shares)]))


def _distinct(cells: set[str]) -> list[str]:
    spellings = {label_key(text): text.strip() for text in sorted(cells, reverse=True) if text.strip()}
    return sorted(spellings.values(), key=words.natural_key)


def _are_numbers(cells: set[str]) -> bool:
    filled = [text for text in cells if text.strip(" -")]
    return bool(filled) and all(None not in numbers_in(some) for some in (filled[:1], filled))  # text fails at once
