"""`pps frontier`: what more or less money buys."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from optimizer import evaluate
from optimizer.analysis import (
    DEFAULT_PERCENTS,
    Point,
    break_even,
    cut,
    frontier,
    point_settings,
    proof_assumptions,
    raised_budgets,
    saving,
)
from optimizer.messages import Message, words
from optimizer.methods import gap_in_words
from pps_site.cli import options as shared
from pps_site.cli import output
from pps_site.cli.errors import reported
from pps_site.cli.loading import Plan, load_plan
from pps_site.cli.reading import reading_options


def _percents(context: click.Context, option: click.Parameter, text: str) -> list[float]:
    number = shared.Number(0, shared.MAX_PERCENT)
    percents = {number.convert(part.strip(" %"), option, context) for part in text.split(",")}
    return [int(percent) if percent.is_integer() else percent for percent in sorted(percents)]


@click.command("frontier")
@reading_options
@shared.planning
@click.option(
    "--percents", default=",".join(map(str, DEFAULT_PERCENTS)), show_default=True, callback=_percents, metavar="P,P,…",
    help="The shares of the budgets to try.",
)  # fmt: skip
@click.option(
    "--time-limit", type=float, metavar="SECONDS", help="For each point.  [default: 1.5, more for large plans]"
)
@click.option("--seed", type=int, default=0, show_default=True)
@shared.as_json
def command(
    file: Path, percents: list[float], time_limit: float | None, seed: int, as_json: bool, **options: Any
) -> None:
    """Show what more or less money buys. Ctrl-C keeps the points so far."""
    plan = load_plan(file, options)
    with reported():
        settings = replace(point_settings(plan.problem), seed=seed)
        settings = settings if time_limit is None else replace(settings, time_limit=time_limit)
    output.warn(plan.warnings)
    points: list[Point] = []
    with output.interruption() as asked, output.progress_bar() as show, reported():
        for point in frontier(plan.problem, settings, percents):
            points.append(point)
            show(len(points) / (len(percents) + 1), f"{point.percent:g}%: value {output.figure(point.result.value)}")
            if asked.is_set():
                break
        even = break_even(plan.problem, settings, asked.is_set) if evaluate(plan.initial).value else None
    overspent = [
        f"At {point.percent:g}%, required work overspends by {words.money(cents)}."
        for point in points
        if (cents := point.result.evaluation.overspend)
    ]
    output.warn(overspent)
    if as_json:
        output.print_json(_data(plan, points, even, [*plan.warnings, *overspent]))
    else:
        _summarize(plan, points, even)


def _assumptions(plan: Plan, points: list[Point]) -> list[Message]:
    return [*proof_assumptions(plan.problem, reserve=plan.reserve), *raised_budgets(points)]


def _data(plan: Plan, points: list[Point], even: Point | None, warnings: list[str]) -> dict[str, Any]:
    initial = evaluate(plan.initial)
    return {
        "initial_value": initial.value,
        "initial_spend": words.decimal_string(initial.spend),
        "break_even_percent": even and even.percent,
        "reserve_percent": plan.reserve,
        "assumptions": list(map(str, _assumptions(plan, points))),
        "warnings": warnings,
        "points": [
            {
                "percent": point.percent,
                "value": point.result.value,
                "bound": point.result.bound,
                "spend": words.decimal_string(point.result.evaluation.spend),
                "overspend": words.decimal_string(point.result.evaluation.overspend),
                "selected": point.result.evaluation.selected,
            }
            for point in points
        ],
    }


def _summarize(plan: Plan, points: list[Point], even: Point | None) -> None:
    initial = evaluate(plan.initial)
    output.say(f"Budgets at 100%: {plan.planned_origin}.")
    output.say(
        f"The initial plan has a value of {output.figure(initial.value)} and spends {words.money(initial.spend)}."
    )
    if saved := saving(plan.initial, [even, *points] if even else points):
        spend, share = words.money(saved.point.figures.spend), f"{saved.point.percent:g}%"
        output.say(f"The same value needs {saved.percent}% less money: {spend}, at {share} of the budgets.", bold=True)
    rows = (
        [
            f"{point.percent:g}%",
            output.exact(point.result.evaluation.spend),
            f"{point.result.evaluation.selected:,}",
            output.figure(point.result.value),
            f"{point.result.value / initial.value - 1:+.1%}" if initial.value else "",
            str(gap_in_words(point.result.value, point.result.bound)),
        ]
        for point in points
    )
    output.print_table(["Budgets", "Spend", "Projects", "Value", "Gain", "The value is"], rows, text_columns=(5,))
    output.say_assumptions(_assumptions(plan, points))
    after_cut = cut(plan.problem, points)
    if after_cut and after_cut.projects:
        dropped = words.named(project.number for project in after_cut.projects)
        output.say()
        output.say(f"A cut of {after_cut.percent}% drops {dropped}.")
