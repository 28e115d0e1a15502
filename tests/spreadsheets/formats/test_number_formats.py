from datetime import date

import pytest
import xlwt

from portfolios.spreadsheets.formats import Percentage
from portfolios.spreadsheets.formats.number_formats import built_in, number_format
from tests.spreadsheets.files import as_xls, as_xlsx, cells_of, projects, sheets_of


def test_ids_keep_the_zeros_that_their_format_shows():
    data = as_xlsx([["ID", "Risk", 2027], [7, 1, 12]], lambda sheet: setattr(sheet["A2"], "number_format", "000"))
    old = as_xls([["ID", "Risk", 2027], [7, 1, 12]], lambda sheet: sheet.write(1, 0, 7, xlwt.easyxf("", "000")))
    assert projects(data) == projects(old)
    assert projects(data)[0].number == projects('ID,Risk,2027\n="007",1,12\n')[0].number == "007"


@pytest.mark.parametrize(
    ("code", "number", "cell"),
    [
        *[(code, 46_388, date(2027, 1, 1)) for code in ("mmm-yy", "[$-416]mmmm;@", 'yyyy"年"', "d/m/y h:mm:ss.00")],
        *[
            (code, 46_388, 46_388)
            for code in ("General", "Standard", "[Red]0", '0 "days"', r"0\ \d", "0_m", "#,##0 DM")
        ],
        *[(code, 46_388, 46_388) for code in ("[$USD-409] #,##0", "0.00E+00", "#,##0,", '0"%"', r"0\%", "@")],
        ("0.0%;[Red]-0.0%", 0.5, Percentage(0.5)),
        ("0%", 1, Percentage(1)),
        ("[h]:mm", 1.5, "36:00:00"),
        ("h:mm AM/PM", 0.75, "18:00:00"),
        ("d/m/y", 46_387.9999999999, date(2027, 1, 1)),
        ("d/m/y", 1, date(1900, 1, 1)),
        ("d/m/y", 59, date(1900, 2, 28)),
        ("d/m/y", 61, date(1900, 3, 1)),
        ("d/m/y", 0, 0),
        ("d/m/y", 5e9, 5e9),
        ("000", 7.0, "007"),
        ("000", 7.5, 7.5),
    ],
)
def test_what_a_number_means(code, number, cell):
    found = number_format(code).cell(number)
    assert (found, type(found)) == (cell, type(cell))


@pytest.mark.parametrize("identifier", [14, 17, 22, 27, 31, 36, 55, 58, 71, 81])
def test_built_in_dates_of_every_language(identifier):
    assert built_in(identifier).cell(46_388) == date(2027, 1, 1)


def formatted(code):
    """A plan whose risk and cost have that format, as xlsx and as xls."""
    rows = [["Risk", 2027], [0.5, 1500]]

    def format_xlsx(sheet):
        sheet["A2"].number_format = sheet["B2"].number_format = code

    def format_xls(sheet):
        for column, value in enumerate(rows[1]):
            sheet.write(1, column, value, xlwt.easyxf("", code))

    return as_xlsx(rows, format_xlsx), as_xls(rows, format_xls)


@pytest.mark.parametrize("data", formatted("0%"), ids=["xlsx", "xls"])
def test_a_percentage_says_so_and_is_read_as_its_number(data):
    assert isinstance(cells_of(data)["A2"], Percentage)
    assert projects(data)[0].risk == 0.5


@pytest.mark.parametrize(("code", "columns"), [('#,##0,"k"', {0, 1}), ("0.0,,", {0, 1}), ("#,##0.00", set())])
def test_amounts_shown_in_thousands_are_read_in_full(code, columns):
    for (sheet,) in map(sheets_of, formatted(code)):
        assert sheet.rows_below(1)[0].cells[1] == 1500
        assert sheet.scaled_columns == columns
