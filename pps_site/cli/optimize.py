"""`pps optimize`: choose and schedule the projects of a file."""

from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from optimizer import Problem, Progress, Result, Settings, evaluate, solve
from optimizer.analysis import CALM, Account, Worth, grouping, without_floor
from optimizer.evaluation import unlimited
from optimizer.messages import words
from optimizer.methods import METHODS, gap_in_words
from optimizer.model import Schedule
from portfolios.spreadsheets import write_csv, write_xlsx
from pps_site.cli import money, output, pricing, why
from pps_site.cli import options as shared
from pps_site.cli.check import all_years_data, budgets_data
from pps_site.cli.collector import collector_paused, collector_resumed
from pps_site.cli.errors import BadInput, reported
from pps_site.cli.files import check_writable
from pps_site.cli.loading import Options, load_plan
from pps_site.cli.outcome import Outcome
from pps_site.cli.reading import reading_options
from pps_site.cli.summary import summarize

_DEFAULTS = Settings()


@click.command("optimize")
@reading_options
@shared.planning
@click.option(
    "--cut", type=shared.Number(0, 100), metavar="P",
    help="Fit budgets P% lower by delaying and dropping as few projects as possible. Implies --practical.",
)  # fmt: skip
@click.option(
    "--method", type=click.Choice(METHODS), default=_DEFAULTS.method, show_default=True,
    help="ranked goes down the list by score, ratio by value for money, and kcrgh is the paper's heuristic.",
)  # fmt: skip
@click.option(
    "--k", type=int, default=_DEFAULTS.k, show_default=True, help="How many of the best pairs kCRGH draws from."
)
@click.option("--seed", type=int, default=_DEFAULTS.seed, show_default=True)
@click.option("--time-limit", type=float, default=_DEFAULTS.time_limit, show_default=True, metavar="SECONDS")
@click.option(
    "--gap",
    type=float,
    default=_DEFAULTS.gap,
    show_default=True,
    metavar="FRACTION",
    help="Stop this close to the best.",
)
@click.option(
    "--calm", type=float, is_flag=False, flag_value=CALM, metavar="[SHARE]",
    help=f"Give up at most this share of the value ({CALM}) to keep as many current starts as possible.",
)  # fmt: skip
@click.option(
    "--why", "asked", multiple=True, metavar="NUMBER",
    help="Solve again to see what funding this project would displace. Repeatable.",
)  # fmt: skip
@click.option(
    "--price", "priced", multiple=True, metavar="ROW|all",
    help="Solve again without a Min: or Target: row, to see what it costs in value. Repeatable.",
)  # fmt: skip
@click.option("--group-by", metavar="HEADER", help="The column for subtotals.  [default: area, or else class]")
@click.option("--out", type=click.Path(dir_okay=False, writable=True, path_type=Path), help="Write an .xlsx or .csv.")
@shared.as_json
@collector_paused()
def command(
    file: Path, asked: tuple[str, ...], priced: tuple[str, ...], out: Path | None, as_json: bool, **options: Any
) -> None:
    """Choose and schedule the projects of a file. Ctrl-C keeps the best plan so far."""
    settings = _settings(options)
    if out:
        check_writable(out, [file, *(given for given in options.values() if isinstance(given, Path))])
    plan = load_plan(file, options, cut=options["cut"])
    why.check_numbers(plan.problem, asked)
    rows = pricing.rows_asked(plan.problem, priced)
    with reported():
        group_by = grouping(plan.problem, options["group_by"])
    output.warn(plan.warnings)
    outcome = Outcome(plan, settings, _solve(plan.problem, settings))
    new_warnings = [warning for warning in outcome.result.warnings if warning not in plan.warnings]
    output.warn(new_warnings)
    answers = [_answer(outcome, number) for number in dict.fromkeys(asked)]
    prices = _prices(outcome, rows)
    try:
        if as_json:
            output.print_json(_data(outcome, answers, prices, [*plan.warnings, *new_warnings]))
        else:
            summarize(outcome, group_by, prices)
            for answer in answers:
                answer.say()
    finally:  # a pipe to `head` may have closed
        if out:
            _write(out, outcome, prices, title=file.stem, group_by=group_by)


def _write(out: Path, outcome: Outcome, prices: list[pricing.Price], *, title: str, group_by: str) -> None:
    as_csv = out.suffix.lower() == ".csv"
    contents = _exported(outcome, prices, title=title, group_by=group_by, as_csv=as_csv)
    with reported(out):
        out.write_bytes(contents)
    if as_csv:
        click.echo(output.CSV_LOSES_SETTINGS, err=True)
    click.echo(f"Wrote {out}", err=True)


