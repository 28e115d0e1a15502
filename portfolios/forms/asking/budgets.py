"""The class-by-year budget grid, and the settings that go with it."""

import math
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from optimizer import Problem
from optimizer.analysis import reduced_yearly
from optimizer.messages import words
from optimizer.model import MAX_PROJECTS, MAX_YEARS, Budgets, RowKind, row_kind
from optimizer.rules import DEFAULT_LIMIT, TOTAL
from portfolios.forms.asking.limits import FurtherRows
from portfolios.forms.base import DenominationForm, Form, MonthField, PercentField, units_note
from portfolios.spreadsheets import AmountsError, parse_typed_amounts

NO_LIMIT = "none"
ALL_YEARS = "all_years"
"""That column is a grid of its own, one cell wide, whose cells are posted under this name."""


@dataclass
class Grid:
    """Rows of text as typed. Row `i` posts its name in `budget_row` and its cells in `budget_i`."""

    rows: dict[str, list[str]]
    errors: dict[tuple[str, int], str] = field(default_factory=dict)

    @classmethod
    def of(cls, names: Sequence[str], budgets: Budgets, years: int) -> "Grid":
        rows = {name: budgets.get(name, [None] * years) for name in (*names, *budgets)}
        return cls({name: ["" if cents is None else words.money(cents) for cents in row] for name, row in rows.items()})

    @classmethod
    def posted(cls, data: QueryDict, names: Sequence[str], years: int, cells: str = "budget") -> "Grid":
        """`names` are the rows that may be there. A browser rewrites line breaks, so those are not compared."""
        known = {"".join(name.split()): name for name in names} | {name: name for name in names}
        rows = {}
        for place, posted in enumerate(data.getlist("budget_row")):
            if name := known.get(posted) or known.get("".join(posted.split())):
                rows[name] = (data.getlist(f"{cells}_{place}") + [""] * years)[:years]
        return cls(rows)

    def amounts(self, units: int, classes: Container[str] = ()) -> dict[str, list[int | None]]:
        """Cells that cannot be read count as blank, and are noted in `errors`. A target has no units."""
        targets = [name for name in self.rows if row_kind(name, classes)[0] == RowKind.TARGET]
        found = self._read([name for name in self.rows if name not in targets], units) | self._read(targets, 1)
        return {name: found[name] for name in self.rows}

    def _read(self, names: Sequence[str], units: int) -> dict[str, list[int | None]]:
        places = [(name, year) for name in names for year in range(len(self.rows[name]))]
        texts = [self.rows[name][year] for name, year in places]
        texts = ["" if text.strip().casefold() in (NO_LIMIT, _no_limit()) else text for text in texts]
        try:
            cents = iter(parse_typed_amounts(texts, units))
        except AmountsError as error:
            self.errors |= {places[position]: cause for position, cause in error.causes.items()}
            good = ["" if position in error.causes else text for position, text in enumerate(texts)]
            cents = iter(parse_typed_amounts(good, units))
        return {name: [next(cents) for _cell in self.rows[name]] for name in names}


def is_further(name: str, classes: Container[str] = ()) -> bool:
    """Whether a row is about work that a class's row already counts."""
    return name == TOTAL or (": " in name and name not in classes)


def is_floor(name: str, classes: Container[str] = ()) -> bool:
    return row_kind(name, classes)[0].is_floor


class GridRow(NamedTuple):
    name: str
    is_floor: bool
    cells: list[tuple[str, str, bool]]
    """Each one's year, its text and whether that is bad."""
    all_years: tuple[str, bool]


