import pytest

from portfolios.spreadsheets.cells import Unreadable
from tests.spreadsheets.files import cells_of, projects, read, refused, sample, sheets_of, warned


def test_a_web_page_named_xls():
    found = projects(sample("html-as.xls"), columns={"risk": "Score"})
    assert [(each.description, each.total_cost) for each in found] == [("Gate repair", 100_000), ("Mill road", 200_000)]


def test_spans_keep_the_columns_in_line():
    page = "<table><tr><td rowspan=2>North<td colspan='2'>a<td rowspan=2>5<tr><td>b<td>c<td>d<tr><td>e</table>"
    assert cells_of(page) == {
        "A1": "North",
        "B1": "a",
        "D1": "5",
        "A2": "North",
        "B2": "b",
        "C2": "c",
        "E2": "d",
        "A3": "e",
    }


@pytest.mark.parametrize(
    ("content", "value"),
    [
        ("&nbsp;R&amp;D &euro;&#53;", "R&D €5"),
        ("Mill\n   <b>road</b><br/>north<p>side</p>", "Mill road\nnorth\nside"),
        ('<span style="display: none">0<span>0</span>7</span>12<!-- 3 --><script>4</script>', "12"),
        ("1000<sup>1</sup>", "1000¹"),
        ('="007"', "007"),
        ("#REF!", Unreadable("#REF!")),
    ],
)
def test_a_cell_holds_what_a_browser_shows(content, value):
    assert cells_of(f"<div><TABLE><TR><TD>{content}</TD></TR></TABLE></div>") == {"A1": value}


def test_each_table_is_a_sheet():
    page = "<table><td>Menu<td><table><td>1</table><td>Foot</table><table></table>"
    assert [sheet.name for sheet in sheets_of(page)] == ["Table 1", "Table 2"]
    assert (cells_of(page), cells_of(page, 1)) == ({"A1": "Menu", "C1": "Foot"}, {"A1": "1"})


def test_a_download_that_broke_off_is_noticed():
    assert warned(read("<table><tr><td>Risk<td>2027<tr><td>1<td>12"), "cut short")


def test_spans_have_a_limit():
    assert "millions of cells" in str(refused("<table><td colspan=9999 rowspan=9999>a</table>"))


def test_a_csv_file_may_hold_markup():
    assert projects("Description,Risk,2027\n<table><td>a,1,12\n")[0].description == "<table><td>a"
