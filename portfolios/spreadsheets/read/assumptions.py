"""What is said about a plan beside its projects. An option beats a sheet, and a sheet beats an earlier plan."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from optimizer import Problem, ProblemError
from optimizer.analysis import from_ranks
from optimizer.messages import Text
from optimizer.model import unscored
from portfolios.spreadsheets.cells import fold
from portfolios.spreadsheets.detect.layout import Layout
from portfolios.spreadsheets.errors import FileFault, SpreadsheetError
from portfolios.spreadsheets.formats import Sheet
from portfolios.spreadsheets.options import ReadOptions
from portfolios.spreadsheets.read.criteria import criteria_on
from portfolios.spreadsheets.read.settings import early_settings, with_settings
from portfolios.spreadsheets.schema import scoring, settings

HOW_IT_IS_READ = ("score", "from_ranks", "criteria", "year_starts", "currency", "units")
"""The settings that say what the figures of a file mean, and so are settled in reading it."""


@dataclass(frozen=True)
class Assumptions:
    sheet: Sheet | None
    """The Settings sheet."""
    stated: frozenset[str]
    """The fields for which it has a row."""
    known: Mapping[str, Any]
    """Those of `HOW_IT_IS_READ` that the workbook gives, or else the plan that it follows."""

    @classmethod
    def of(cls, sheets: Mapping[str, Sheet], follows: Problem | None) -> "Assumptions":
        """`sheets` are those beside the projects, by their folded names."""
        sheet = sheets.get(fold(settings.SHEET_NAME))
        stated = early_settings(sheet) if sheet else {}
        known = {name: stated[name] for name in HOW_IT_IS_READ if name in stated}
        if follows and not sheet:
            known = {name: getattr(follows, name) for name in HOW_IT_IS_READ}
        if (scoring_sheet := sheets.get(fold(scoring.SHEET_NAME))) and (criteria := criteria_on(scoring_sheet)):
            known["criteria"] = criteria
        return cls(sheet, frozenset(stated), known)

    def completed(self, options: ReadOptions) -> ReadOptions:
        """The options, with what is known wherever they are silent."""
        found: dict[str, Any] = {
            name: self.known.get(name) for name in ("year_starts", "currency") if getattr(options, name) is None
        }
        if options.units is None and self.known.get("units", 0) > 0:
            found["units"] = self.known["units"]
        if not options.names_a_score:
            found["criteria"] = self.known.get("criteria", ())
            found["score"] = options.score or self.known.get("score", "")
        return replace(options, **found)

    def applied(self, problem: Problem, layout: Layout, options: ReadOptions, delay: int) -> tuple[Problem, list[Text]]:
        """The problem under these assumptions and the completed `options`, and warnings."""
        warnings: list[Text] = []
        if self.sheet:
            problem, warnings = with_settings(problem, self.sheet, delay=delay)
        changes = {name: value for name in ("currency", "units") if (value := getattr(options, name)) is not None}
        try:
            if "rank" in layout.columns:
                problem = from_ranks(problem)
            else:
                changes["from_ranks"] = self.known.get("from_ranks", False) and not options.names_a_score
            changes["score"] = self.score(layout, options)
            problem = replace(problem, criteria=layout.criteria, **changes)
        except ProblemError as error:
            raise SpreadsheetError(*(FileFault(each.statement, option=each.field) for each in error.faults)) from error
        return problem, [*warnings, *filter(None, [unscored(problem.projects, problem.criteria)])]

    def score(self, layout: Layout, options: ReadOptions) -> str:
        if options.score:
            return options.score
        has_own_scores = "risk" in layout.columns or options.equal_risk
        return self.known.get("score", "risk") if has_own_scores and not layout.criteria else "priority"
