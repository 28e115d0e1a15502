"""Results go to standard output; warnings and progress go to standard error."""

import json
import re
import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from itertools import groupby
from operator import itemgetter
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
    row_total,
    spend_against,
    spend_by_row,
    sum_of,
)
from optimizer.messages import Message, YearMonth, words
from optimizer.model import Budgets, RowKind, settings_to_data

ALL_YEARS = "All years"
CSV_LOSES_SETTINGS = "A csv file has no room for the budgets and settings. Write an .xlsx to keep them."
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
    click.echo(json.dumps(data, check_circular=False), color=True)  # it holds no colours to search for and strip


def settings_data(problem: Problem) -> dict[str, Any]:
    """Without what has a key of its own."""
    own_keys = ("first_year", "years", "budgets", "all_years")
    return {field: value for field, value in settings_to_data(problem).items() if field not in own_keys}


def concerns_data(concerns: Iterable[Concern]) -> list[dict[str, str]]:
    return [{"code": concern.code, "message": concern.message} for concern in concerns]


def changes_data(changes: Iterable[Change]) -> list[dict[str, str]]:
    return [
        {"number": change.project.number, "change": change.kind, "amount": words.decimal_string(change.amount)}
        | ({"instead_of": change.instead_of.number} if change.instead_of else {})
        for change in changes
    ]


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


def amount_format(problem: Problem, amounts: Iterable[int | None]) -> Callable[[int | None], str]:
    """For a table of these amounts: all show their cents if any has some. None is no limit."""
    has_cents = any(cents * problem.units % 100 for cents in amounts if cents)

    def shown(cents: int | None) -> str:
        if cents is None:
            return "no limit"
        return f"{problem.amount(cents)}{'.00' if has_cents and not cents * problem.units % 100 else ''}"

    return shown


def named_once(rows: Iterable[Sequence[str]]) -> Iterator[list[str]]:
    """A row that begins as the one above does leaves that cell blank."""
    for label, group in groupby(rows, key=itemgetter(0)):
        yield from (["" if at else clipped(label), *row[1:]] for at, row in enumerate(group))


def print_spend(problem: Problem, initial: Problem | None = None) -> None:
    """Each class and cap by year, with the initial plan's side of it if there is one."""
    elsewhere = problem.rows_of(RowKind.FUND, RowKind.MINIMUM, RowKind.TARGET)

    def caps(rows: Budgets) -> Budgets:
        return {name: row for name, row in rows.items() if name not in elsewhere}

    spend, available = caps(spend_by_row(problem)), caps(available_by_row(problem))
    own = {"Spend": spend, "Budget": caps(problem.budgets), "Available": available}
    own, theirs = {title: side for title, side in own.items() if side}, dict[str, Budgets]()
    if initial:
        theirs["Initial spend"] = before = caps(spend_against(initial, problem))
        if any(list(row) != before[budget] for budget, row in caps(initial.budgets).items()):
            theirs["Initial budget"] = caps(initial.budgets)
    sides, limits = own | theirs, "Available" if available else "Budget"
    lines = []
    for budget in spend:
        for year, label in enumerate(problem.calendar.year_labels):
            lines.append(
                (budget, label, {title: side[budget][year] for title, side in sides.items() if budget in side})
            )
        if budget in problem.all_years:
            sums = {title: sum_of(sides[title][budget]) for title in ("Spend", "Initial spend") if title in sides}
            lines.append((budget, ALL_YEARS, sums | dict.fromkeys(("Budget", limits), row_total(problem, budget))))
    shown = amount_format(problem, (cents for *_, amounts in lines for cents in amounts.values()))
    titles = [*own, *(["Used"] if limits in own else []), *theirs]

    def cell(title: str, amounts: Mapping[str, int | None]) -> str:
        if title == "Used" and (limit := amounts.get(limits)) and limit > 0:
            return f"{(amounts['Spend'] or 0) / limit:.1%}"
        return shown(amounts[title]) if title in amounts else ""

    rows = ([budget, label, *(cell(title, amounts) for title in titles)] for budget, label, amounts in lines)
    print_table(["", "Year", *titles], named_once(rows))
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
