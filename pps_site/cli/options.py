"""The options that several commands share."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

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


def _resources(_: click.Context, __: click.Parameter, pairs: tuple[str, ...]) -> dict[str, int]:
    limits = {}
    for pair in pairs:
        name, _equals, limit = (part.strip() for part in pair.rpartition("="))
        if not name or not limit.isdecimal() or len(limit) > 9:
            raise click.BadParameter(f"{pair!r} is not NAME=N with a whole number, such as Crane=2.")
        limits[name] = int(limit)
    return limits


def together(*decorators: Decorator) -> Decorator:
    def apply(command: Any) -> Any:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


budgets_file = click.option("--budgets", type=FILE, help="One row for each classification, one column for each year.")

rules = together(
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

planning = together(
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
