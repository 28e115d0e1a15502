import io
import re
import zipfile
from datetime import date

import pytest

from portfolios.spreadsheets import tables_xlsx
from portfolios.spreadsheets.cells import Unreadable
from tests.spreadsheets.files import as_xlsx, cells_of, projects, read, rezipped, sample, sheets_of


def workbook(rows, **parts):
    """With `rows` as the XML of its sheet's data, and other parts replaced by name."""
    parts["sheet1"] = f"<worksheet><sheetData>{rows}</sheetData></worksheet>"
    model = tables_xlsx({"Plan": [["a"]]})
    return rezipped(model, lambda name, xml: parts.get(name.rpartition("/")[2].removesuffix(".xml"), xml))


def test_cells_need_no_addresses():
    data = as_xlsx([["Risk", "Area", 2027], [1, "North", 12], [2, "South", 24]])
    bare = rezipped(data, lambda name, xml: re.sub(rb' r="\w+"', b"", xml) if "worksheets/" in name else xml)
    assert projects(bare) == projects(data)


def test_a_formula_gives_its_saved_value():
    data = rezipped(
        as_xlsx([["ID", "Risk", 2027], [1, 1, "=6*2"]]), lambda _, xml: re.sub(b"<v ?/>", b"<v>12</v>", xml)
    )
    assert projects(data)[0].total_cost == 1200


def test_a_zero_that_excel_worked_out_is_a_value():
    data = workbook("<row><c><f>1-1</f><v>0</v></c></row>")
    assert isinstance(cells_of(data)["A1"], Unreadable)
    link = b'<Relationship Id="chain" Type="relationships/calcChain" Target="calcChain.xml"/></Relationships>'
    file = io.BytesIO(rezipped(data, lambda _, xml: xml.replace(b"</Relationships>", link)))
    with zipfile.ZipFile(file, "a") as archive:
        archive.writestr("xl/calcChain.xml", '<calcChain><c r="A1" i="1"/></calcChain>')
    assert cells_of(file.getvalue()) == {"A1": 0}


def test_the_1904_date_system_beside_an_extension():
    problem = read(sample("dates-1904.xlsx")).problem
    assert (problem.first_year, sum(each.total_cost for each in problem.projects)) == (2027, 8_640_000)


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ('<c t="d"><v>2027-03-01T09:30:00Z</v></c>', date(2027, 3, 1)),
        ('<c t="d"><v>09:30:00</v></c>', "09:30:00"),
        ('<c t="b"><v>0</v></c>', False),
        ('<c t="e"><f>1/0</f><v>#DIV/0!</v></c>', Unreadable("#DIV/0!")),
        ('<c t="str"><f>A9</f><v>#1 pump</v></c>', "#1 pump"),
        ('<c s="" t=""><v>1.5E3</v></c>', 1500),
        ("<c><v>Pump</v></c>", "Pump"),
        ('<c t="inlineStr"><v>Pump</v><is><t>Pump</t></is></c>', "Pump"),
        ('<c t="inlineStr"><is><r><t>東</t></r><r><t>京</t></r><rPh><t>とう</t></rPh></is></c>', "東京"),
        ("<c><v>1</v><extLst><ext><x:v>2</x:v></ext></extLst></c>", 1),
    ],
)
def test_cell_types(cell, value):
    assert cells_of(workbook(f"<row>{cell}</row>")) == {"A1": value}


def test_shared_strings_in_runs():
    strings = "<sst><si/><si><r><t>_x00</t></r><rPh><t>no</t></rPh><r><rPr><b/></rPr><t>41_</t></r></si></sst>"
    rows = '<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c></row>'
    assert cells_of(workbook(rows, sharedStrings=strings)) == {"B1": "_x0041_"}


def test_a_row_without_a_number_takes_that_of_its_cells():
    rows = '<row><c r="B3"><v>1</v></c><c><v>2</v></c></row><row><c><v>3</v></c></row>'
    assert cells_of(workbook(rows)) == {"B3": 1, "C3": 2, "A4": 3}


def test_only_the_styles_of_cells_count():
    styles = """<styleSheet><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><mc:AlternateContent>
        <mc:Choice><xf numFmtId="14"/></mc:Choice><mc:Fallback><xf numFmtId="0"/></mc:Fallback>
        </mc:AlternateContent><xf numFmtId="57"/></cellXfs>
        <dxfs><dxf><numFmt numFmtId="57" formatCode="0%"/></dxf></dxfs></styleSheet>"""
    rows = '<row><c><v>46388</v></c><c s="1"><v>46388</v></c></row>'
    assert cells_of(workbook(rows, styles=styles)) == {"A1": 46_388, "B1": date(2027, 1, 1)}


def test_hidden_sheets_say_so_and_chart_sheets_are_left_out():
    def edit(sheet):
        sheet.parent["Old"].sheet_state, sheet.parent["Older"].sheet_state = "hidden", "veryHidden"
        sheet.parent.create_chartsheet("Chart")

    sheets = sheets_of(as_xlsx([[1]], edit, Old=[[1]], Older=[[1]]))
    assert {sheet.name: sheet.hidden for sheet in sheets} == {"Old": True, "Older": True, "Plan": False}
