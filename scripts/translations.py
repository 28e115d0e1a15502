"""Bring every catalogue up to date with the source, and list what a translator still has to do.

python -m scripts.translations [--check] [NEW_LOCALE ...]
"""

import argparse
import ast
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import astuple
from importlib import import_module
from pathlib import Path
from string import Formatter
from typing import NamedTuple

import django
from babel.messages import Catalog, Message, pofile
from django.utils.translation.template import templatize

from optimizer.messages import words
from optimizer.messages.message import TEMPLATES
from optimizer.model import RULE_FIELDS
from portfolios import languages
from portfolios.spreadsheets.schema.columns import COLUMNS
from portfolios.spreadsheets.schema.settings import SETTINGS

ROOT = Path(__file__).resolve().parent.parent
_MARKERS = r"(?:_|(?:n|p|np)?gettext(?:_lazy|_noop)?)"
_LITERAL = r"""u?(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
_MARKED = re.compile(rf"\b{_MARKERS}\({_LITERAL}(?:, {_LITERAL})*")
_PLACEHOLDER = re.compile(r"%(?:\(\w+\))?[-+.0-9]*[a-z%]?|\{[^{}]*\}|</?\w+[^>]*>")


class Source(NamedTuple):
    """An English text, with its plural if it has one."""

    forms: tuple[str, ...]
    context: str | None = None


def extract() -> dict[Source, str]:
    """With the first file that each stands in."""
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "pps_site.settings")
    django.setup()
    found: dict[Source, str] = {}
    code = (path for package in ("optimizer", "portfolios", "pps_site") for path in (ROOT / package).rglob("*.py"))
    for path in sorted([*code, *(ROOT / "templates").rglob("*.html")], key=Path.as_posix):
        place = path.relative_to(ROOT)
        for source in _in_code(place) if path.suffix == ".py" else _in_page(path):
            found.setdefault(source, place.as_posix())
    for source in _declared():
        found.setdefault(source, "")
    return found


def _in_code(place: Path) -> Iterator[Source]:
    text = (ROOT / place).read_text("utf-8")
    if "Template(" in text:
        import_module(".".join(place.with_suffix("").parts).removesuffix(".__init__"))
    if "gettext" in text or "count(" in text:
        for node in ast.walk(ast.parse(text)):
            if isinstance(node, ast.Call):
                yield from _in_call(node)


def _in_page(path: Path) -> Iterator[Source]:
    for call in _MARKED.findall(templatize(path.read_text("utf-8"))):
        yield from _in_call(ast.parse(f"{call})").body[0].value)


def _in_call(call: ast.Call) -> Iterator[Source]:
    name = ast.unparse(call.func) if isinstance(call.func, ast.Name | ast.Attribute) else ""
    texts = [each.value for each in call.args if isinstance(each, ast.Constant) and isinstance(each.value, str)]
    if name == "words.count" and texts:
        yield _noun(texts[0])
    elif re.fullmatch(_MARKERS, name) and texts:
        context = texts.pop(0) if "pgettext" in name else None
        if any(texts):
            yield Source(tuple(texts), context)


def _noun(noun: str) -> Source:
    return Source(words.counted_forms(noun), words.COUNTED)


def _declared() -> Iterator[Source]:
    """What is marked by being declared: `Template`s under their codes, and rules' fields, columns and settings."""
    for code, template in sorted(TEMPLATES.items()):
        forms = (template.one, template.text) if template.one else (template.text,)
        yield Source(forms, code)
        formats = (name or "" for form in forms for _, _, name, _ in Formatter().parse(form))
        yield from (_noun(name.removeprefix("count ")) for name in formats if name.startswith("count "))
    for rule in RULE_FIELDS:
        texts = rule.label, rule.label.lower(), rule.help, *(astuple(rule.mark)[:2] if rule.mark else ())
        yield from (Source((text,)) for text in texts if text)
    yield from (Source((text,)) for column in COLUMNS for text in (column.header, column.help) if text)
    yield from (Source((setting.help,)) for setting in SETTINGS if not (setting.always or setting.by_name))


def _forms(texts: str | tuple[str, ...] | list[str]) -> tuple[str, ...]:
    return (texts,) if isinstance(texts, str) else tuple(texts)


def updated(old: Catalog, sources: dict[Source, str]) -> Catalog:
    """A `Template` that was reworded keeps its translation, marked fuzzy until somebody has looked at it."""
    new = Catalog(old.locale, header_comment=old.header_comment, fuzzy=False)
    new.mime_headers = old.mime_headers
    known = {Source(_forms(each.id), each.context): each for each in old if each.id}
    by_code = {(each.context, each.pluralizable): each for each in known.values() if each.context in TEMPLATES}
    for source, place in sources.items():
        is_plural = len(source.forms) > 1
        entry = Message(source.forms if is_plural else source.forms[0], context=source.context)
        entry.locations, entry.flags = [(place, None)] if place else [], set()
        if before := known.get(source) or by_code.get((source.context, is_plural)):
            entry.string, entry.user_comments = before.string, before.user_comments
            entry.flags = {"fuzzy"} if before.fuzzy or source not in known else set()
        new[entry.id] = entry
    return new


def faults(catalogue: Catalog, sources: dict[Source, str]) -> Iterator[str]:
    entries = {Source(_forms(each.id), each.context): each for each in catalogue if each.id}
    yield from (f"no longer used: {source.forms[-1]}" for source in entries if source not in sources)
    for source in sources:
        entry = entries.get(source)
        if not entry or not all(_forms(entry.string)):
            yield f"not translated: {source.forms[-1]}"
        elif entry.fuzzy:
            yield f"reworded since it was translated: {source.forms[-1]}"
        elif not all(_fits(text, source.forms) for text in _forms(entry.string)):
            yield f"placeholders differ: {source.forms[-1]}"


def _fits(translation: str, forms: tuple[str, ...]) -> bool:
    """Placeholders and tags are those of one of the English forms. Those without a name also keep their order."""

    def placeholders(text: str) -> tuple[set[str], list[str]]:
        found = _PLACEHOLDER.findall(text)
        return set(found), [each for each in found if re.fullmatch(r"%[^(]*[a-z]", each)]

    return placeholders(translation) in map(placeholders, forms)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("new", nargs="*", metavar="NEW_LOCALE", help="begin a catalogue, such as es or fr_CA")
    parser.add_argument("--check", action="store_true", help="change nothing")
    asked = parser.parse_args()
    sources, found = extract(), []
    for path in {*languages.catalogues().values(), *(languages.FOLDER / f"{name}.po" for name in asked.new)}:
        catalogue = Catalog(path.stem, project="PPS", header_comment=f"# PPS in {path.stem}.")
        if path.exists():
            with path.open("rb") as file:
                catalogue = pofile.read_po(file, abort_invalid=True)
        if not asked.check:
            catalogue = updated(catalogue, sources)
            with path.open("wb") as file:
                pofile.write_po(file, catalogue, width=0, include_lineno=False)
        found += [f"{path.name}: {fault}" for fault in faults(catalogue, sources)]
    print("\n".join(found) or f"Every catalogue has all {len(sources):,} texts.")
    return bool(found)


if __name__ == "__main__":
    sys.exit(main())
