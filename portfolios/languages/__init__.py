"""The site's languages. Each is one catalogue in this folder, such as `pt_BR.po`, for pages and `Template`s alike.

A catalogue is compiled in memory when it is first needed, so there is no built file to go stale.
"""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from gettext import GNUTranslations
from pathlib import Path

from django.utils import translation
from django.utils.translation import trans_real

from optimizer.messages import ENGLISH, Language, in_language

FOLDER = Path(__file__).parent


def catalogues() -> dict[str, Path]:
    """By codes such as `pt-br`."""
    return {translation.to_language(path.stem): path for path in sorted(FOLDER.glob("*.po"))}


def codes() -> list[str]:
    return [ENGLISH.code, *catalogues()]


@contextmanager
def speaking(code: str) -> Iterator[None]:
    """Put a language in force, for Django and for the optimizer. Without its catalogue, that is English."""
    path = None if code == ENGLISH.code else catalogues().get(code)
    chosen = _load(code, path) if path else ENGLISH
    with translation.override(chosen.code), in_language(chosen):
        yield


@cache
def _load(code: str, path: Path) -> Language:
    # Imported here, since a site that speaks only English never needs Babel.
    from babel import Locale, numbers
    from babel.messages import mofile, pofile

    with path.open("rb") as source:
        mofile.write_mo(compiled := io.BytesIO(), pofile.read_po(source))
    catalogue = GNUTranslations(io.BytesIO(compiled.getvalue()))
    trans_real.translation(code).merge(catalogue)
    locale = Locale.parse(path.stem)
    names = locale.months["stand-alone"]["abbreviated"]
    return Language(
        code=code,
        catalogue=catalogue,
        decimal_mark=numbers.get_decimal_symbol(locale),
        thousands_mark=numbers.get_group_symbol(locale),
        after_currency="" if "¤#" in locale.currency_formats["standard"].pattern else "\N{NO-BREAK SPACE}",
        months=tuple(names[month].rstrip(".") for month in range(1, 13)),
    )
