"""Plan against actual, over the rolls that a portfolio descends from. Money is in plain cents, whatever their units."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from optimizer.messages import YearMonth, words
from optimizer.rolling import Entry
from portfolios.models import Roll
from portfolios.reports.display.units import Money
from portfolios.services.rolling import STATUS_NAMES


class Outturn(NamedTuple):
    """Of a year, an area or a project."""

    name: str
    planned: int
    spent: int

    @property
    def difference(self) -> int:
        return self.spent - self.planned


class YearOutturn(NamedTuple):
    roll: Roll
    money: Outturn
    budget: int | None
    due: int
    """How many projects were to be finished."""
    done: int
    cancelled: int


class ProjectOutturn(NamedTuple):
    latest: Entry
    money: Outturn

    @property
    def status(self) -> str:
        is_ruled_out = self.latest.after is None and self.latest.status == "not started"
        return _("Done in another way") if is_ruled_out else str(STATUS_NAMES[self.latest.status])

    @property
    def finish(self) -> str:
        return YearMonth(*self.latest.finish).label if self.latest.finish else ""


class Completion(NamedTuple):
    project: ProjectOutturn
    """Over all the years."""
    estimate: int
    """Its whole cost in the first of the plans that had it."""

    @property
    def overrun(self) -> int:
        return self.project.money.spent - self.estimate


@dataclass(frozen=True, eq=False)
class TrackRecord:
    rolls: Sequence[Roll]
    """The earliest first."""
    year: str = ""
    """If given, areas and projects are of that year alone."""

    @property
    def money(self) -> Money:
        return Money(currency=self.rolls[-1].currency)

    def by_year(self) -> list[YearOutturn]:
        years = []
        for roll in self.rolls:
            statuses = Counter(entry.status for entry in roll.entries)
            due = sum(entry.planned_status == "done" for entry in roll.entries)
            money, budget = _outturn(roll.year, _rows([roll])), roll.budget and roll.budget * roll.units
            years.append(YearOutturn(roll, money, budget, due, statuses["done"], statuses["cancelled"]))
        return years

    def by_area(self) -> list[Outturn]:
        """The largest difference first, as with the projects."""
        areas = _grouped(self._chosen, "area")
        found = (_outturn(area or _("No area"), rows) for area, rows in areas.items())
        return sorted((each for each in found if each.planned or each.spent), key=_by_difference)

    def by_project(self) -> list[ProjectOutturn]:
        """Without those that were only waiting for a later year."""
        found = (
            ProjectOutturn(rows[-1][0], _outturn(number, rows))
            for number, rows in _grouped(self._chosen, "number").items()
            if any({entry.status, entry.planned_status} != {"not started"} for entry, _units in rows)
        )
        return sorted(found, key=lambda each: _by_difference(each.money))

    def completed(self) -> list[Completion]:
        """The latest first."""
        done = {entry.number for entry, _units in self._chosen if entry.status == "done"}
        found = [
            Completion(ProjectOutturn(rows[-1][0], _outturn(number, rows)), rows[0][0].before * rows[0][1])
            for number, rows in _grouped(_rows(self.rolls), "number").items()
            if number in done
        ]
        return sorted(found, key=lambda each: each.project.latest.finish or (), reverse=True)

    def sheets(self) -> dict[str, list[list[Any]]]:
        figure = self.money.figure
        headings = [self.money.heading(name) for name in (_("Planned"), _("Spent"), _("Difference"))]
        about = [_("Project"), _("Description"), _("Area")]

        def amounts(money: Outturn) -> list[Any]:
            return [figure(money.planned), figure(money.spent), figure(money.difference)]

        def named(project: ProjectOutturn) -> list[str]:
            return [project.latest.number, project.latest.description, project.latest.area]

        projects = (
            [roll.year, *named(project), project.status, *amounts(project.money)]
            for roll in self.rolls
            for project in TrackRecord([roll]).by_project()
        )
        completed = (
            [*named(each.project), each.project.finish, figure(each.estimate), figure(each.project.money.spent)]
            for each in self.completed()
        )
        return {
            _("By year"): [[_("Year"), *headings], *([y.money.name, *amounts(y.money)] for y in self.by_year())],
            _("By area"): [[_("Area"), *headings], *([area.name, *amounts(area)] for area in self.by_area())],
            _("By project"): [[_("Year"), *about, _("Status"), *headings], *projects],
            _("Completed"): [[*about, _("Finished"), self.money.heading(_("First estimate")), headings[1]], *completed],
        }

    @cached_property
    def _chosen(self) -> list[tuple[Entry, int]]:
        return _rows(roll for roll in self.rolls if self.year in ("", roll.year))


def _rows(rolls: Iterable[Roll]) -> list[tuple[Entry, int]]:
    """Each entry with its units."""
    return [(entry, roll.units) for roll in rolls for entry in roll.entries]


def _grouped(rows: Iterable[tuple[Entry, int]], field: str) -> dict[str, list[tuple[Entry, int]]]:
    groups = defaultdict(list)
    for row in rows:
        groups[getattr(row[0], field)].append(row)
    return groups


def _outturn(name: str, rows: Sequence[tuple[Entry, int]]) -> Outturn:
    planned = sum(entry.planned * units for entry, units in rows)
    return Outturn(name, planned, sum(entry.spent * units for entry, units in rows))


def _by_difference(money: Outturn) -> tuple[int, int, str]:
    return -abs(money.difference), -money.spent, words.natural_key(money.name)
