import pytest

from tests.spreadsheets.files import as_csv, projects, refused, sample


def test_line_breaks_inside_cells():
    assert projects('"Project\nnumber",Description,Risk,2027\n1,"one\r\ntwo",1,12\n')[0].description == "one\ntwo"


def test_a_stray_quotation_mark_that_an_inch_mark_closes():
    assert "Row 3 opens a quotation mark" in str(refused(sample("unclosed-quote.csv")))


@pytest.mark.parametrize(
    "rows",
    [
        '1,"Mill road,3,200\n2,"Gate, north",4,100\n',
        '1,"Mill road,3,200\n\nSection\n2,Pump,4,100"\n',
        '1,Mill road,3,"200\n2,Pump 8",4,100\n',
    ],
)
@pytest.mark.parametrize("delimiter", ",;\t")
def test_rows_are_never_swallowed(rows, delimiter):
    assert "Row 2 opens a quotation mark" in str(refused(f"ID,Description,Risk,2027\n{rows}".replace(",", delimiter)))


@pytest.mark.parametrize("text", ["pipes, valves, pumps\nroads, gates", 'an 8" main\na 12" main', "1, 2\n3, 4\n5"])
def test_lines_in_a_cell_are_not_taken_for_rows(text):
    assert projects(as_csv([["ID", "Description", "Risk", 2027], [1, text, 3, 200]]))[0].description == text
