"""The cost, gains and cumulative gains of one schedule, by month or by year."""

import math
from collections.abc import Sequence
from typing import Literal

from django.utils.translation import gettext as _

from optimizer import Evaluation, Problem
from optimizer.analysis import available, overall_budget
from optimizer.model import MONTHS_PER_YEAR, Calendar, Floats, tidy
from optimizer.rules import AREA_PREFIX
from portfolios.reports.display.chart import INK, Chart, Series, class_colours
from portfolios.reports.display.measures import Measures

Measure = Literal["cost", "risk", "cumulative"]


def measure_titles(measures: Measures) -> dict[Measure, str]:
    return {"cost": _("Cost"), "risk": measures.gain, "cumulative": measures.curve}


def periods(problem: Problem, yearly: bool) -> list[str]:
    return problem.calendar.year_labels if yearly else problem.calendar.month_labels


def measured(judged: Evaluation, measure: Measure, yearly: bool) -> Sequence[float]:
    """Over all classes. A year's cumulative gain is that of its last month."""
    calendar = judged.problem.calendar
    if measure == "cumulative":
        return calendar.year_ends(judged.cumulative_risk) if yearly else judged.cumulative_risk
    if measure == "risk":
        return [tidy(risk) for risk in calendar.yearly_sums(judged.monthly_risk)] if yearly else judged.monthly_risk
    months = [sum(costs) for costs in zip([0] * calendar.months, *judged.monthly_spend.values(), strict=True)]
    return calendar.yearly_sums(months) if yearly else months


def synergy_value(value: float, project_values: Floats) -> float:
    """The part of a plan's value that belongs to no single project."""
    return tidy(value - tidy(math.fsum(project_values.tolist())))


def measure_chart(problem: Problem, measure: Measure, yearly: bool, series: Sequence[Series], title: str = "") -> Chart:
    measures = Measures(problem)
    return Chart(
        id=measure,
        title=title or measure_titles(measures)[measure],
        period_name=_("Year") if yearly else _("Month"),
        periods=periods(problem, yearly),
        series=series,
        periods_in_year=1 if yearly else MONTHS_PER_YEAR,
        unit=measures.money if measure == "cost" else measures.gains,
    )


def cost_chart(judged: Evaluation, *, yearly: bool = True, area: str | None = None) -> Chart:
    """Stacked by class, against the budgets. For one `area`, `judged` holds only its projects."""
    problem, colours = judged.problem, class_colours(list(judged.monthly_spend))
    series = []
    for name, months in judged.monthly_spend.items():
        series.append(Series(name, judged.yearly_spend[name] if yearly else months, "bar", colours[name]))
        if yearly and area is None and name in problem.budgets:
            series.append(Series(_("%s budget") % name, problem.budgets[name], "table"))
    series.append(Series(_("Total"), measured(judged, "cost", yearly), "table"))
    limit = overall_budget(problem) if area is None else problem.budgets.get(AREA_PREFIX + area, [])
    if any(cents is not None for cents in limit):
        name = _("Budget with carry-over") if problem.carry_over else _("Budget")
        limit = available(problem, limit, [int(cents) for cents in measured(judged, "cost", yearly=True)])
        if not yearly:
            name, limit = f"{name} ÷ 12", _spread(problem.calendar, limit)
        series.append(Series(name, limit, "limit", INK))
    return measure_chart(problem, "cost", yearly, series, _("Cost against budget"))


def _spread(calendar: Calendar, by_year: Sequence[int | None]) -> list[int | None]:
    """Each year's amount, evenly over its months."""
    by_month: list[int | None] = []
    for year, cents in enumerate(by_year):
        months = calendar.last_month(year) - calendar.first_month(year) + 1
        by_month += [cents and cents // months] * months
    return by_month
