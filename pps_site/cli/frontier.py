"""`pps frontier`: what more or less money buys."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from optimizer import evaluate
from optimizer.analysis import (
    CALM,
    CUT_PERCENTS,
    DEFAULT_PERCENTS,
    Concern,
    Point,
    Worth,
    account,
    break_even,
    concerns,
    cut,
    frontier,
    missed_floors,
    point_settings,
    proof_assumptions,
    raised_budgets,
    saving,
    scaled,
)
from optimizer.evaluation import unlimited
from optimizer.messages import Message, words
from optimizer.methods import gap_in_words
from pps_site.cli import money, output
from pps_site.cli import options as shared
from pps_site.cli.errors import reported
from pps_site.cli.loading import Plan, load_plan
from pps_site.cli.reading import reading_options
from pps_site.cli.remedies import say_concerns


def _percents(context: click.Context, option: click.Parameter, text: str | None) -> list[float]:
    if text is None:
        return []
    number = shared.Number(0, shared.MAX_PERCENT)
    percents = {number.convert(part.strip(" %"), option, context) for part in text.split(",")}
    return [int(percent) if percent.is_integer() else percent for percent in sorted(percents)]


@click.command("frontier")
@reading_options
@shared.planning
@click.option(
    "--percents", callback=_percents, metavar="P,P,…",
    help="The shares of the budgets to try.  [default: 70 to 130 by 10; with --only-cuts, 70 to 100 by 5]",
)  # fmt: skip
@click.option("--only-cuts", is_flag=True, help="Make each point as `optimize --cut` would. Implies --practical.")
@click.option(
    "--time-limit", type=float, metavar="SECONDS", help="For each point.  [default: 1.5, more for large plans]"
)
@click.option("--seed", type=int, default=0, show_default=True)
@shared.as_json
def command(
    file: Path,
    percents: list[float],
    only_cuts: bool,
    time_limit: float | None,
    seed: int,
    as_json: bool,
    **options: Any,
) -> None:
    """Show what more or less money buys. Ctrl-C keeps the points so far."""
    plan = load_plan(file, options, cut=0 if only_cuts else None)
    percents, worth = percents or [*(CUT_PERCENTS if only_cuts else DEFAULT_PERCENTS)], Worth(plan.problem)
    with reported():
        settings = replace(point_settings(plan.problem), seed=seed, calm=CALM if only_cuts else None)
        settings = settings if time_limit is None else replace(settings, time_limit=time_limit)
    output.warn(plan.warnings)
    points: list[Point] = []
    with output.interruption() as asked, output.progress_bar() as show, reported():
        for point in frontier(plan.problem, settings, percents):
            points.append(point)
            show(len(points) / (len(percents) + 1), f"{point.percent:g}%: value {worth.text(point.result.value)}")
            if asked.is_set():
                break
        can_gain = evaluate(plan.initial).value and not only_cuts
        even = break_even(plan.problem, settings, asked.is_set) if can_gain else None
    overspent = [
        f"At {point.percent:g}%, required work overspends by {plan.problem.amount(cents)}."
        for point in points
        if (cents := point.result.evaluation.overspend)
    ]
    output.warn(overspent)
    if as_json:
        output.print_json(_data(plan, points, even, [*plan.warnings, *overspent]))
    else:
        _summarize(plan, points, even)


def _assumptions(plan: Plan, points: list[Point]) -> list[Message]:
    return [
        *proof_assumptions(plan.problem, reserve=plan.reserve),
        *raised_budgets(points),
        *missed_floors(plan.problem, points),
    ]


def _concerns(plan: Plan, point: Point) -> list[Concern]:
    return concerns(scaled(plan.problem, point.percent), point.result.schedule, plan.initial)


def _data(plan: Plan, points: list[Point], even: Point | None, warnings: list[str]) -> dict[str, Any]:
    initial = evaluate(plan.initial)
    return {
        "initial_value": initial.value,
        "initial_spend": words.decimal_string(initial.spend),
        "unlimited_value": unlimited(plan.problem).value,
        "settings": output.settings_data(plan.problem),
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
                "shortfalls": money.shortfalls_data(point.result.evaluation),
                "selected": point.result.evaluation.selected,
                "concerns": output.concerns_data(_concerns(plan, point)),
            }
            for point in points
        ],
    }


def _summarize(plan: Plan, points: list[Point], even: Point | None) -> None:
    problem, initial, worth = plan.problem, evaluate(plan.initial), Worth(plan.problem)
    output.say(f"Budgets at 100%: {plan.planned_origin}.")
    if plan.has_schedule:
        spend = problem.amount(initial.spend).short
        output.say(f"The initial plan spends {spend} and has a value of {worth.text(initial.value)}.")
    saved = saving(plan.initial, [even, *points] if even else points) if plan.has_schedule else None
    if saved:
        spend, share = problem.amount(saved.point.figures.spend).short, f"{saved.point.percent:g}%"
        output.say(f"The same value needs {saved.percent}% less money: {spend}, at {share} of the budgets.", bold=True)
    _print_points(plan, points)
    if (after_cut := cut(problem, points)) and after_cut.projects:
        dropped = words.projects(*words.shortlist(project.number for project in after_cut.projects))
        cost = problem.amount(after_cut.cost).short
        output.say()
        output.say(f"A cut of {after_cut.percent}% drops work costing {cost}, the dearest first: {dropped}.")
    # The saving is the claim that a reader takes away, so the plan behind it is the one to doubt.
    doubted = saved.point if saved else min(points, key=lambda point: abs(point.percent - 100))
    title = f" about the plan at {doubted.percent:g}%"
    say_concerns(plan, _concerns(plan, doubted), title=title, only_cuts="--only-cuts")
    output.say()
    output.say(str(worth.explanation))
    output.say_assumptions(_assumptions(plan, points))


def _print_points(plan: Plan, points: list[Point]) -> None:
    problem, worth = plan.problem, Worth(plan.problem)
    before = evaluate(plan.initial).value if plan.has_schedule else 0
    rows = []
    for point in points:
        result = point.result
        found = account(problem.rescheduled(result.schedule), plan.source)
        lost = {"Unfunded": found.unfunded}
        if problem.only_cuts:
            lost = {"Dropped": found.tallies["dropped"], "Delayed": found.tallies["delayed"]}
        rows.append(
            {
                "Budgets": f"{point.percent:g}%",
                "Spend": problem.amount(found.spend).short,
                "Projects": f"{found.funded.projects:,}",
                **{title: output.tally(problem, tally) for title, tally in lost.items()},
                "Value": worth.text(result.value),
                **({"Gain": f"{result.value / before - 1:+.1%}"} if before else {}),
                "The value is": str(gap_in_words(result.value, result.bound)),
            }
        )
    output.print_table(list(rows[0]), (list(row.values()) for row in rows), text_columns=(len(rows[0]) - 1,))
