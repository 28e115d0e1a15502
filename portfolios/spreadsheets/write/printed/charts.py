"""The Summary's native charts, and the sheet that holds their figures."""

import math
from collections.abc import Sequence
from itertools import cycle
from typing import Any

from optimizer import Problem, evaluate
from optimizer.analysis import Worth, available, overall_budget
from optimizer.messages import gettext as _
from optimizer.messages import words
from optimizer.model import Calendar
from portfolios.spreadsheets.cells import Value, money
from portfolios.spreadsheets.write.printed.printed_sheet import PrintedSheet
from portfolios.spreadsheets.write.tables import ACCENT

MOST_CLASSES = 8
_CLASS_COLOURS = {"CAPEX": "#D9532B", "OPEX": "#2B6CB0"}
_OTHER_COLOURS = ("#2F855A", "#805AD5", "#B7791F", "#319795", "#B83280", "#718096")
_SIZE = {"width": 496, "height": 320}
_LINES = 17
_MOST_LABELS = 6
_AXIS_FORMAT = '[>=1000000]#,##0.0,," {1}";[>=10000]#,##0," {0}";General'
_BILLIONS_FORMAT = '[>=1000000000]#,##0.0,,," {2}";[>=1000000]#,##0,," {1}";General'


def add_charts(page: PrintedSheet, problem: Problem, baseline: Problem | None) -> None:
    plan, worth = evaluate(problem), Worth(problem)

    def in_full(amounts: Sequence[int | None]) -> list[Value]:
        """An axis in thousands of thousands would be misread."""
        return [money(cents and cents * problem.units) for cents in amounts]

    risk: dict[str, list[Any]] = {
        _("Month"): problem.calendar.month_labels,
        _("This plan"): worth.curve(plan.cumulative_risk),
    }
    if baseline:
        risk[_("Baseline")] = worth.curve(evaluate(baseline).cumulative_risk)
    spend = {name: plan.yearly_spend[name] for name in problem.classes}
    all_classes = [sum(row[year] for row in spend.values()) for year in range(problem.years)]
    if not 1 <= len(spend) <= MOST_CLASSES:
        spend = {_("Spend"): all_classes}
    limits = available(problem, overall_budget(problem), all_classes)
    is_limited = any(cents is not None for cents in limits)
    columns: list[list[Value]] = [
        *([name, *values] for name, values in risk.items()),
        [_("Year"), *problem.calendar.year_labels],
    ]
    for name, years in spend.items():
        columns.append([name, *in_full(years)])
    if is_limited:
        columns.append([_("Available") if problem.carry_over else _("Budget"), *in_full(limits)])
    rows = [[column[row] if row < len(column) else None for column in columns] for row in range(problem.months + 1)]
    page.book.add_table(_data_sheet(), rows)

    curve = _chart(page, {"type": "line"}, str(worth.curve_name), _AXIS_FORMAT, from_zero=True)
    curve.add_series(_series(0, 1, problem.months) | {"line": {"color": ACCENT, "width": 2.25}})
    if baseline:
        curve.add_series(
            _series(0, 2, problem.months) | {"line": {"color": "#718096", "width": 1.5, "dash_type": "dash"}}
        )
    step = _months_between_labels(problem.calendar)
    curve.set_x_axis({"interval_unit": step, "interval_tick": step, "num_font": {"size": 9}})
    page.chart(curve, _("%s, by month") % worth.curve_name, _SIZE["width"] + 6)

    title = _("Spend by year") + (f" ({problem.currency})" if problem.currency else "")
    axis = _BILLIONS_FORMAT if max(all_classes) * problem.units >= 100 * 10**9 else _AXIS_FORMAT
    is_positive = all(cents >= 0 for years in spend.values() for cents in years)
    bars, years_at = (
        _chart(page, {"type": "column", "subtype": "stacked"}, title, axis, from_zero=is_positive),
        len(risk),
    )
    for at, (name, other) in enumerate(zip(spend, cycle(_OTHER_COLOURS)), years_at + 1):
        bars.add_series(
            _series(years_at, at, problem.years) | {"fill": {"color": _CLASS_COLOURS.get(name, other)}, "gap": 60}
        )
    if is_limited:
        line = page.book.native.add_chart({"type": "line"})
        marker = {"type": "long_dash", "size": 14, "fill": {"color": "#1A202C"}, "border": {"color": "#1A202C"}}
        line.add_series(_series(years_at, len(columns) - 1, problem.years) | {"line": {"none": True}, "marker": marker})
        bars.combine(line)
    page.chart(bars, _("Yearly spend by classification, against the budget"), 0)
    page.skip(_LINES)


def _months_between_labels(calendar: Calendar) -> int:
    """Half a year on a short horizon, and otherwise whole years."""
    years = math.ceil(calendar.years / _MOST_LABELS)
    months = calendar.last_month(years - 1)
    return months // 2 if calendar.years <= 2 else months


def _data_sheet() -> str:
    return _("Chart data")


def _series(labels: int, column: int, length: int) -> dict[str, Any]:
    sheet = _data_sheet()
    return {
        "name": [sheet, 0, column],
        "categories": [sheet, 1, labels, length, labels],
        "values": [sheet, 1, column, length, column],
    }


def _chart(page: PrintedSheet, kind: dict[str, str], title: str, axis_format: str, *, from_zero: bool) -> Any:
    chart = page.book.native.add_chart(kind)
    chart.set_title({"name": title, "name_font": {"size": 12, "color": ACCENT}})
    grid = {"visible": True, "line": {"color": "#E2E8F0"}}
    axis: dict[str, Any] = {
        "num_format": axis_format.format(*(names[0] for names in words.size_names().values())),
        "major_gridlines": grid,
        "line": {"none": True},
        "num_font": {"size": 9},
    }
    if from_zero:  # or else years that are all but full would look far apart
        axis["min"] = 0
    chart.set_y_axis(axis)
    chart.set_legend({"position": "bottom"})
    chart.set_chartarea({"border": {"color": "#D9DEE4"}})
    chart.set_size(_SIZE)
    return chart
