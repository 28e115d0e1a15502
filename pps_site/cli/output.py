"""Results go to standard output; warnings and progress go to standard error."""

import json
import re
import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from threading import Event
from typing import Any

import click

from optimizer import Problem, Project
from optimizer.analysis import (
    AVAILABLE_EXPLAINED,
    CHANGE_NAMES,
    Change,
    Concern,
    Tally,
    Worth,
    available_by_row,
    spend_against,
    spend_by_row,
)
from optimizer.messages import Message, YearMonth, words
from optimizer.model import Budgets, settings_to_data

_MOST_WARNINGS, _MOST_CHANGES = 30, 10
_LONGEST_NAME = 60
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_PIPED_WIDTH = 200

ShowProgress = Callable[[float, str], None]


def printable(text: str) -> str:
    """Users' text must not steer the terminal."""
    return _CONTROL.sub(" ", text)


def say(text: str = "", *, bold: bool = False) -> None:
    click.secho(printable(text), bold=bold or None)


def say_assumptions(assumptions: Sequence[Message]) -> None:
    if assumptions:
        say("Taken as given:")
    for assumption in assumptions:
        say(f"  {assumption}")


def warn(warnings: Sequence[str]) -> None:
    shown = list(warnings[:_MOST_WARNINGS])
    if more := len(warnings[_MOST_WARNINGS:]):
        shown.append(f"And {more:,} more; --json lists them all.")
    for warning in shown:
        click.echo(f"{click.style('Warning:', fg='yellow')} {printable(warning)}", err=True)


def print_json(data: object) -> None:
    click.echo(json.dumps(data))


def settings_data(problem: Problem) -> dict[str, Any]:
    """Without what has a key of its own."""
    own_keys = ("first_year", "years", "budgets")
    return {field: value for field, value in settings_to_data(problem).items() if field not in own_keys}


def concerns_data(concerns: Iterable[Concern]) -> list[dict[str, str]]:
    return [{"code": concern.code, "message": concern.message} for concern in concerns]


def changes_data(changes: Iterable[Change]) -> list[dict[str, str]]:
    return [{"number": c.project.number, "change": c.kind, "amount": words.decimal_string(c.amount)} for c in changes]


def clipped(text: str) -> str:
    return text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 1]}…"


def name(project: Project) -> str:
    return clipped(f"{project.number} {project.description}".strip())


def score(listed: float | None) -> str:
    return "" if listed is None else f"{listed:,.2f}".removesuffix(".00")


def tally(problem: Problem, counted: Tally) -> str:
    """`$1.24 M (3)`: an amount and how many projects make it."""
    return f"{problem.amount(counted.amount).short} ({counted.projects:,})" if counted.projects else ""


def figure(value: float) -> str:
    return f"{value:,.2f}"


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], *, text_columns: Sequence[int] = (0,)) -> None:
    from rich import box  # here, since JSON needs none of it
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for index, title in enumerate(header):
        table.add_column(Text(printable(title)), justify="left" if index in text_columns else "right", overflow="fold")
    for row in rows:
        table.add_row(*(Text(printable(cell)) for cell in row))
    say()
    Console(width=None if sys.stdout.isatty() else _PIPED_WIDTH).print(table)


def print_changes(title: str, problem: Problem, changes: Sequence[Change]) -> None:
    """The first of them, if there are any."""

    def start(date: YearMonth | None) -> str:
        return date.label if date else ""

    worth, (shown, more) = Worth(problem), words.shortlist(changes, _MOST_CHANGES)
    rows = [
        [
            *(name(change.project), score(worth.listed(change.project)), problem.amount(change.amount).short),
            *(str(CHANGE_NAMES[change.kind]()), start(change.before), start(change.after)),
        ]
        for change in shown
    ]
    if rows:
        print_table([title, str(worth.listed_name), "Cost", "Change", "Was", "Now"], rows, text_columns=(0, 3, 4, 5))
    if more:
        say(f"And {more:,} more; --json lists them all.")


def print_spend(problem: Problem, initial: Problem | None = None) -> None:
    """Each budget row by year, with the initial plan's side of it if there is one."""
    spend, available = spend_by_row(problem), available_by_row(problem)
    own, theirs = {"Spend": spend, "Budget": problem.budgets, "Available": available}, dict[str, Budgets]()
    if initial:
        theirs["Initial spend"] = before = spend_against(initial, problem)
        if any(list(row) != before[budget] for budget, row in initial.budgets.items()):
            theirs["Initial budget"] = initial.budgets
    own = {title: side for title, side in own.items() if side}
    amounts = (cents for side in (own | theirs).values() for row in side.values() for cents in row if cents)
    has_cents = any(cents * problem.units % 100 for cents in amounts)
    limits = available or problem.budgets

    def cell(row: Sequence[int | None] | None, year: int) -> str:
        if row is None or (cents := row[year]) is None:
            return "" if row is None else "no limit"
        return f"{problem.amount(cents)}{'.00' if has_cents and not cents * problem.units % 100 else ''}"

    def used(budget: str, year: int) -> str:
        limit = limits[budget][year] if budget in limits else None
        return f"{spend[budget][year] / limit:.1%}" if limit and limit > 0 else ""

    rows = (
        [
            budget if year == 0 else "",
            problem.calendar.year_label(year),
            *(cell(side.get(budget), year) for side in own.values()),
            *([used(budget, year)] if limits else []),
            *(cell(side.get(budget), year) for side in theirs.values()),
        ]
        for budget in spend
        for year in range(problem.years)
    )
    print_table(["", "Year", *own, *(["Used"] if limits else []), *theirs], rows)
    if available:
        say(str(AVAILABLE_EXPLAINED()))


@contextmanager
def progress_bar() -> Iterator[ShowProgress]:
    """Drawn on a terminal only."""
    if not sys.stderr.isatty():
        yield lambda fraction, text: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    columns = (BarColumn(20), TimeElapsedColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=1)
        yield lambda fraction, text: bar.update(task, completed=fraction, description=text)


@contextmanager
def interruption() -> Iterator[Event]:
    """The first Ctrl-C sets the event, so that the work so far is kept. A second one aborts."""
    asked = Event()

    def ask(*_: object) -> None:
        asked.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, ask)
    try:
        yield asked
    finally:
        signal.signal(signal.SIGINT, previous)
