from datetime import date

import xlwt

from tests.spreadsheets.files import as_xls, cells_of, sheets_of


def test_hidden_rows_and_sheets_say_so():
    def hide(sheet):
        sheet.visibility, sheet.row(1).hidden = 1, True

    (sheet,) = sheets_of(as_xls([[1], [2]], hide))
    assert sheet.hidden
    assert [row.hidden for row in sheet.head] == [False, True]


def test_the_1904_date_system():
    def edit(sheet):
        sheet.parent.dates_1904 = True
        sheet.write(0, 0, 44_926, xlwt.easyxf("", "mmm-yy"))

    assert cells_of(as_xls([], edit)) == {"A1": date(2027, 1, 1)}


def test_a_label_merged_down():
    data = as_xls([[None, 1], [None, 2]], lambda sheet: sheet.write_merge(0, 1, 0, 0, "North"))
    assert cells_of(data) == {"A1": "North", "B1": 1, "A2": "North", "B2": 2}
