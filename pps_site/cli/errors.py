"""Bad input on the command line: a message, the flag that settles it, and exit status 2."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from optimizer import ProblemError
from portfolios.spreadsheets import PlanError, SpreadsheetError
from pps_site.cli.output import printable

_FLAGS = {
    "sheet": "--sheet NAME",
    "header_row": "--header-row N",
    "columns": "--column FIELD=HEADER",
    "number": "--column number=HEADER for another column, or --column number= to number the rows",
    "risk": "--column risk=HEADER or --equal-risk",
    "cost": "--column cost=HEADER, or --sheet and --header-row if the table is elsewhere",
    "periods": "--periods TEXT with part of the series' name, or --column cost=HEADER",
    "duration": "--duration MONTHS or --column duration=HEADER",
    "first_year": "--first-year Y",
    "years": "--years N",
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
        lines = [f"{path} cannot be read as it is.", *(f"  {fault}" for fault in error.faults)]
        lines += [f"Use {way}" for way in ways]
        if isinstance(error, PlanError) and error.remainder:
            lines.append("Correct the file, or leave those rows out with --skip-bad-rows")
        raise BadInput("\n".join(lines)) from error
    except ProblemError as error:
        raise BadInput(str(error)) from error
    except OSError as error:
        raise BadInput(f"{path}: {error.strerror or error}.") from error
