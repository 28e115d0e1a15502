"""The options that say how a file is read, and reading it that way."""

from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import click

from optimizer.model import FIRST_YEARS, MAX_MONTHS, MAX_YEARS, MONTHS_PER_YEAR
from portfolios.spreadsheets import Reading, ReadOptions, read_budgets, read_criteria, read_plan
from portfolios.spreadsheets.cells import fold
from portfolios.spreadsheets.detect.guesses import known_column
from portfolios.spreadsheets.schema.columns import BY_FIELD
from pps_site.cli.collector import collector_paused
from pps_site.cli.errors import reported
from pps_site.cli.files import contents
from pps_site.cli.options import FILE, together


def _columns(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    fields = {fold(name): field for field, column in BY_FIELD.items() for name in (column.header, field)}
    columns = {}
    for pair in pairs:
        name, equals, header = pair.partition("=")
        known = known_column(name)
        if not equals or not (field := fields.get(fold(name)) or (known and known.field)):
            raise click.BadParameter(f"{pair!r} is not FIELD=HEADER with a field out of {', '.join(BY_FIELD)}.")
        columns[field] = header.strip()
    return columns


def _labels(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    if bare := [pair for pair in pairs if "=" not in pair]:
        raise click.BadParameter(f"{bare[0]!r} is not HEADER=LABEL, such as Cycle=adopted.")
    return {header.strip(): label.strip() for header, _equals, label in (pair.partition("=") for pair in pairs)}


reading_options = together(
    click.argument("file", type=FILE),
    click.option(
        "--sheet", "sheets", multiple=True, metavar="NAME",
        help="The sheet that holds the projects. Repeat it to read several as one plan.",
    ),
    click.option("--all-sheets", is_flag=True, help="Read every sheet of projects, with its name as the area."),
    click.option("--header-row", type=click.IntRange(1), metavar="N", help="The row that holds the headers."),
    click.option(
        "--column", "columns", multiple=True, callback=_columns, metavar="FIELD=HEADER",
        help="Which column holds a field, such as risk=Score. Nothing after = means none does. Repeatable.",
    ),
    click.option(
        "--only", multiple=True, callback=_labels, metavar="HEADER=LABEL",
        help="Read only the rows with this label. Nothing after = means all of them. Repeatable.",
    ),
    click.option("--add-repeats", is_flag=True, help="Add up the rows that share a project number."),
    click.option("--periods", default="", metavar="TEXT", help="Part of the name of the series that holds the costs."),
    click.option(
        "--first-year", type=click.IntRange(FIRST_YEARS[0], FIRST_YEARS[-1]), metavar="Y", help="When the plan begins."
    ),
    click.option("--years", type=click.IntRange(1, MAX_YEARS), metavar="N", help="The horizon."),
    click.option(
        "--duration", type=click.IntRange(1, MAX_MONTHS), metavar="MONTHS", help="Spread a single cost over this long."
    ),
    click.option("--equal-risk", is_flag=True, help="Count every project's risk as 1."),
    click.option("--criteria", type=FILE, help="Build the scores from columns: Column, Weight, Worst, Best, Points."),
    click.option("--budget", default="", metavar="AMOUNT", help="One limit on all spend in each year, such as 900M."),
    click.option(
        "--year-starts", type=click.IntRange(1, MONTHS_PER_YEAR), metavar="MONTH",
        help="The month in which a budget year begins: 7 for July.",
    ),
    click.option("--years-named-by-start", is_flag=True, help="FY2028 begins in 2028, and does not end in it."),
    click.option("--currency", metavar="SIGN", help="Show amounts with this sign or code."),
    click.option("--units", type=click.IntRange(1), metavar="N", help="What an amount of 1 stands for, such as 1000."),
    click.option("--decimal", type=click.Choice([",", "."]), help="The decimal mark."),
    click.option("--encoding", default="", metavar="NAME", help="Of a text file, such as cp1250."),
    click.option("--skip-bad-rows", is_flag=True, help="Leave out the rows that have errors."),
)  # fmt: skip


@collector_paused()
def read_file(file: Path, options: dict[str, Any], *, score_optional: bool = False) -> Reading:
    """The file with its budgets. With `score_optional`, one that has no scores is read as equal priorities."""
    given = {each.name: options[each.name] for each in fields(ReadOptions) if options.get(each.name)}
    given["sheets"] = [name for name in options["sheets"] if name]
    if options["criteria"]:
        with reported(options["criteria"]):
            given["criteria"] = read_criteria(contents(options["criteria"]))
    chosen = ReadOptions(**given, score_optional=score_optional)
    budgets = None
    if options["budgets"]:
        with reported(options["budgets"]):
            budgets = read_budgets(contents(options["budgets"]), decimal=chosen.decimal)
    with reported(file):
        reading = read_plan(contents(file), chosen, budgets=budgets)
    return replace(reading, statements=[*reading.statements, *(f"Skipped {fault}" for fault in reading.faults)])
