"""Files as people save them give the same projects as the clean file."""

import re
import unicodedata
from datetime import date

import pytest
import xlwt
from hypothesis import given
from hypothesis import strategies as st

from portfolios.spreadsheets import SpreadsheetError, formats
from portfolios.spreadsheets.formats import sheet as sheets
from tests.spreadsheets.files import (
    TINY,
    as_csv,
    as_ods,
    as_xls,
    as_xlsx,
    projects,
    read,
    refused,
    rezipped,
    sample,
    tiny,
    tiny_rows,
    typed,
)

ROWS = tiny_rows()
TYPED = typed(ROWS)
DATED = [[date(*map(int, cell.split("-")), 1) if "-" in str(cell) else cell for cell in TYPED[0]], *TYPED[1:]]
COMMAS = [[re.sub(r"(?<=\d)\.(?=\d)", ",", cell) for cell in row] for row in ROWS]


def in_sheet(old, new):
    return rezipped(as_xlsx(TYPED), lambda name, xml: re.sub(old, new, xml) if "worksheets/" in name else xml)


def strict(_, xml):
    xml = xml.replace(b"schemas.openxmlformats.org/spreadsheetml/2006", b"purl.oclc.org/ooxml/spreadsheetml")
    return xml.replace(b"schemas.openxmlformats.org/officeDocument/2006", b"purl.oclc.org/ooxml/officeDocument")


def styled_blanks(_):
    rows = (b'<row r="%d"><c r="A%d" s="0"/></row>' % (number, number) for number in range(8, 1_000_008))
    return b"".join(rows) + b"</sheetData>"


