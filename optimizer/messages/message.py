"""A message is a code and its arguments until it is shown.

Runs store messages, so a released code keeps its meaning and the names of its arguments. Its wording may change.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from string import Formatter
from typing import Any, NamedTuple

from optimizer.messages import words
from optimizer.messages.in_force import npgettext, pgettext

TEMPLATES: dict[str, "Template"] = {}


class _Format(NamedTuple):
    keep: Callable[[Any], Any]
    """Makes an argument small, immutable and fit for JSON."""
    show: Callable[[Any], str]


def _plain(value: Any) -> "Text":
    return value if isinstance(value, Message) else str(value)


def _amount(value: Any) -> tuple[int, str, int]:
    """From an `Amount`, or from bare cents."""
    return (*(value if isinstance(value, words.Amount) else words.Amount(int(value))),)


def _shortlist(items: Iterable[Any]) -> tuple[tuple["Text", ...], int]:
    shown, more = words.shortlist(items)
    return tuple(map(_plain, shown)), more


_FORMATS = {
    "": _Format(_plain, str),
    "whole": _Format(int, words.figure),
    "number": _Format(float, lambda value: words.figure(value, ",.10g")),
    "percent": _Format(float, words.percent),
    "money": _Format(_amount, lambda kept: str(words.Amount(*kept))),
    "short money": _Format(_amount, lambda kept: words.Amount(*kept).short),
    "month": _Format(tuple, lambda date: words.YearMonth(*date).label),
    "month names": _Format(tuple, lambda months: words.joined([words.month_name(month) for month in months])),
    "list": _Format(_shortlist, lambda kept: words.joined(*kept)),
    "projects": _Format(
        lambda numbers: _shortlist(sorted(numbers, key=words.natural_key)), lambda kept: words.projects(*kept)
    ),
}


def _format(name: str) -> _Format:
    if name.startswith("count "):
        return _Format(int, lambda number: words.count(number, name.removeprefix("count ")))
    return _FORMATS[name]


class Template:
    """A whole sentence or clause, such as `"{budget} is {amount:money} over budget."`.

    After the colon comes one of `_FORMATS`, or `count NOUN`. An argument without one is text or another message.
    `one` is the wording for when the argument `count` is 1. In a catalogue, the code is the text's context.
    """

    def __init__(self, code: str, text: str, *, one: str = "") -> None:
        self.code, self.text, self.one = code, text, one
        if TEMPLATES.get(code, self).text != text:
            raise ValueError(f"Two messages have the code {code}.")
        self._keep = {name: form.keep for _, name, form in (*_parsed(text), *_parsed(one)) if name}
        if one:
            self._keep["count"] = int
        TEMPLATES[code] = self

    def __call__(self, **arguments: Any) -> "Message":
        if arguments.keys() != self._keep.keys():
            raise TypeError(f"The message {self.code} takes {', '.join(self._keep) or 'no arguments'}.")
        return Message(self.code, tuple([(name, keep(arguments[name])) for name, keep in self._keep.items()]))

    def filled(self, arguments: dict[str, Any]) -> str:
        code, one = self.code, self.one
        parts = _parsed(npgettext(code, one, self.text, arguments["count"]) if one else pgettext(code, self.text))
        return "".join([before + form.show(arguments[name]) if name else before for before, name, form in parts])


@cache
def _parsed(text: str) -> list[tuple[str, str | None, _Format]]:
    return [(before, name, _format(form or "")) for before, name, form, _ in Formatter().parse(text)]


@dataclass(frozen=True, slots=True)
class Message:
    code: str
    arguments: tuple[tuple[str, Any], ...] = ()

    def __str__(self) -> str:
        if template := TEMPLATES.get(self.code):
            return template.filled(dict(self.arguments))
        return " ".join([self.code, *(f"{name}={value}" for name, value in self.arguments)])  # from a later release


Text = Message | str
"""A plain string is shown as it is: a user's own words, or a sentence that release 1.0 stored."""


def text_to_data(text: Any) -> Any:
    """JSON-ready. Lists of texts, at any depth, are taken too."""
    if isinstance(text, Message):
        return {"code": text.code, "arguments": {name: text_to_data(value) for name, value in text.arguments}}
    return [text_to_data(item) for item in text] if isinstance(text, list | tuple) else text


def text_from_data(data: Any) -> Any:
    """The reverse of `text_to_data`. Lists come back as tuples."""
    if isinstance(data, dict):
        return Message(data["code"], tuple((name, text_from_data(value)) for name, value in data["arguments"].items()))
    return tuple(map(text_from_data, data)) if isinstance(data, list) else data
