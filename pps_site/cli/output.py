"""Results go to standard output; warnings and progress go to standard error."""

import json
import re
import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from threading import Event

import click

from optimizer import Problem, evaluate
from optimizer.analysis import AVAILABLE_EXPLAINED, available_by_row
from optimizer.messages import Message, words

_MOST_WARNINGS = 30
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


def print_spend(problem: Problem, initial: Problem | None = None) -> None:
    """Each budget row by year, with the initial plan's side of it if there is one."""
    sides = {
        "Spend": evaluate(problem).yearly_spend,
        "Budget": problem.budgets,
        "Available": available_by_row(problem),
    }
    if initial:
        sides |= {"Initial spend": evaluate(initial).yearly_spend, "Initial budget": initial.budgets}
    sides = {title: side for title, side in sides.items() if side}

    def amount(row: Sequence[int | None] | None, year: int) -> str:
        if row is None:
            return ""
        cents = row[year]
        return "no limit" if cents is None else exact(cents)

    rows = (
        [
            name if year == 0 else "",
            problem.calendar.year_label(year),
            *(amount(side.get(name), year) for side in sides.values()),
        ]
        for name in sides["Spend"]
        for year in range(problem.years)
    )
    print_table(["", "Year", *sides], rows)
    if "Available" in sides:
        say(str(AVAILABLE_EXPLAINED()))


def exact(cents: int) -> str:
    """With its cents always, so that a column lines up."""
    return words.money(cents) if cents % 100 else f"{words.money(cents)}.00"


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
