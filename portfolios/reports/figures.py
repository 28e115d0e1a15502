"""The cost, risk and cumulative risk of one schedule, by month or by year."""

from collections.abc import Sequence
from typing import Literal

from django.utils.translation import gettext as _

from optimizer import Evaluation, Problem
from optimizer.analysis import available
from optimizer.model import Budgets, tidy
from optimizer.rules import AREA_PREFIX, TOTAL
from portfolios.reports.chart import INK, Chart, Series, class_colours

Measure = Literal["cost", "risk", "cumulative"]


def measure_titles() -> dict[Measure, str]:
    return {"cost": _("Cost"), "risk": _("Controlled risk"), "cumulative": _("Cumulative controlled risk")}


def periods(problem: Problem, yearly: bool) -> list[str]:
    if yearly:
        return [str(problem.first_year + year) for year in range(problem.years)]
    return [problem.month_label(month) for month in range(1, problem.months + 1)]


def by_year(months: Sequence[float]) -> list[float]:
    return [sum(months[first : first + 12]) for first in range(0, len(months), 12)]


def measured(judged: Evaluation, measure: Measure, yearly: bool) -> Sequence[float]:
    """Over all classes. A year's cumulative risk is that of its last month."""
    if measure == "cumulative":
        return judged.cumulative_risk[11::12] if yearly else judged.cumulative_risk
    if measure == "risk":
        return [tidy(risk) for risk in by_year(judged.monthly_risk)] if yearly else judged.monthly_risk
    months = [sum(costs) for costs in zip([0] * judged.problem.months, *judged.monthly_spend.values(), strict=True)]
    return by_year(months) if yearly else months


def measure_chart(problem: Problem, measure: Measure, yearly: bool, series: Sequence[Series], title: str = "") -> Chart:
    return Chart(
        id=measure,
        title=title or measure_titles()[measure],
        period_name=_("Year") if yearly else _("Month"),
        periods=periods(problem, yearly),
        series=series,
        is_money=measure == "cost",
    )


def overall_budget(problem: Problem, budgets: Budgets | None = None) -> list[int | None]:
    """The most that each year may spend: the classes' budgets together, or TOTAL if that is less."""
    budgets = problem.budgets if budgets is None else budgets
    years = len(next(iter(budgets.values()), range(problem.years)))

    def most(year: int) -> int | None:
        by_class = [budgets[name][year] if name in budgets else None for name in problem.classes]
        caps = [sum(filter(None, by_class)) if by_class and None not in by_class else None]
        caps.append(budgets[TOTAL][year] if TOTAL in budgets else None)
        return min((cap for cap in caps if cap is not None), default=None)

    return [most(year) for year in range(years)]


def total_budget(problem: Problem, budgets: Budgets | None = None) -> int | None:
    """Over all years; None unless every year has a limit."""
    years = overall_budget(problem, budgets)
    return None if None in years else sum(filter(None, years))


def cost_chart(judged: Evaluation, *, yearly: bool = True, area: str | None = None) -> Chart:
    """Stacked by class, against the budgets. For one `area`, `judged` holds only its projects."""
    problem, colours = judged.problem, class_colours(list(judged.monthly_spend))

    def spread(row: Sequence[int | None]) -> list[int | None]:
        return list(row) if yearly else [cents and cents // 12 for cents in row for _month in range(12)]

    series = []
    for name, months in judged.monthly_spend.items():
        series.append(Series(name, by_year(months) if yearly else months, "bar", colours[name]))
        if yearly and area is None and name in problem.budgets:
            series.append(Series(_("%s budget") % name, problem.budgets[name], "table"))
    series.append(Series(_("Total"), measured(judged, "cost", yearly), "table"))
    limit = overall_budget(problem) if area is None else problem.budgets.get(AREA_PREFIX + area, [])
    if any(cents is not None for cents in limit):
        name = _("Budget with carry-over") if problem.carry_over else _("Budget")
        limit = available(problem, limit, [int(cents) for cents in measured(judged, "cost", yearly=True)])
        series.append(Series(name if yearly else f"{name} ÷ 12", spread(limit), "limit", INK))
    return measure_chart(problem, "cost", yearly, series, _("Cost against budget"))