def _settings(options: Options) -> Settings:
    given = {name: options[name] for name in ("method", "k", "seed", "time_limit", "gap", "calm")}
    if given["calm"] is not None and given["method"] != "best":
        raise BadInput("--calm needs --method best: no other looks at the current starts.")
    if given["calm"] is None and given["method"] == "best" and options["cut"] is not None:
        given["calm"] = CALM
    with reported():
        return Settings(**given)


def _answer(outcome: Outcome, number: str) -> why.Answer:
    inquiry = why.inquiry(outcome, number)
    return why.Answer(outcome, number, _solve(*inquiry) if inquiry else None)


def _prices(outcome: Outcome, rows: list[str]) -> list[pricing.Price]:
    """What calm gives up is not a floor's doing, so neither side of the comparison is calm."""
    problem, held, eager = outcome.plan.problem, outcome.result, replace(outcome.settings, calm=None)
    if rows and outcome.is_calm:
        held = _solve(problem, eager, held.schedule)
    return [pricing.Price(row, held, _solve(without_floor(problem, row), eager, held.schedule)) for row in rows]


def _exported(outcome: Outcome, prices: list[pricing.Price], *, title: str, group_by: str, as_csv: bool) -> bytes:
    plan, result = outcome.plan, outcome.result
    planned = plan.full.rescheduled(result.schedule) if plan.reserve else outcome.planned
    if as_csv:
        return write_csv(planned, reasons=outcome.reasons)
    return write_xlsx(
        planned,
        title=title,
        reasons=outcome.reasons,
        baseline=plan.source,
        bound=result.bound,
        notes=[f"Budgets: {plan.origin}.", *result.warnings],
        reserve=plan.reserve,
        concerns=[f"{concern.message} Remedy: {concern.remedy.label}." for concern in outcome.concerns],
        assumptions=outcome.assumptions,
        baselines=outcome.baselines,
        method=result.method,
        is_calm=outcome.is_calm,
        group_by=group_by,
        prices=list(map(str, prices)),
    )


@collector_resumed()
def _solve(problem: Problem, settings: Settings, *hints: Schedule) -> Result:
    with output.interruption() as asked, output.progress_bar() as show, reported():

        def on_progress(progress: Progress) -> None:
            text = "searching" if progress.value is None else f"value {Worth(problem).text(progress.value)}"
            if progress.value is not None and progress.bound is not None:
                text += f", {gap_in_words(progress.value, progress.bound)}"
            show(progress.fraction, text)

        return solve(problem, settings, hints=hints, on_progress=on_progress, should_stop=asked.is_set)


def _changes_data(outcome: Outcome) -> dict[str, Any]:
    """Against the file's own schedule, even where that is empty."""
    found = Account(outcome.planned, outcome.plan.initial)
    tallies = [("funded", found.funded), ("unfunded", found.unfunded), *found.tallies.items()]
    return {
        "moved": found.tallies["advanced"].projects + found.tallies["delayed"].projects,
        **{kind: tally.projects for kind, tally in found.tallies.items()},
        "amounts": {name: words.decimal_string(tally.amount) for name, tally in tallies},
        "changes": output.changes_data(found.changes),
    }


def _data(
    outcome: Outcome, answers: list[why.Answer], prices: list[pricing.Price], warnings: list[str]
) -> dict[str, Any]:
    plan, result = outcome.plan, outcome.result
    problem, initial = plan.problem, evaluate(plan.initial)
    rows = zip(problem.projects, result.schedule, outcome.reasons, outcome.standings, strict=True)
    return {
        "method": result.method,
        "value": result.value,
        "bound": result.bound,
        "gap": result.gap,
        "initial_value": initial.value,
        "unlimited_value": unlimited(problem).value,
        "baselines": dict(outcome.baselines),
        "seconds": round(result.seconds, 3),
        "stopped_by": result.stopped_by,
        "first_year": problem.first_year,
        "years": problem.years,
        "settings": output.settings_data(problem),
        "budgets": budgets_data(problem),
        "all_years": all_years_data(problem),
        "full_budgets": budgets_data(plan.full),
        "reserve_percent": plan.reserve,
        "assumptions": list(map(str, outcome.assumptions)),
        "spend": words.decimal_string(result.evaluation.spend),
        "yearly_spend": {
            name: list(map(words.decimal_string, row)) for name, row in result.evaluation.yearly_spend.items()
        },
        "initial_spend": words.decimal_string(initial.spend),
        "overspend": words.decimal_string(result.evaluation.overspend),
        "shortfalls": money.shortfalls_data(result.evaluation),
        "funding": money.funding_data(result.evaluation),
        "prices": [price.data() for price in prices],
        **_changes_data(outcome),
        "concerns": output.concerns_data(outcome.concerns),
        "warnings": warnings,
        "why": [answer.data() for answer in answers],
        "schedule": [
            {"number": project.number, "start": start, "reason": reason, "standing": standing}
            for project, start, reason, standing in sorted(rows, key=lambda row: words.natural_key(row[0].number))
        ],
    }
