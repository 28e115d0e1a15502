"""Funds, minimums and targets, as tables and as JSON. A plan that has none prints nothing."""

from typing import Any

from optimizer import Evaluation
from optimizer.analysis import floors, has_funds, sources_and_uses
from optimizer.messages import words
from pps_site.cli import output

_MOST_FUNDS_BY_YEAR = 8


def funding_data(judged: Evaluation) -> list[dict[str, Any]]:
    draws = sorted(judged.funding if has_funds(judged.problem) else (), key=lambda draw: words.natural_key(draw.number))
    return [draw._asdict() | {"amount": words.decimal_string(draw.amount)} for draw in draws]


def shortfalls_data(judged: Evaluation) -> list[dict[str, Any]]:
    """A `year` of None is all years."""
    first = judged.problem.first_year
    years = [*range(first, first + judged.problem.years), None]
    return [
        {
            "row": floor.name,
            "year": year,
            "is_money": floor.is_money,
            "wanted": words.decimal_string(mark.reached + mark.short),
            "amount": words.decimal_string(mark.short),
        }
        for floor in floors(judged)
        for year, mark in zip(years, [*floor.years, floor.all_years], strict=True)
        if mark.short
    ]


def print_funds(judged: Evaluation) -> None:
    if not (funding := sources_and_uses(judged)):
        return
    lines: list[tuple[str, str, int, int | None, int | None]] = []
    is_by_year = len(funding.funds) <= _MOST_FUNDS_BY_YEAR
    for fund in funding.funds:
        years = zip(funding.years, fund.drawn, fund.budget, fund.left, strict=True)
        if is_by_year:
            lines += [(fund.name, year, drawn, budget, left) for year, drawn, budget, left in years if drawn or budget]
        lines.append((fund.name, output.ALL_YEARS, fund.total_drawn, fund.total_budget, fund.total_left))
    no_fund = [*zip(funding.years, funding.no_fund, strict=True)] if is_by_year else []
    lines += [
        ("No fund", year, cents, None, None)
        for year, cents in [*no_fund, (output.ALL_YEARS, sum(funding.no_fund))]
        if cents
    ]
    shown = output.amount_format(judged.problem, (cents for _, _, *amounts in lines for cents in amounts))
    rows = (
        [name, year, shown(drawn), shown(budget), "" if left is None else shown(left)]
        for name, year, drawn, budget, left in lines
    )
    output.print_table(["Fund", "Year", "Drawn", "Budget", "Left"], output.named_once(rows))
    if not is_by_year:
        output.say("--json and a workbook have each fund by year.")


def print_floors(judged: Evaluation) -> None:
    problem, rows = judged.problem, []
    for floor in floors(judged):
        years = zip([*problem.calendar.year_labels, output.ALL_YEARS], [*floor.years, floor.all_years], strict=True)
        marks = {year: mark for year, mark in years if mark.wanted is not None}
        in_money = output.amount_format(problem, (cents for mark in marks.values() for cents in mark))
        shown = in_money if floor.is_money else _quantity
        for year, mark in marks.items():
            rows.append(
                [floor.name, year, shown(mark.wanted), shown(mark.reached), shown(mark.short) if mark.short else ""]
            )
    if rows:
        output.print_table(["Minimum or target", "Year", "At least", "Reached", "Short by"], output.named_once(rows))


def _quantity(hundredths: int | None) -> str:
    """A target is no money, so it has neither the currency nor the units."""
    return output.score(None if hundredths is None else hundredths / 100)
