"""For each kind of value, how it is read from a cell and how it is written to one."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from optimizer.model import Calendar, Kind, RuleField, Share
from portfolios.spreadsheets.cells import Cell, Value
from portfolios.spreadsheets.values import readers
from portfolios.spreadsheets.values.lists import is_nothing, join_list, split_list
from portfolios.spreadsheets.values.readers import Context
from portfolios.spreadsheets.values.shares import checked_shares, shares_text


def _as_it_is(value: Value, _: Calendar) -> Value:
    return value or None


@dataclass(frozen=True)
class Codec:
    read: Callable[[Cell, Context], Any]
    write: Callable[[Any, Calendar], Value] = _as_it_is
    """None leaves the cell blank."""


def _iso_month(month: int | None, calendar: Calendar) -> Value:
    return None if month is None else calendar.iso_month(month)


def _read_shares(cell: Cell, context: Context) -> tuple[Share, ...]:
    shares = checked_shares(readers.text(cell, context))
    return tuple(Share(context.spelled("fund", fund), percent) for fund, percent in shares)


def _shares(shares: tuple[Share, ...], _: Calendar) -> Value:
    return shares_text(shares) or None


def _even_zero(number: float, _: Calendar) -> Value:
    return number


TEXT = Codec(readers.text)
COUNT = Codec(readers.count, _even_zero)
RISK = Codec(readers.project_score, _even_zero)
RANK = Codec(readers.score, _even_zero)
PERCENT = Codec(readers.percent)
RATE = Codec(readers.rate)
YES_NO = Codec(readers.flag, lambda answer, _: "yes" if answer else "no")
YES_OR_BLANK = Codec(readers.flag, lambda answer, _: "yes" if answer else None)
MONTH = Codec(readers.month, _iso_month)
START = Codec(readers.start_month, _iso_month)
FREEZE = Codec(readers.freeze_month, lambda month, calendar: calendar.iso_month(month) if month > 1 else None)
REQUESTED = Codec(readers.requested_month, _iso_month)
MONTH_OF_YEAR = Codec(readers.month_of_year)
WORD = Codec(lambda cell, context: readers.text(cell, context).casefold())
ITEMS = Codec(readers.items, lambda items, _: join_list(items) if items else None)


def label(of: str) -> Codec:
    """Labels that are `of` the same thing share their spelling."""
    return Codec(lambda cell, context: context.spelled(of, readers.text(cell, context)))


def _group(of: str) -> Codec:
    """Many rows marked `-` must not become one group. A group really called that is exported in quotation marks."""

    def read(cell: Cell, context: Context) -> str:
        name = readers.text(cell, context)
        is_quoted = name[0] == name[-1] == '"' and is_nothing(name.strip('"'))
        return context.spelled(of, name[1:-1] if is_quoted else name)

    def write(name: str, _: Calendar) -> Value:
        return f'"{name}"' if is_nothing(name.strip('"')) else name or None

    return Codec(read, write)


def _names(of: str) -> Codec:
    def read(cell: Cell, context: Context) -> tuple[str, ...]:
        return tuple(dict.fromkeys(context.spelled(of, name) for name in readers.items(cell, context)))

    return Codec(read, ITEMS.write)


def _project(number: str, _: Calendar) -> Value:
    """A project that is really called `-` is exported in quotation marks."""
    return join_list([number]) if number else None


def _read_project(cell: Cell, context: Context) -> str:
    reference = readers.project_number(cell, context)
    return items[0] if len(items := split_list(reference)) == 1 else reference


def of_rule(field: RuleField) -> Codec:
    """Each leaves the cell blank where the rule is not used, so that an export can do without its column."""
    match field.kind:
        case Kind.FLAG:
            return YES_OR_BLANK
        case Kind.SCORE:
            return Codec(readers.score)
        case Kind.PERCENT:
            return PERCENT
        case Kind.PROJECT:
            return Codec(_read_project, _project)
        case Kind.SHARES:
            return Codec(_read_shares, _shares)
        case Kind.MONTH:
            return MONTH
        case Kind.GROUP:
            return _group(field.name)
        case Kind.NAMES:
            return _names(field.name)
        case Kind.CALENDAR_MONTHS:
            return Codec(readers.calendar_months, lambda months, _: join_list(map(str, months)) or None)
