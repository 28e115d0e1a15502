"""Bad input on the command line: a message, the flag that settles it, and exit status 2."""

import shlex
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click

from optimizer import ProblemError
from optimizer.messages import words
from portfolios.spreadsheets import FileFault, PlanError, Question, SpreadsheetError
from pps_site.cli.output import printable

_FLAGS = {
    "sheet": "--sheet NAME",
    "header_row": "--header-row N",
    "columns": "--column FIELD=HEADER",
    "number": "--column number=HEADER for another column, or --column number= to number the rows",
    "risk": "--column risk=HEADER or --equal-risk; or --column rank=HEADER, or --criteria FILE",
    "score": "--score npv if the scores are net present values, which may be negative",
    "cost": "--column cost=HEADER, or --sheet and --header-row if the table is elsewhere",
    "periods": "--periods TEXT with part of the series' name, or --column cost=HEADER",
    "duration": "--duration MONTHS or --column duration=HEADER",
    "first_year": "--first-year Y",
    "years": "--years N",
    "only": "--only HEADER=LABEL",
    "repeats": "one of these, or --column period=HEADER, --column reported=HEADER or --column 'number=A + B'",
    "criteria": "--criteria FILE with the headers of this file, or --column risk=HEADER",
    "budget": "--budget AMOUNT with --years N",
    "year_starts": "--year-starts MONTH, from 1 to 12",
    "decimal": "--decimal , or --decimal .",
    "encoding": "--encoding NAME",
}


class BadInput(click.ClickException):
    exit_code = 2

    def format_message(self) -> str:
        return "\n".join(map(printable, self.message.split("\n")))


@contextmanager
def reported(path: Path | None = None) -> Iterator[None]:
    """Turn what is wrong with `path`, or with the options, into a `BadInput`."""
    try:
        yield
    except SpreadsheetError as error:
        ways = dict.fromkeys(_FLAGS[fault.option] for fault in error.faults if fault.option in _FLAGS)
        lines = [f"{path} cannot be read as it is.", *(line for fault in error.faults for line in _lines(fault))]
        lines += [f"Use {way}" for way in ways]
        if isinstance(error, PlanError) and error.remainder:
            lines.append("Correct the file, or leave those rows out with --skip-bad-rows")
        raise BadInput("\n".join(lines)) from error
    except ProblemError as error:
        raise BadInput(str(error)) from error
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror or error}.") from error


def _lines(fault: FileFault) -> Iterator[str]:
    yield f"  {fault}"
    for choice in fault.choices if isinstance(fault, Question) else ():
        total = "" if choice.cents is None else f" ({words.money(choice.cents)} in all)"
        yield f"    {choice.label}{total}: {shlex.join(_flags(choice.options))}"


def _flags(options: Mapping[str, Any]) -> Iterator[str]:
    """Reading options as they are typed."""
    for name, value in options.items():
        flag = "--column" if name == "columns" else f"--{name.replace('_', '-')}"
        if isinstance(value, Mapping):
            yield from (word for key, each in value.items() for word in (flag, f"{key}={each}"))
        else:
            yield from [flag] if value is True else [flag, str(value)]
