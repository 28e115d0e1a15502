"""An XlsxWriter workbook whose texts come back exactly as they were written.

XlsxWriter's own escaping misses codes that overlap, as in `_x0041_x0042_`, and some of its versions take a text in
`<r>…</r>` for markup. It has no public way to change either, so the writing of shared strings is replaced.
"""

from xlsxwriter import Workbook
from xlsxwriter.packager import Packager
from xlsxwriter.sharedstrings import SharedStrings

from portfolios.spreadsheets.formats.escapes import escaped


class _Strings(SharedStrings):
    def _write_si(self, string: str, is_rich_string: bool = False) -> None:
        if is_rich_string:
            super()._write_si(string, is_rich_string)
        else:
            self._xml_si_element(escaped(string), [("xml:space", "preserve")] * (string != string.strip()))


class _Packager(Packager):
    def _write_shared_strings_file(self) -> None:
        if self.workbook.str_table.count:
            strings = _Strings()
            strings.string_table = self.workbook.str_table
            strings._set_xml_writer(self._filename("xl/sharedStrings.xml"))
            strings._assemble_xml_file()


class ExactTextWorkbook(Workbook):
    def _get_packager(self) -> Packager:
        return _Packager()