SAVED = {
    "xlsx": lambda: as_xlsx(TYPED),
    "xlsx with numbers as text": lambda: as_xlsx(ROWS),
    "xlsx with date headers": lambda: as_xlsx(DATED),
    "xlsm": lambda: rezipped(as_xlsx(TYPED), lambda _, xml: xml.replace(b"sheet.main", b"sheet.macroEnabled.main")),
    "strict": lambda: rezipped(as_xlsx(TYPED), strict),
    "wrong declared size": lambda: in_sheet(rb'dimension ref="[^"]*"', b'dimension ref="A1:B2"'),
    "prefixed tags": lambda: in_sheet(rb"<(/?)(?=[a-z])", rb"<\1x:"),
    "cover sheet": lambda: as_xlsx(TYPED, Cover=[["Capital plan"], ["Prepared by", "Planning"], ["Year", 2027]]),
    "a million styled rows": lambda: in_sheet(b"</sheetData>", styled_blanks),
    "stray cell": lambda: as_xlsx(TYPED, lambda sheet: sheet.cell(1_000_000, 16_384, "x")),
    "stray cell beside a project": lambda: as_xlsx(TYPED, lambda sheet: sheet.cell(3, 16_384, "x")),
    "indented table": lambda: as_xlsx([[], [], *([None, *row] for row in TYPED)]),
    "xls": lambda: as_xls(DATED),
    "ods": lambda: as_ods(DATED),
    "web page": lambda: "<table>" + "".join("<tr><td>" + "<td>".join(row) for row in ROWS) + "</table>",
    **{name: lambda name=name: as_csv(ROWS, name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be")},
    **{name: lambda name=name: as_csv(ROWS, name) for name in ("cp1252", "mac_roman", "cp850")},
    "decomposed accents": lambda: unicodedata.normalize("NFD", TINY.read_text(encoding="utf-8")),
    "semicolons and commas": lambda: as_csv(COMMAS, delimiter=";"),
    "quoted decimal commas": lambda: as_csv(COMMAS),
    "tabs": lambda: as_csv(ROWS, "utf-16", delimiter="\t"),
    "pipes": lambda: as_csv(ROWS, delimiter="|"),
    "sep line": lambda: b"sep=;\r\n" + as_csv(ROWS, delimiter=";"),
    "carriage returns": lambda: as_csv(ROWS, lineterminator="\r"),
    "padding": lambda: as_csv([[f" {cell}\u00a0" for cell in row] for row in ROWS]),
    "columns reversed": lambda: as_csv([row[::-1] for row in ROWS]),
    "titles": lambda: as_csv([["Capital plan, 2027; draft"], [], ["Cost and risk by project", "2027"], *ROWS]),
    "units": lambda: as_csv([ROWS[0], ["-", "", "", "", "points", *["$"] * 29, ""], *ROWS[1:]]),
    "ids as floats": lambda: as_csv([[re.sub(r"^(\d)$", r"\1.0", cell) for cell in row] for row in ROWS]),
}


@pytest.mark.parametrize("form", SAVED)
def test_the_same_plan_however_it_was_saved(form):
    assert read(SAVED[form]()).problem == tiny()


def test_a_label_merged_down_belongs_to_each_row():
    rows = [["Class", "Description", "Risk", 2027], ["OPEX", "a", 1, 12], [None, "b", 1, 12], ["CAPEX", "c", 1, 12]]
    data = as_xlsx(rows, lambda sheet: sheet.merge_cells("A2:A3"))
    assert [project.classification for project in projects(data)] == ["OPEX", "OPEX", "CAPEX"]


def small(cell):
    return [["ID", "Risk", 2027], [1, 1, cell]]


@pytest.mark.parametrize(
    ("data", "value", "cause"),
    [
        (as_csv(small("#REF!")), "#REF!", "spreadsheet error"),
        (as_xlsx(small("#REF!")), "#REF!", "spreadsheet error"),
        (rezipped(as_xlsx(small("#REF!")), strict), "#REF!", "spreadsheet error"),
        (as_xls(small(0), lambda sheet: sheet.row(1).set_cell_error(2, "#REF!")), "#REF!", "spreadsheet error"),
        (as_ods(small({"valuetype": "string", "formula": "of:=1/0", "text": "#DIV/0!"})), "#DIV/0!", "spreadsheet"),
        (as_xlsx(small("=A2*2")), "=A2*2", "no saved value"),
        (rezipped(as_xlsx(small("=A2")), lambda _, xml: re.sub(b"<v ?/>", b"<v>0</v>", xml)), "=A2", "no saved value"),
        (as_ods(small({"formula": "of:=1+1"})), "=1+1", "no saved value"),
        (as_xls(small(xlwt.Formula("1+1"))), "=…", "no saved value"),
    ],
    ids=[
        "csv",
        "xlsx",
        "strict",
        "xls",
        "ods",
        "xlsx formula",
        "xlsx formula saved as 0",
        "ods formula",
        "xls formula",
    ],
)
def test_a_cell_without_a_value_is_never_zero(data, value, cause):
    fault = refused(data).faults[-1]
    assert (fault.cell, fault.value) == ("C2", value)
    assert cause in fault.cause


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (as_csv(ROWS[:1]), "no projects under row 1"),
        (b"%PDF-1.7\n", "not a spreadsheet"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1", "not a spreadsheet"),
        (b"<html><table>", "web page"),
        (b"MIME-Version: 1.0\n", "web page"),
        (as_xlsx(TYPED)[:-300], "damaged"),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        (in_sheet(b"<worksheet", b'<!DOCTYPE x [<!ENTITY a "aaaa">]><worksheet'), "damaged"),
        (b'ID,Description,Risk,2027\n1,"open,1,12\n2,b,1,12\n', "Row 2 opens a quotation mark"),
        (b"Risk,2027\n" + b"1," * 40_000, "40,001 columns"),
        (b"Risk,2027\n" + b"1," * 2**21, "too many columns"),
        (as_ods([[{"valuetype": "float", "value": 1, "numbercolumnsrepeated": 10**7}]]), "millions of cells"),
        (b"ID,Description,Risk,2027\n1,a,1,12\n2,b,1,1,200\n", "row 3: it has 5 fields"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_says_why(data, cause):
    assert cause in str(refused(data))


@pytest.mark.parametrize(
    "data", [as_csv(ROWS), as_xlsx(TYPED), as_xls(TYPED), as_ods(TYPED), sample("html-as.xls")], ids=range(5)
)
@given(st.integers(0, 10**4), st.binary(max_size=3))
def test_damage_never_crashes(data, position, junk):
    def damaged(content):
        return content[: position % len(content)] + junk + content[position % len(content) + 2 :]

    if data.startswith(b"PK") and position % 4:
        data = rezipped(data, lambda name, xml: damaged(xml) if len(name) % 3 == position % 3 else xml)
    else:
        data = damaged(data)
    try:
        assert read(data).problem.projects
    except SpreadsheetError as error:
        assert error.faults  # noqa: PT017


def test_size_limits(monkeypatch):
    assert "50 MB" in str(refused(bytes(formats.MAX_BYTES + 1)))
    monkeypatch.setattr(formats, "MAX_UNPACKED_BYTES", 1000)
    assert "1 GB" in str(refused(as_xlsx(TYPED)))


@pytest.mark.parametrize("save", [as_csv, as_xlsx, as_xls, as_ods])
def test_the_row_limit_is_exact(save, monkeypatch):
    monkeypatch.setattr(sheets, "MAX_PROJECTS", 6)
    assert len(projects(save(TYPED))) == 6
    assert "limit of 6 projects" in str(refused(save([*TYPED, TYPED[-1]])))


@pytest.mark.parametrize(
    "data", [b'<td rowspan="9999">', b'<table-row number-rows-repeated="9999"/>', as_ods(TYPED)], ids=range(3)
)
def test_a_small_file_that_can_ask_for_many_cells_is_not_light(data):
    assert formats.is_light(as_csv(ROWS))
    assert not formats.is_light(data)
