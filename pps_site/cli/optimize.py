"""`pps optimize`: choose and schedule the projects of a file."""

import tempfile
from pathlib import Path
from typing import Any

import click

from optimizer import Problem, Progress, Result, Settings, evaluate, solve
from optimizer.analysis import proof_assumptions
from optimizer.evaluation import reasons
from optimizer.messages import Message, words
from optimizer.methods import METHODS, gap_in_words, stop_in_words
from portfolios.spreadsheets import write_csv, write_xlsx
from pps_site.cli import options as shared
from pps_site.cli import output
from pps_site.cli.check import budgets_data
from pps_site.cli.errors import BadInput, reported
from pps_site.cli.loading import Plan, load_plan
from pps_site.cli.reading import reading_options

_DEFAULTS = Settings()
_CALM = 0.005
_LARGEST_OPEN = 5


@click.command("optimize")
@reading_options
@shared.planning
@click.option("--method", type=click.Choice(METHODS), default=_DEFAULTS.method, show_default=True)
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
    "--calm", type=float, is_flag=False, flag_value=_CALM, metavar="[SHARE]",
    help=f"Give up at most this share of the value ({_CALM}) to keep as many current starts as possible.",
)  # fmt: skip
@click.option("--out", type=click.Path(dir_okay=False, writable=True, path_type=Path), help="Write an .xlsx or .csv.")
@shared.as_json
def command(file: Path, out: Path | None, as_json: bool, **options: Any) -> None:
    """Choose and schedule the projects of a file. Ctrl-C keeps the best plan so far."""
    with reported():
        settings = Settings(**{name: options[name] for name in ("method", "k", "seed", "time_limit", "gap", "calm")})
    if settings.calm is not None and settings.method == "kcrgh":
        raise BadInput("--calm needs --method best: kCRGH does not look at the current starts.")
    if out:
        _check_writable(out, [file, *filter(None, [options["budgets"]])])
    plan = load_plan(file, options)
    output.warn(plan.warnings)
    result = _solve(plan.problem, settings)
    new_warnings = [warning for warning in result.warnings if warning not in plan.warnings]
    output.warn(new_warnings)
    why = list(map(str, reasons(plan.problem, result.schedule)))
    if as_json:
        output.print_json(_data(plan, result, why, [*plan.warnings, *new_warnings]))
    else:
        _summarize(plan, result, why)
    if out:
        contents = _exported(plan, result, why, title=file.stem, as_csv=out.suffix.lower() == ".csv")
        with reported(out):
            out.write_bytes(contents)
        click.echo(f"Wrote {out}", err=True)


def _exported(plan: Plan, result: Result, why: list[str], *, title: str, as_csv: bool) -> bytes:
    planned = plan.full.rescheduled(result.schedule)
    if as_csv:
        return write_csv(planned, reasons=why)
    return write_xlsx(
        planned,
        title=title,
        reasons=why,
        baseline=plan.initial if plan.has_schedule else None,
        bound=result.bound,
        notes=[f"Budgets: {plan.origin}.", *result.warnings],
        reserve=plan.reserve,
    )


def _assumptions(plan: Plan, result: Result) -> list[Message]:
    return proof_assumptions(plan.problem, reserve=plan.reserve, found=result.evaluation)


def _check_writable(out: Path, inputs: list[Path]) -> None:
    if out.suffix.lower() not in (".xlsx", ".csv"):
        raise BadInput(f"--out must end in .xlsx or .csv, unlike {out}.")
    with reported(out):
        if out.exists() and any(map(out.samefile, inputs)):
            raise BadInput(f"--out would overwrite the input {out}. Choose another name.")
        with out.open("ab") if out.exists() else tempfile.TemporaryFile(dir=out.parent):
            pass


def _solve(problem: Problem, settings: Settings) -> Result:
    with output.interruption() as asked, output.progress_bar() as show, reported():

        def on_progress(progress: Progress) -> None:
            text = "searching" if progress.value is None else f"value {output.figure(progress.value)}"
            if progress.value is not None and progress.bound is not None:
                text += f", {gap_in_words(progress.value, progress.bound)}"
            show(progress.fraction, text)

        return solve(problem, settings, on_progress=on_progress, should_stop=asked.is_set)