class BudgetsForm(Form):
    years = forms.IntegerField(label=gettext_lazy("Years"), min_value=1, max_value=MAX_YEARS)
    carry_over = forms.BooleanField(label=gettext_lazy("Carry unspent budget over to the next year"), required=False)
    benefit_years = forms.IntegerField(
        label=gettext_lazy("Benefit years"),
        help_text=gettext_lazy("Keep counting a finished project's risk for this long after the horizon."),
        min_value=0,
        max_value=100,
        required=False,
    )
    freeze_before = MonthField(
        label=gettext_lazy("Freeze everything that starts before"),
        help_text=gettext_lazy("That work stays as it is, and nothing new starts in those months."),
    )

    def show(self, problem: Problem, budgets: Budgets, *, ask: bool = False) -> None:
        """Start from `budgets`. With `ask`, no year may be left blank by oversight."""
        self.problem, self.known_years = problem, 0 if ask else problem.years
        self.fields["freeze_before"].follow(problem.calendar)  # type: ignore[attr-defined]
        self.initial.update({name: getattr(problem, name) for name in ("years", "carry_over", "benefit_years")})
        self.initial["freeze_before"] = problem.freeze_before if problem.freeze_before > 1 else None

        classes = list(problem.classes) or ["CAPEX", "OPEX"]
        self.further_rows = FurtherRows(problem)
        if self.is_bound and isinstance(self.data, QueryDict):
            names = [*classes, *budgets]
            if not set(names).issuperset(self.data.getlist("budget_row")):
                names += self.further_rows.accepted
            self.grid = Grid.posted(self.data, names, self._posted_years())
            self.all_years = Grid.posted(self.data, names, 1, ALL_YEARS)
        else:
            self.grid = Grid.of(classes, budgets, problem.years)
            self.all_years = Grid.of(list(self.grid.rows), {n: [c] for n, c in problem.all_years.items()}, 1)

        self.resources = {f"resource_{place}": name for place, name in enumerate(problem.grouped_by("resources"))}
        for key, name in self.resources.items():
            limit = problem.resource_limits.get(name, DEFAULT_LIMIT)
            self.fields[key] = forms.IntegerField(label=name, min_value=0, max_value=MAX_PROJECTS, initial=limit)

    @cached_property
    def possible_years(self) -> list[str]:
        """The labels of all the years that the horizon may be given."""
        return [self.problem.calendar.year_label(year) for year in range(MAX_YEARS)]

    def year_names(self) -> list[str]:
        return self.possible_years[: self._posted_years()]

    def grid_cells(self) -> list[GridRow]:
        years, errors = self.possible_years, self.grid.errors
        return [
            GridRow(
                name,
                is_floor(name, self.problem.classes),
                [(years[year], text, (name, year) in errors) for year, text in enumerate(row)],
                (self.all_years.rows[name][0], (name, 0) in self.all_years.errors),
            )
            for name, row in self.grid.rows.items()
        ]

    def has_floors(self) -> bool:
        return any(is_floor(name, self.problem.classes) for name in self.grid.rows)

    def shows_all_years(self) -> bool:
        return any(text for (text,) in self.all_years.rows.values())

    def units_note(self) -> str:
        return units_note(self.problem)

    def resource_fields(self) -> list[forms.BoundField]:
        return [self[key] for key in self.resources]

    def clean(self) -> dict[str, Any]:
        units, classes = self.problem.units, self.problem.classes
        budgets, all_years = self.grid.amounts(units, classes), self.all_years.amounts(units, classes)
        for (name, year), cause in self.grid.errors.items():
            self.add_error(None, f"{name} {self.possible_years[year]}: {cause}")
        for (name, _year), cause in self.all_years.errors.items():
            self.add_error(None, _("%(name)s, all years: %(cause)s") % {"name": name, "cause": cause})
        caps = [row for name, row in self.grid.rows.items() if not is_floor(name, classes)]
        added = range(self.known_years, self._posted_years())
        if blank := [year for year in added if not any(row[year].strip() for row in caps)]:
            names = words.listing(self.possible_years[year] for year in blank)
            self.add_error(
                None,
                _("Give budgets for %(years)s, or type “%(none)s” for no limit.")
                % {"years": names, "none": _no_limit()},
            )
        if not self.errors:
            with self.catching():
                totals = {name: cents for name, (cents,) in all_years.items() if cents is not None}
                self.cleaned_data["problem"] = self.applied(budgets, totals)
        return self.cleaned_data

    def applied(self, budgets: Mapping[str, Sequence[int | None]], all_years: Mapping[str, int]) -> Problem:
        """A further row that is left blank goes."""
        data = self.cleaned_data
        blank = {name for name, row in budgets.items() if set(row) == {None} and name not in all_years}
        gone = {name for name in blank if is_further(name, self.problem.classes)}
        return replace(
            self.problem,
            years=data["years"],
            budgets={name: row for name, row in budgets.items() if name not in gone},
            all_years=all_years,
            carry_over=data["carry_over"],
            benefit_years=data["benefit_years"] or 0,
            freeze_before=data["freeze_before"] or 1,
            resource_limits={name: data[key] for key, name in self.resources.items() if data[key] != DEFAULT_LIMIT},
        )

    def _posted_years(self) -> int:
        try:
            return int(self.fields["years"].clean(self["years"].value()))
        except forms.ValidationError:
            return self.problem.years


class FillForm(DenominationForm):
    """Asks for the grid's totals, perhaps after its rows have been filled from their first year, or scaled.

    Neither touches a minimum or a target.
    """

    years = forms.IntegerField(min_value=1, max_value=MAX_YEARS)
    growth = PercentField(min_value=-100, max_value=100, required=False)
    """Percent a year, compounded; 0 is flat."""
    reduction = PercentField(min_value=0, max_value=100, required=False)
    """The paper's fill."""
    scale = PercentField(min_value=-100, max_value=1000, required=False)

    def changed(self, row: Sequence[int | None]) -> list[int | None]:
        data, first = self.cleaned_data, row[0]
        if data["scale"] is not None:
            return [cents and math.floor(cents * _factor(data["scale"])) for cents in row]
        if first is not None and data["reduction"] is not None:
            return [*reduced_yearly(first, data["reduction"], len(row))]
        if first is not None and data["growth"] == 0:
            return [first] * len(row)
        if first is not None and data["growth"] is not None:
            return [first, *(100 * round(first * _factor(data["growth"]) ** year / 100) for year in range(1, len(row)))]
        return list(row)


def _factor(percent: float) -> Fraction:
    return 1 + Fraction(str(percent)) / 100


def _no_limit() -> str:
    return pgettext("typed for a budget without a limit", "none")
