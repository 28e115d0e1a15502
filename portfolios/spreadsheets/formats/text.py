"""csv and tsv, in whatever encoding and with whatever delimiter they were saved."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from portfolios.spreadsheets.cells import ERROR_TEXT, Cell, Row, Unreadable, clean
from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.formats.sheet import MAX_COLUMNS, SAVE_AS, Sheet
from portfolios.spreadsheets.write.tables import unguarded

_BOMS = (
    *((codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32")),
    *((codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16")),
)
_WESTERN = {"cp1252": "Windows-1252", "mac_roman": "Mac Roman", "cp850": "DOS 850"}
_USUAL_LETTERS = set("áàâãäçéèêíñóôõöúüßºª°€£–—‘’“”\u00a0ÁÂÃÇÉÊÍÑÓÔÕÚ")
_MAX_ROW_LENGTH = 1 << 21
_SAMPLE = 1 << 16

csv.field_size_limit(_MAX_ROW_LENGTH)


class TextSheet(Sheet):
    def __init__(self, data: bytes, encoding: str = "") -> None:
        text, assumed = _decode(data, encoding)
        if assumed:
            self.notes = (f"The file is not UTF-8, so it was read as {assumed}. Check its accents.",)
        if len(re.findall("[\0-\x08]", text[:200])) > 2 or text.startswith("%PDF"):
            raise refusal(f"This is not a spreadsheet, or it is damaged. {SAVE_AS}")
        if re.match(r"\s*(<(\?xml|!doctype|html|table|head|meta)|[\[{]\s*[\[{\"])", text, re.IGNORECASE):
            raise refusal(f"This is a web page, XML or JSON, not a spreadsheet. {SAVE_AS}")
        text = text.lstrip("\ufeff").rstrip("\x1a\0")
        if declared := re.match(r'"?sep=(.)"?[,;\t ]*(\r\n|\r|\n)', text, re.IGNORECASE):
            text = text[declared.end() :]
        self._data = text.encode(errors="replace")  # a StringIO would take four bytes for each character
        self.delimiter = declared[1] if declared and declared[1] not in '"\r ' else _delimiter(text[:_SAMPLE])

    def _records(self) -> Iterator[list[str]]:
        lines = io.TextIOWrapper(io.BytesIO(self._data), encoding="utf-8", newline="")
        number = length = 0

        def watched() -> Iterator[str]:
            nonlocal length
            for line in lines:
                if (length := length + len(line)) > _MAX_ROW_LENGTH:
                    break
                yield line
            if length > _MAX_ROW_LENGTH:
                raise refusal(
                    f"Row {number + 1} runs on for too many columns, or opens a quotation mark that is never closed."
                )
            if length:  # the reader asks for more within a row only while it looks for a closing quote
                raise refusal(f"Row {number + 1} opens a quotation mark that is never closed. Close it or remove it.")

        for record in csv.reader(watched(), delimiter=self.delimiter, skipinitialspace=True):
            number, length = number + 1, 0
            if len(record) > 2 * MAX_COLUMNS:
                raise refusal(f"Row {number} has {len(record):,} columns, which is more than any spreadsheet.")
            yield record

    def stream(self) -> Iterator[Row]:
        for number, record in enumerate(self._records(), 1):
            if cells := {column: cell for column, field in enumerate(record) if field and (cell := _cell(field))}:
                yield Row(number, cells, len(record))

    def count_rows(self, most: int) -> int:
        lines = max(self._data.count(b"\n"), self._data.count(b"\r")) + 1
        return lines if lines <= most else sum(islice((1 for row in self._records() if "".join(row).strip()), most + 1))


def _cell(field: str) -> Cell:
    if field.isdigit():
        return field
    text = clean(field)
    if text.startswith("'"):
        return unguarded(text).strip()
    if text.startswith('="') and text.endswith('"') and text.count('"') == 2:  # how programs keep the zeros of 007
        return text[2:-1].strip()
    return Unreadable(text) if text.startswith(("#", "Err:")) and ERROR_TEXT.fullmatch(text) else text


def _decode(data: bytes, encoding: str) -> tuple[str, str]:
    """The text, and the name of its encoding if that had to be guessed."""
    encoding = encoding or next((name for mark, name in _BOMS if data.startswith(mark)), "")
    if not encoding and (head := data[:400]).count(0) > len(head) // 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding or "utf-8-sig"), ""
    except LookupError:
        raise refusal(f"There is no text encoding called {encoding}.", "encoding") from None
    except UnicodeError:
        if encoding:
            raise refusal(f"The file is damaged, or is not {encoding} text. {SAVE_AS}", "encoding") from None
    text = data.decode("utf-8-sig", errors="surrogateescape")
    strays = len(re.findall("[\udc80-\udcff]", text[: 16 * _SAMPLE]))
    if len(re.findall("[\x80-\ud7ff]", text[: 16 * _SAMPLE])) > strays:  # rows from two sources, pasted together
        mended = re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) & 255]).decode("cp1252", "replace"), text)
        return mended, "a mix of UTF-8 and Windows-1252"
    high = data.translate(None, bytes(range(128)))[:_SAMPLE]
    if sum(map(len, re.findall(rb"[\x80-\xff]{4,}", data[:_SAMPLE]))) > len(high) / 2:  # whole words: not Latin
        from charset_normalizer import from_bytes

        if match := from_bytes(data[:_SAMPLE].rpartition(b"\n")[0]).best():
            return data.decode(match.encoding, errors="replace"), match.encoding
    encoding = max(_WESTERN, key=lambda name: sum(char in _USUAL_LETTERS for char in high.decode(name, "replace")))
    return data.decode(encoding, errors="replace"), _WESTERN[encoding]


def _delimiter(sample: str) -> str:
    """The one that cuts the most fields clean of the others. Commas also live in numbers and prose."""

    def score(delimiter: str) -> int:
        rows = islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True), 100)
        others = re.compile('[;|\t"]'.replace(delimiter, ""))
        return sum(-1 if others.search(field) else 1 for row in rows if len(row) > 1 for field in row)

    return max((mark for mark in ",;\t|" if mark in sample), key=score, default=",")
