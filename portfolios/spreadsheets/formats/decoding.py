"""From bytes to text, in whatever encoding they were saved."""

import codecs
import re

from optimizer.messages import Message
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.formats import messages

_BOMS = (
    *((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32")),
    *((codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16")),
)
_WESTERN = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}
_USUAL_LETTERS = set("áàâãäçéèêíñóôõöúüßºª°€£–—‘’“”\u00a0ÁÂÃÇÉÊÍÑÓÔÕÚ")
_DECLARATION = re.compile(rb"(?i)<(?:meta[^<>]*charset|\?xml[^<>]*encoding)\s*=\s*[\"']?([\w-]+)")
_SAMPLE = 1 << 16


def decoded(data: bytes, encoding: str) -> tuple[str, tuple[Message, ...]]:
    """The text, and notes if its encoding had to be guessed."""
    encoding = encoding or next((name for mark, name in _BOMS if data.startswith(mark)), "")
    if not encoding and (head := data[:400]).count(0) > len(head) // 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8-sig"), ()
    except LookupError:
        raise refusal(messages.UNKNOWN_ENCODING(encoding=encoding), "encoding") from None
    except UnicodeError:
        if encoding:
            raise refusal(messages.WRONG_ENCODING(encoding=encoding), "encoding") from None
    if (declared := _as_declared(data)) is not None:
        return declared, ()
    text = data.decode("utf-8-sig", errors="surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", text[: 16 * _SAMPLE]))
    if len(re.findall("[\x80-\ud7ff]", text[: 16 * _SAMPLE])) > strays:  # rows from two sources, pasted together
        mended = re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) & 255]).decode("cp1252", "replace"), text)
        return mended, (messages.MIXED_ENCODINGS(),)
    high = data.translate(None, bytes(range(128)))[:_SAMPLE]
    if sum(map(len, re.findall(rb"[\x80-\xff]{4,}", data[:_SAMPLE]))) > len(high) / 2:  # whole words: not Latin
        from charset_normalizer import from_bytes

        if match := from_bytes(data[:_SAMPLE].rpartition(b"\n")[0]).best():
            return data.decode(match.encoding, errors="replace"), _guessed(match.encoding)
    encoding = max(_WESTERN, key=lambda name: sum(char in _USUAL_LETTERS for char in high.decode(name, "replace")))
    return data.decode(encoding, errors="replace"), _guessed(_WESTERN[encoding])


def _guessed(encoding: str) -> tuple[Message, ...]:
    """Short texts fit several code pages: Chinese may well be read as Korean."""
    return messages.GUESSED_ENCODING(encoding=encoding), messages.CHOOSE_ENCODING()


def _as_declared(data: bytes) -> str | None:
    """The text of a web page or an XML file by the encoding that it names, if it names one that fits."""
    if not (found := _DECLARATION.search(data[:4096])):
        return None
    try:
        name = codecs.lookup(found[1].decode()).name
        # Pages that say Latin-1 are written in Windows-1252, and one whose declaration is legible is not UTF-16.
        return None if name.startswith("utf") else data.decode("cp1252" if name in ("iso8859-1", "ascii") else name)
    except (LookupError, UnicodeError):
        return None
