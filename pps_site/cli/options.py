"""The options that several commands share."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from optimizer.model import HIGHEST_RATE, LOWEST_RATE, MAX_MONTHS, MAX_PROJECTS, SCORES, STEPS

Decorator = Callable[[Any], Any]
FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
MAX_PERCENT = 10_000
NO_LIMIT = "none"
SETTINGS = (
    "score",
    "discount",
    "inflation",
    "carry_over",
    "benefit_years",
    "no_spill",
    "step",
    "max_advance",
    "max_delay",
    "max_active",
)
"""The fields of `Problem` that a flag of the same name sets."""


class Number(click.FloatRange):
    """A range that also refuses `nan`, which compares as inside every range."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
        if not math.isfinite(number := super().convert(value, param, ctx)):
            self.fail(f"{value} is not a number.", param, ctx)
        return float(number)


class Limit(click.IntRange):
    """A whole number, or `NO_LIMIT`. That stays a word, since None is a flag that was not given."""

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        if (text := str(value).strip().casefold()) == NO_LIMIT:
            return NO_LIMIT
        if not text.isdecimal():
            self.fail(f"{value!r} is neither a whole number nor {NO_LIMIT}, for no limit.", param, ctx)
        return super().convert(value, param, ctx)


def given_settings(options: dict[str, Any]) -> dict[str, Any]:
    given = {name: options[name] for name in SETTINGS if options[name] is not None}
    return {name: None if value == NO_LIMIT else value for name, value in given.items()}


def setting_flag(name: str, value: object) -> str:
    """What to type to give one of `SETTINGS` this value."""
    flag = name.replace("_", "-")
    if isinstance(value, bool):
        return f"--{flag}" if value else f"--no-{flag}".replace("no-no-", "")
    return f"--{flag} {NO_LIMIT if value is None else value}"


def _step(_: click.Context, __: click.Parameter, text: str | None) -> int | None:
    return None if text is None else int(text)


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
    click.option(
        "--practical", is_flag=True,
        help="Suit a real plan: 10 benefit years, no spill, at most a year earlier, and today's pace.",
    ),
    click.option(
        "--score", type=click.Choice(SCORES),
        help="What a score says: the whole project's benefit, its urgency whatever its size, or its worth in money.",
    ),
    click.option(
        "--discount", type=Number(0, HIGHEST_RATE), metavar="PERCENT", help="Count later value this much less a year."
    ),
    click.option(
        "--inflation", type=Number(LOWEST_RATE, HIGHEST_RATE), metavar="PERCENT",
        help="Costs are in the first year's prices, and rise by this much a year.",
    ),
    click.option(
        "--costs-inflated", is_flag=True,
        help="The file's costs already include that inflation: convert them to the first year's prices.",
    ),
    click.option("--no-spill/--spill", "no_spill", default=None, help="End work inside the horizon, or as requested."),
    click.option(
        "--step", type=click.Choice([str(step) for step in STEPS]), callback=_step,
        help="Move work by whole months, quarters or years.",
    ),
    click.option(
        "--max-advance", type=Limit(0, 2 * MAX_MONTHS), metavar="MONTHS|none",
        help="Start at most this long before the requested start.",
    ),
    click.option(
        "--max-delay", type=Limit(0, 2 * MAX_MONTHS), metavar="MONTHS|none",
        help="Start at most this long after it, or not at all.",
    ),
    click.option(
        "--max-active", type=Limit(1, MAX_PROJECTS), metavar="N|none", help="Projects under way in any one month."
    ),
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
    click.option(
        "--cover-credits", is_flag=True,
        help="Pin negative rows, with enough spending under the same name that no project goes below zero.",
    ),
)  # fmt: skip

as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON for programs.")
