"""The language in force. It is English unless the site has set another for the request or the run at hand."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from gettext import NullTranslations


@dataclass(frozen=True, eq=False, kw_only=True)
class Language:
    code: str = "en"
    catalogue: NullTranslations = field(default_factory=NullTranslations)
    decimal_mark: str = "."
    thousands_mark: str = ","
    after_currency: str = ""
    """What stands between a currency's sign and the figure."""
    months: tuple[str, ...] = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


ENGLISH = Language()
_IN_FORCE = ContextVar("language", default=ENGLISH)


def language() -> Language:
    return _IN_FORCE.get()


@contextmanager
def in_language(chosen: Language) -> Iterator[None]:
    token = _IN_FORCE.set(chosen)
    try:
        yield
    finally:
        _IN_FORCE.reset(token)


def gettext(text: str) -> str:
    """For a heading or a label that is used at once. What is stored, or passed on, is a `Template`."""
    return language().catalogue.gettext(text)


def pgettext(context: str, text: str) -> str:
    return language().catalogue.pgettext(context, text)


def npgettext(context: str, one: str, many: str, count: int) -> str:
    return language().catalogue.npgettext(context, one, many, count)