def _changes(problem: Problem, result: Result) -> dict[str, int]:
    pairs = [(old, new) for old, new in zip(problem.schedule, result.schedule, strict=True) if old != new]
    added, dropped = sum(old is None for old, _ in pairs), sum(new is None for _, new in pairs)
    return {"moved": len(pairs) - added - dropped, "added": added, "dropped": dropped}


def _data(plan: Plan, result: Result, why: list[str], warnings: list[str]) -> dict[str, Any]:
    problem, initial = plan.problem, evaluate(plan.initial)
    rows = zip(problem.projects, result.schedule, why, strict=True)
    return {
        "method": result.method,
        "value": result.value,
        "bound": result.bound,
        "gap": result.gap,
        "initial_value": initial.value,
        "seconds": round(result.seconds, 3),
        "stopped_by": result.stopped_by,
        "first_year": problem.first_year,
        "years": problem.years,
        "budgets": budgets_data(problem),
        "full_budgets": budgets_data(plan.full),
        "reserve_percent": plan.reserve,
        "assumptions": list(map(str, _assumptions(plan, result))),
        "spend": words.decimal_string(result.evaluation.spend),
        "initial_spend": words.decimal_string(initial.spend),
        "overspend": words.decimal_string(result.evaluation.overspend),
        **_changes(problem, result),
        "warnings": warnings,
        "schedule": [
            {"number": project.number, "start": start, "reason": reason}
            for project, start, reason in sorted(rows, key=lambda row: words.natural_key(row[0].number))
        ],
    }


def _summarize(plan: Plan, result: Result, why: list[str]) -> None:
    _say_gain(plan, result)
    _say_proof(plan, result)
    selected = f"{result.evaluation.selected:,} of {words.count(len(plan.problem.projects), 'project')} selected"
    changes = words.listing(f"{count:,} {change}" for change, count in _changes(plan.problem, result).items() if count)
    output.say(f"{selected}: {changes or 'nothing changed'}." if plan.has_schedule else f"{selected}.")
    output.print_spend(plan.problem.rescheduled(result.schedule), plan.initial if plan.has_schedule else None)
    _print_left_out(plan.problem, result, why)


def _say_gain(plan: Plan, result: Result) -> None:
    initial = evaluate(plan.initial)
    headline = f"Value {output.figure(result.value)}"
    if plan.has_schedule and initial.value:
        headline += f", {result.value / initial.value - 1:+.1%} on the initial plan's {output.figure(initial.value)}"
    output.say(f"{headline}.", bold=True)
    output.say(f"Budgets: {plan.planned_origin}.")
    before = f", and the initial plan {words.money(initial.spend)}" if plan.has_schedule else ""
    output.say(f"This plan spends {words.money(result.evaluation.spend)}{before}.")


def _say_proof(plan: Plan, result: Result) -> None:
    gap = gap_in_words(result.value, result.bound)
    output.say(f"The value is {gap}.")
    output.say_assumptions(_assumptions(plan, result))
    took = f"It took {result.seconds:.1f} s."
    is_proven = gap == gap_in_words(result.value, result.value)
    output.say(took if is_proven else f"{stop_in_words(result.stopped_by)} {took}")


def _print_left_out(problem: Problem, result: Result, why: list[str]) -> None:
    rows = zip(problem.projects, result.schedule, why, strict=True)
    left_out = [(project, reason) for project, start, reason in rows if start is None]
    left_out.sort(key=lambda pair: -pair[0].risk)
    lines = [
        [f"{project.number} {project.description}"[:50], output.figure(project.risk), reason]
        for project, reason in left_out[:_LARGEST_OPEN]
    ]
    if lines:
        output.print_table(["Largest risks left out", "Risk", "Why"], lines, text_columns=(0, 2))
