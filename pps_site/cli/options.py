"""The options that several commands share."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from optimizer.model import FIRST_YEARS, MAX_MONTHS, MAX_YEARS
from portfolios.spreadsheets.cells import fold
from portfolios.spreadsheets.detect.guesses import known_column
from portfolios.spreadsheets.schema.columns import BY_FIELD

Decorator = Callable[[Any], Any]
FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
MAX_PERCENT = 10_000


class Number(click.FloatRange):
    """A range that also refuses `nan`, which compares as inside every range."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        if not math.isfinite(number := super().convert(value, param, ctx)):
            self.fail(f"{value} is not a number.", param, ctx)
        return float(number)


def _columns(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    fields = {fold(name): name for name in BY_FIELD}
    columns = {}
    for pair in pairs:
        name, equals, header = pair.partition("=")
        known = known_column(name)
        if not equals or not (field := fields.get(fold(name)) or (known and known.field)):
            raise click.BadParameter(f"{pair!r} is not FIELD=HEADER with a field out of {', '.join(BY_FIELD)}.")
        columns[field] = header.strip()
    return columns


def _resources(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, int]:
    limits = {}
    for pair in pairs:
        name, _equals, limit = (part.strip() for part in pair.rpartition("="))
        if not name or not limit.isdecimal() or len(limit) > 9:
            raise click.BadParameter(f"{pair!r} is not NAME=N with a whole number, such as Crane=2.")
        limits[name] = int(limit)
    return limits


def _together(*decorators: Decorator) -> Decorator:
    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


reading = _together(
    click.argument("file", type=FILE),
    click.option("--sheet", default="", metavar="NAME", help="The sheet that holds the projects."),
    click.option("--header-row", type=click.IntRange(1), metavar="N", help="The row that holds the headers."),
    click.option(
        "--column", "columns", multiple=True, callback=_columns, metavar="FIELD=HEADER",
        help="Which column holds a field, such as risk=Score. Nothing after = means none does. Repeatable.",
    ),
    click.option("--periods", default="", metavar="TEXT", help="Part of the name of the series that holds the costs."),
    click.option(
        "--first-year", type=click.IntRange(FIRST_YEARS[0], FIRST_YEARS[-1]), metavar="Y", help="When the plan begins."
    ),
    click.option("--years", type=click.IntRange(1, MAX_YEARS), metavar="N", help="The horizon."),
    click.option(
        "--duration", type=click.IntRange(1, MAX_MONTHS), metavar="MONTHS", help="Spread a single cost over this long."
    ),
    click.option("--equal-risk", is_flag=True, help="Count every project's risk as 1."),
    click.option("--decimal", type=click.Choice([",", "."]), help="The decimal mark."),
    click.option("--encoding", default="", metavar="NAME", help="Of a text file, such as cp1250."),
    click.option("--skip-bad-rows", is_flag=True, help="Leave out the rows that have errors."),
)  # fmt: skip

budgets_file = click.option("--budgets", type=FILE, help="One row for each classification, one column for each year.")

rules = _together(
    click.option("--carry-over/--no-carry-over", default=None, help="Move unspent budget to the next year."),
    click.option(
        "--benefit-years", type=click.IntRange(0, 100), metavar="N", help="Count finished work for N more years."
    ),
    click.option(
        "--resource", "resources", multiple=True, callback=_resources, metavar="NAME=N",
        help="Let N projects use a resource at once. Repeatable.",
    ),
    click.option("--freeze-before", metavar="MONTH", help="Keep the work that starts before a month such as 2027-07."),
)  # fmt: skip

planning = _together(
    budgets_file,
    click.option(
        "--budget-percent", type=Number(0, MAX_PERCENT), default=100, metavar="P",
        help="Scale the budgets that would otherwise apply.",
    ),
    click.option(
        "--reserve", type=Number(0, 100, max_open=True), default=0, metavar="PERCENT",
        help="Hold back this share of every budget against overruns.",
    ),
    rules,
    click.option("--keep-long", is_flag=True, help="Pin the programmes that cannot finish inside the horizon."),
)  # fmt: skip

as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON for programs.")
