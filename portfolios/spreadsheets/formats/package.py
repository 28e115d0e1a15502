"""The zip archive of an xlsx file, whose parts may have any name and are found by their relationships."""

import posixpath
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote

from portfolios.spreadsheets.formats import markup
from portfolios.spreadsheets.formats.markup import Attributes

EXTENSIONS = frozenset(("extLst", "Choice"))
"""Elements for newer programs, which reuse standard names. A `Choice` is followed by a `Fallback` for all others."""


class Link(NamedTuple):
    kind: str
    part: str


def _key(name: str) -> str:
    return posixpath.normpath("/" + unquote(name).replace("\\", "/").lstrip("/")).lower()


class Package:
    """A part is known by its path from the root, in lower case."""

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self.parts = {_key(name): name for name in archive.namelist()}

    def chunks(self, part: str) -> Iterator[bytes]:
        return markup.chunks(self._archive, self.parts[part])

    def links(self, part: str) -> dict[str, Link]:
        """What a part, or the package itself (`/`), refers to, by id."""
        folder, name = posixpath.split(part)
        listed = self.elements(posixpath.join(folder, "_rels", f"{name}.rels")).get("Relationships/Relationship", [])
        return {
            link["Id"]: Link(link["Type"].rpartition("/")[2], _key(posixpath.join(folder, link["Target"])))
            for link in listed
        }

    def find(self, source: str, kind: str, *content_types: str) -> str:
        """The part of that kind that `source` refers to, else one whose content type ends as given, else blank."""
        linked = [link.part for link in self.links(source).values() if link.kind == kind]
        types = self.elements("/[content_types].xml").get("Types/Override", [])
        declared = [_key(each["PartName"]) for each in types if each["ContentType"].endswith(content_types)]
        return next((part for part in linked + declared if part in self.parts), "")

    def elements(self, part: str) -> dict[str, list[Attributes]]:
        """The attributes of each element of a small part, under `parent/name`. A missing part has none."""
        found: dict[str, list[Attributes]] = {}
        parents = [""]

        def start(tag: str, attributes: Attributes) -> None:
            tag = markup.local(tag)
            if tag in EXTENSIONS:
                markup.skip_element(parser)
            elif tag in ("AlternateContent", "Fallback"):
                parents.append(parents[-1])
            else:
                found.setdefault(f"{parents[-1]}/{tag}", []).append(markup.unprefixed(attributes))
                parents.append(tag)

        def end(_: str) -> None:
            parents.pop()

        parser = markup.xml_parser(start, end)
        if part in self.parts and self._archive.getinfo(self.parts[part]).file_size:
            markup.parse(parser, self.chunks(part))
        return found
