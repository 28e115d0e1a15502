"""`pps roll`: the plan a year later."""

from collections import Counter
from pathlib import Path
from typing import Any

import click

from optimizer import Problem
from optimizer.evaluation import conflicts
from optimizer.messages import YearMonth, words
from optimizer.rolling import STATUSES, Actual, Entry, Rolled, reconciliation, roll
from portfolios.spreadsheets import read_actuals, write_actuals, write_csv, write_xlsx
from pps_site.cli import options as shared
from pps_site.cli import output
from pps_site.cli.errors import BadInput, reported
from pps_site.cli.files import check_writable, contents
from pps_site.cli.loading import read
from pps_site.cli.reading import reading_options

_TARGET = click.Path(dir_okay=False, writable=True, path_type=Path)


@click.command("roll")
@reading_options
@shared.budgets_file
@shared.rules
@click.option("--actuals", type=shared.FILE, help="Project number, Work status, Spent, Remaining cost and Finish.")
@click.option("--out", type=_TARGET, help="Write the next plan as an .xlsx or .csv. Without it, only show the outcome.")
@click.option("--actuals-out", type=_TARGET, help="Write the actuals to fill in, as an .xlsx, and roll nothing.")
@shared.as_json
def command(file: Path, out: Path | None, actuals_out: Path | None, as_json: bool, **options: Any) -> None:
    """Move a plan on by a year. A project without actuals went as planned."""
    if actuals_out and (out or options["actuals"] or actuals_out.suffix.lower() != ".xlsx"):
        raise BadInput("--actuals-out takes an .xlsx, and neither --actuals nor --out. Fill it in first, then roll.")
    if target := out or actuals_out:
        check_writable(target, [file, *(given for given in options.values() if isinstance(given, Path))])
    reading = read(file, options)
    if actuals_out:
        output.warn(reading.warnings)
        _write(actuals_out, write_actuals(reading.problem))
        return
    with reported():
        rolled = roll(reading.problem, _actuals(reading.problem, options))
    if not rolled.problem.projects:
        raise BadInput("All the work is done or cancelled, so there is no next plan. Add next year's projects first.")
    as_csv = bool(out and out.suffix.lower() == ".csv")
    warnings = [*reading.warnings, *(conflict.message for conflict in conflicts(rolled.problem))]
    if as_csv:
        warnings.append(output.CSV_LOSES_SETTINGS)
    try:
        if as_json:
            output.print_json(_data(rolled, warnings))
        else:
            output.warn(warnings)
            _say(rolled)
    finally:  # a pipe to `head` may have closed
        if out:
            plan, notes = rolled.problem, list(map(str, rolled.notes))
            _write(out, write_csv(plan) if as_csv else write_xlsx(plan, title=out.stem, notes=notes))


def _actuals(problem: Problem, options: dict[str, Any]) -> dict[str, Actual]:
    if not (path := options["actuals"]):
        return {}
    with reported(path):
        return read_actuals(contents(path), problem, decimal=options["decimal"] or "", encoding=options["encoding"])


def _write(path: Path, data: bytes) -> None:
    with reported(path):
        path.write_bytes(data)
    click.echo(f"Wrote {path}", err=True)


def _say(rolled: Rolled) -> None:
    problem, entries = rolled.problem, rolled.entries
    counts, calendar = Counter(entry.status for entry in entries), problem.calendar
    spent, planned = (problem.amount(sum(getattr(e, name) for e in entries)).short for name in ("spent", "planned"))
    output.say(f"The next plan covers {calendar.span_label}, with {words.count(len(problem.projects), 'project')}.")
    output.say(f"{calendar.year_label(-1)} spent {spent}, of {planned} planned.")
    output.say(f"Projects: {words.joined([f'{counts[status]:,} {status}' for status in STATUSES if counts[status]])}.")
    if counts["done"]:
        output.say(f"Completed: {words.named(entry.number for entry in entries if entry.status == 'done')}.")
    lines = [[str(label), str(problem.amount(cents))] for label, cents in reconciliation(entries)]
    output.print_table(["", "Amount"], lines)
    output.say()
    for note in rolled.notes:
        output.say(str(note))


def _data(rolled: Rolled, warnings: list[str]) -> dict[str, Any]:
    return {
        "first_year": rolled.problem.first_year,
        "years": rolled.problem.years,
        "completed": [entry.number for entry in rolled.entries if entry.status == "done"],
        "projects": list(map(_entry_data, rolled.entries)),
        "reconciliation": [
            {"code": label.code, "label": str(label), "amount": words.decimal_string(cents)}
            for label, cents in reconciliation(rolled.entries)
        ],
        "notes": [{"code": note.code, "message": str(note)} for note in rolled.notes],
        "warnings": warnings,
    }


def _entry_data(entry: Entry) -> dict[str, str | None]:
    return {
        "number": entry.number,
        "status": entry.status,
        "planned": words.decimal_string(entry.planned),
        "spent": words.decimal_string(entry.spent),
        "remaining": None if entry.after is None else words.decimal_string(entry.after),
        "finish": YearMonth(*entry.finish).iso if entry.finish else None,
    }
