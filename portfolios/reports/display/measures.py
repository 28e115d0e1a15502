"""What one plan's figures are called on its pages, and the units that they are shown in."""

from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from optimizer import Problem, Project
from optimizer.analysis import Worth
from optimizer.evaluation import unlimited
from portfolios.reports.display import formats
from portfolios.reports.display.units import NUMBER, Money, Share, Unit, value_unit
from portfolios.services.storage import full_value


@dataclass(frozen=True, eq=False)
class Measures:
    problem: Problem

    @cached_property
    def worth(self) -> Worth:
        return Worth(self.problem)

    @property
    def money(self) -> Money:
        return Money.of(self.problem)

    @cached_property
    def value(self) -> Unit:
        return value_unit(full_value(self.problem))

    @cached_property
    def gains(self) -> Unit:
        """Of the cumulative curve, and of what it rises by."""
        return Share(whole=unlimited(self.problem).cumulative_risk[-1]) if self.worth.is_share else NUMBER

    @property
    def is_risk(self) -> bool:
        """Only risks add up, and come under control."""
        return self.problem.score == "risk"

    @cached_property
    def has_areas(self) -> bool:
        return any(project.area for project in self.problem.projects)

    @property
    def score(self) -> str:
        return str(self.worth.score_name)

    @property
    def curve(self) -> str:
        return _("Cumulative controlled risk") if self.is_risk else str(self.worth.curve_name)

    @property
    def gain(self) -> str:
        return _("Controlled risk") if self.is_risk else _("%s, by period") % self.worth.curve_name

    @property
    def value_meaning(self) -> str:
        """A phrase to follow the figure."""
        if self.worth.is_share:
            return _("of what unlimited budgets would give")
        return _("controlled risk × months under control") if self.is_risk else self.score.lower()

    def listed(self, project: Project) -> str:
        """Its score or its rank, as the planner gave it."""
        score = self.worth.listed(project)
        return "–" if score is None else formats.number(score, self._score_decimals)

    @cached_property
    def _score_decimals(self) -> int:
        return 2 if self.is_risk or (self.problem.risks % 1).any() else 0
