"""From the bytes of a file to sheets of cells. The format is told by the content, never by the name."""

import io
import zipfile

from portfolios.spreadsheets.errors import refusal
from portfolios.spreadsheets.formats.sheet import SAVE_AS, Sheet, damage_reported

MAX_BYTES = 50 * 2**20
MAX_UNPACKED_BYTES = 2**30
_LIGHT_BYTES = 500_000
TOO_LARGE = "The file is larger than the limit of 50 MB. Remove the sheets and columns that the plan does not need."


def open_sheets(data: bytes, encoding: str = "") -> list[Sheet]:
    """Every sheet of the file. None is read before its rows are asked for."""
    if len(data) > MAX_BYTES:
        raise refusal(TOO_LARGE)
    # Each reader is imported when its format turns up, which keeps the command line quick to start.
    with damage_reported():
        if data.startswith(b"PK\x03\x04"):
            return _zipped_sheets(zipfile.ZipFile(io.BytesIO(data)))
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            from portfolios.spreadsheets.formats.xls import xls_sheets

            return xls_sheets(data)
    from portfolios.spreadsheets.formats.text import TextSheet

    return [TextSheet(data, encoding)]


def is_light(data: bytes) -> bool:
    """Whether reading it takes only a moment. OpenDocument's repeats make its size say nothing."""
    try:
        entries = zipfile.ZipFile(io.BytesIO(data)).infolist() if len(data) <= _LIGHT_BYTES else None
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return True
    if entries is None or any(entry.filename == "content.xml" for entry in entries):
        return False
    return sum(entry.file_size for entry in entries) <= 8 * _LIGHT_BYTES


def _zipped_sheets(archive: zipfile.ZipFile) -> list[Sheet]:
    # zipfile never unpacks more than an entry declares, so the declared sizes can be trusted.
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        raise refusal("The file unpacks to more than the limit of 1 GB. Copy the plan into a new workbook.")
    names = archive.namelist()
    if "content.xml" in names:
        from portfolios.spreadsheets.formats.ods import ods_sheets

        return ods_sheets(archive)
    if any(name.lower().endswith("workbook.xml") for name in names):
        from portfolios.spreadsheets.formats.xlsx import xlsx_sheets

        return xlsx_sheets(archive)
    raise refusal(f"This is a zip archive or a kind of document that cannot be read as a spreadsheet. {SAVE_AS}")
