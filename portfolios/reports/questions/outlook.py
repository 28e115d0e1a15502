"""A simulation's outcome, laid out for its page."""

import math
from itertools import groupby

from django.utils.translation import gettext as _

from optimizer import Evaluation
from optimizer.analysis import Exposure, Outlook
from portfolios.reports.display.chart import MUTED, Chart, Series
from portfolios.reports.display.figures import measure_chart
from portfolios.reports.display.measures import Measures


def band_chart(judged: Evaluation, outlook: Outlook) -> Chart:
    series = [
        Series(_("As planned"), judged.cumulative_risk, "dashed", MUTED),
        Series("P10", outlook.p10, "thin"),
        Series("P90", outlook.p90, "band"),
        Series(_("Median"), outlook.p50, "table"),
    ]
    title = _("%s, P10 to P90") % Measures(judged.problem).curve
    return measure_chart(judged.problem, "cumulative", False, series, title)


def exposure_rows(judged: Evaluation, outlook: Outlook) -> list[tuple[str, list[Exposure | None]]]:
    """By budget and year; None where a year has no limit."""
    calendar, rows = judged.problem.calendar, []
    begin_in = [calendar.date(calendar.first_month(year)).year for year in range(calendar.years)]
    for name, exposures in groupby(outlook.exposures, lambda exposure: exposure.name):
        by_year = {exposure.year: exposure for exposure in exposures}
        rows.append((name, [by_year.get(year) for year in begin_in]))
    return rows


def suggested_reserve(outlook: Outlook, reserve: float) -> int | None:
    """The whole percentage at which the exposed budgets together would hold their P90, given the `reserve` held.

    Not the worst single year's: that is usually one large project slipping, which a new plan would place otherwise.
    """
    exposed = [one for one in outlook.exposures if one.p90 > one.budget > 0]
    if not exposed:
        return None
    share = sum(one.budget for one in exposed) / sum(one.p90 for one in exposed)
    return min(50, math.ceil(100 - (100 - reserve) * share))
