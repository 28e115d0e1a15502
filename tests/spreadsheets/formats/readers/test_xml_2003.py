from datetime import date

from portfolios.spreadsheets.cells import Unreadable
from portfolios.spreadsheets.formats import Percentage
from tests.spreadsheets.files import cells_of, sheets_of

BOOK = """<?xml version="1.0"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="share"><NumberFormat ss:Format="Percent"/></Style></Styles>
<Worksheet ss:Name="Old"><Table/><WorksheetOptions><Visible>SheetHidden</Visible></WorksheetOptions></Worksheet>
<Worksheet ss:Name="Plan"><Table>
<Row ss:Index="2">
  <Cell ss:MergeAcross="1" ss:MergeDown="1"><Data ss:Type="String">No<B>rth</B></Data>
    <Comment><Data>note</Data></Comment></Cell>
  <Cell><Data ss:Type="DateTime">2027-03-01T00:00:00.000</Data></Cell>
  <Cell ss:StyleID="share"><Data ss:Type="Number">0.5</Data></Cell>
</Row>
<Row ss:Hidden="1">
  <Cell ss:Index="3"><Data ss:Type="Error">#REF!</Data></Cell><Cell ss:Formula="=RC[-1]"/>
  <Cell><Data ss:Type="Boolean">1</Data></Cell><Cell><Data ss:Type="DateTime">1899-12-31T09:30:00.000</Data></Cell>
</Row>
</Table></Worksheet></Workbook>"""


def test_cells():
    cells = cells_of(BOOK, 1)
    assert "no saved value" in str(cells.pop("D3").cause)
    assert isinstance(cells["D2"], Percentage)
    assert cells == {
        "A2": "North",
        "C2": date(2027, 3, 1),
        "D2": 0.5,
        "A3": "North",
        "C3": Unreadable("#REF!"),
        "E3": True,
        "F3": "9:30:00",
    }


def test_hidden_sheets_and_rows_say_so():
    old, plan = sheets_of(BOOK)
    assert (old.hidden, plan.hidden) == (True, False)
    assert [row.hidden for row in plan.head] == [False, True]
