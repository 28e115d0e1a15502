"""From the bytes of a file to sheets of cells. Nothing here knows what a project or a header is.

Data passes through in this order:

1. `open_sheets` checks the size and tells the format by the content, never by the name.
2. The container is opened. `package` finds the parts of an xlsx archive, and `decoding` turns bytes into text.
3. One of the `readers/` walks the content. Those that read XML stream it through `markup`.
4. Stored values become cells. `number_formats` tells dates, percentages and padded ids from plain numbers, and
   `escapes` undoes what a format needs to keep text as text. The writers use `escapes` the other way.
5. The caller gets a `sheet.Sheet` for each sheet, and asks it for rows.

Whatever is refused or assumed on the way is worded in `messages`.
"""

import io
import re
import zipfile

from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.formats import messages
from portfolios.spreadsheets.formats.decoding import decoded
from portfolios.spreadsheets.formats.number_formats import Percentage
from portfolios.spreadsheets.formats.sheet import Sheet, damage_reported

__all__ = ["MAX_BYTES", "TOO_LARGE", "Percentage", "Sheet", "is_light", "open_sheets"]

MAX_BYTES = 50 * 2**20
MAX_UNPACKED_BYTES = 2**30
TOO_LARGE = messages.TOO_LARGE()
_LIGHT_BYTES = 500_000
_OPENING = 8192  # characters in which a text shows what it is
_MARKUP_OR_JSON = re.compile(r"\s*(<(\?xml|!doctype|html|table|head|meta)|[\[{]\s*[\[{\"])|MIME-Version:", re.I)


def open_sheets(data: bytes, encoding: str = "") -> list[Sheet]:
    """Every sheet of the file, hidden ones too. Where the format allows, rows are read only when asked for."""
    if len(data) > MAX_BYTES:
        raise refusal(TOO_LARGE)
    # Each reader is imported when its format turns up, which keeps the command line quick to start.
    with damage_reported():
        if data.startswith(b"PK\x03\x04"):
            return _zipped_sheets(zipfile.ZipFile(io.BytesIO(data)))
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            from portfolios.spreadsheets.formats.readers.xls import xls_sheets

            return xls_sheets(data)
        text, assumed = decoded(data, encoding)
        sheets = _written_sheets(text.lstrip("\ufeff"))
    for sheet in sheets:
        sheet.notes += assumed
    return sheets


def is_light(data: bytes) -> bool:
    """Whether reading it takes only a moment. With OpenDocument's repeats or HTML's spans, size says nothing."""
    if len(data) > _LIGHT_BYTES:
        return False
    try:
        entries = zipfile.ZipFile(io.BytesIO(data)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return not re.search(rb"(?i)-repeated|rowspan", data.replace(b"\0", b""))
    if any(entry.filename == "content.xml" for entry in entries):
        return False
    return sum(entry.file_size for entry in entries) <= 8 * _LIGHT_BYTES


def _zipped_sheets(archive: zipfile.ZipFile) -> list[Sheet]:
    # zipfile never unpacks more than an entry declares, so the declared sizes can be trusted.
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise refusal(messages.TOO_LARGE_UNPACKED())
    if {"content.xml", "encrypted-package"} & set(archive.namelist()):
        from portfolios.spreadsheets.formats.readers.ods import ods_sheets

        return ods_sheets(archive)
    from portfolios.spreadsheets.formats.readers.xlsx import xlsx_sheets

    return xlsx_sheets(archive)


def _written_sheets(text: str) -> list[Sheet]:
    opening = text[:_OPENING]
    if len(re.findall("[\0-\x08]", opening[:200])) > 2 or opening.startswith("%PDF"):
        raise refusal(messages.NO_SPREADSHEET())
    if re.match(r"\s*<[!?a-zA-Z]", opening):
        if re.search(r"<(\w+:)?Workbook\s", opening):
            from portfolios.spreadsheets.formats.readers.xml_2003 import xml_2003_sheets

            return xml_2003_sheets(text)
        if "opendocument.spreadsheet" in opening:
            from portfolios.spreadsheets.formats.readers.ods import flat_ods_sheets

            return flat_ods_sheets(text)
        from portfolios.spreadsheets.formats.readers.web_page import web_page_sheets

        if sheets := web_page_sheets(text):
            return sheets
    if _MARKUP_OR_JSON.match(opening):
        raise refusal(messages.NO_TABLE())
    from portfolios.spreadsheets.formats.readers.text import TextSheet

    return [TextSheet(text)]
