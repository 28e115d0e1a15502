"""Streaming XML, so that a large sheet is never held whole."""

import zipfile
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from xml.parsers import expat

CHUNK_BYTES = 1 << 16

Attributes = dict[str, str]
Parser = expat.XMLParserType


def xml_parser(
    start: Callable[[str, Attributes], None], end: Callable[[str], None], *, namespaces: bool = False
) -> Parser:
    """A parser that refuses document types, and with them every trick of entity expansion.

    With `namespaces`, a name is its namespace, a space and its local part, whatever prefix the file gives it.
    """

    def refuse(*_: object) -> None:
        raise expat.ExpatError("a spreadsheet has no document type")

    parser = expat.ParserCreate(namespace_separator=" " if namespaces else None)
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = refuse
    parser.StartElementHandler, parser.EndElementHandler = start, end
    return parser


def parse(parser: Parser, pieces: Iterable[bytes | str]) -> None:
    for piece in pieces:
        parser.Parse(piece)
    parser.Parse(b"", True)


def skip_element(parser: Parser) -> None:
    """Called as an element starts: the handlers hear nothing more until it has ended."""
    handlers = parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler
    depth = 1

    def start(*_: object) -> None:
        nonlocal depth
        depth += 1

    def end(_: str) -> None:
        nonlocal depth
        if not (depth := depth - 1):
            parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = handlers

    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, None


@lru_cache(maxsize=256)
def local(name: str) -> str:
    return name.rpartition(":")[2]


def unprefixed(attributes: Attributes) -> Attributes:
    return {local(name): value for name, value in attributes.items()}


def is_true(value: str | None) -> bool:
    return value in ("1", "true")


def chunks(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    with archive.open(name) as file:
        while chunk := file.read(CHUNK_BYTES):
            yield chunk


def row_markup(pieces: Iterable[bytes], end: bytes) -> Iterator[bytes]:
    """The XML of a sheet cut at each row's `end`, unparsed, to count rows many times faster than reading them."""
    rest = b""
    for piece in pieces:
        *rows, rest = (rest[-CHUNK_BYTES:] + piece).split(end)
        yield from rows
