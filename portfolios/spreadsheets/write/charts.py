"""The Summary's native charts, and the sheet that holds their figures."""

from dataclasses import replace
from itertools import cycle
from typing import Any

from optimizer import Problem, evaluate
from optimizer.rules import TOTAL
from portfolios.spreadsheets import carrying
from portfolios.spreadsheets.write.printed_sheet import Page
from portfolios.spreadsheets.write.tables import ACCENT, Value, money

MOST_CLASSES = 8
_DATA = "Chart data"
_CLASS_COLOURS = {"CAPEX": "#D9532B", "OPEX": "#2B6CB0"}
_OTHER_COLOURS = ("#2F855A", "#805AD5", "#B7791F", "#319795", "#B83280", "#718096")
_SIZE = {"width": 496, "height": 320}
_LINES = 17
_AXIS_FORMAT = '[>=1000000]#,##0.0,," M";[>=10000]#,##0," k";General'


def comparable(baseline: Problem, problem: Problem) -> Problem:
    """The baseline over the horizon of `problem`, and valued in the same way."""
    budgets = {name: [*row, *[None] * problem.years][: problem.years] for name, row in baseline.budgets.items()}
    return replace(baseline, years=problem.years, benefit_years=problem.benefit_years, budgets=budgets, freeze_before=1)


def add_charts(page: Page, problem: Problem, baseline: Problem | None) -> None:
    plan = evaluate(problem)
    risk: dict[str, list[Any]] = {
        "Month": [problem.month_label(month + 1) for month in range(problem.months)],
        "This plan": plan.cumulative_risk,
    }
    if baseline:
        risk["Baseline"] = evaluate(baseline).cumulative_risk
    spend = {name: plan.yearly_spend[name] for name in problem.classes}
    if not 1 <= len(spend) <= MOST_CLASSES:
        spend = {"Spend": [sum(row[year] for row in spend.values()) for year in range(problem.years)]}
    limits = _overall_budget(problem)
    columns: list[list[Value]] = [
        *([name, *values] for name, values in risk.items()),
        ["Year", *(str(problem.first_year + year) for year in range(problem.years))],
    ]
    for name, years in spend.items():
        columns.append([name, *map(money, years)])
    if limits:
        columns.append(["Available" if problem.carry_over else "Budget", *map(money, limits)])
    rows = [[column[row] if row < len(column) else None for column in columns] for row in range(problem.months + 1)]
    page.book.add_table(_DATA, rows)

    curve = _chart(page, {"type": "line"}, "Risk under control")
    curve.add_series(_series(0, 1, problem.months) | {"line": {"color": ACCENT, "width": 2.25}})
    if baseline:
        curve.add_series(
            _series(0, 2, problem.months) | {"line": {"color": "#718096", "width": 1.5, "dash_type": "dash"}}
        )
    step = 6 if problem.years <= 2 else 12 * -(-problem.years // 6)
    curve.set_x_axis({"interval_unit": step, "interval_tick": step, "num_font": {"size": 9}})
    page.chart(curve, "Cumulative controlled risk by month", 0)

    bars, years_at = _chart(page, {"type": "column", "subtype": "stacked"}, "Spend by year"), len(risk)
    for at, (name, other) in enumerate(zip(spend, cycle(_OTHER_COLOURS)), years_at + 1):
        bars.add_series(
            _series(years_at, at, problem.years) | {"fill": {"color": _CLASS_COLOURS.get(name, other)}, "gap": 60}
        )
    if limits:
        line = page.book.native.add_chart({"type": "line"})
        marker = {"type": "long_dash", "size": 14, "fill": {"color": "#1A202C"}, "border": {"color": "#1A202C"}}
        line.add_series(_series(years_at, len(columns) - 1, problem.years) | {"line": {"none": True}, "marker": marker})
        bars.combine(line)
    page.chart(bars, "Yearly spend by classification, against the budget", _SIZE["width"] + 6)
    page.skip(_LINES)


def _overall_budget(problem: Problem) -> list[int | None]:
    """What all classes together may spend in each year; empty if that is never limited."""
    unlimited = [None] * problem.years
    budgets = carrying.available(problem) or problem.budgets
    by_class = zip(*(budgets.get(name, unlimited) for name in problem.classes), strict=True)
    sums = [None if None in year else sum(filter(None, year)) for year in by_class] or unlimited
    pairs = zip(sums, budgets.get(TOTAL, unlimited), strict=True)
    limits = [min((limit for limit in pair if limit is not None), default=None) for pair in pairs]
    return [] if limits == unlimited else limits


def _series(labels: int, column: int, length: int) -> dict[str, Any]:
    return {
        "name": [_DATA, 0, column],
        "categories": [_DATA, 1, labels, length, labels],
        "values": [_DATA, 1, column, length, column],
    }


def _chart(page: Page, kind: dict[str, str], title: str) -> Any:
    chart = page.book.native.add_chart(kind)
    chart.set_title({"name": title, "name_font": {"size": 12, "color": ACCENT}})
    grid = {"visible": True, "line": {"color": "#E2E8F0"}}
    chart.set_y_axis(
        {"num_format": _AXIS_FORMAT, "major_gridlines": grid, "line": {"none": True}, "num_font": {"size": 9}}
    )
    chart.set_legend({"position": "bottom"})
    chart.set_chartarea({"border": {"color": "#D9DEE4"}})
    chart.set_size(_SIZE)
    return chart
