import pytest
from openpyxl.utils import get_column_letter

from portfolios.spreadsheets.formats.addresses import column_called, merged_down
from portfolios.spreadsheets.formats.sheet import MAX_COLUMNS


def test_every_column_of_a_sheet():
    assert [column_called(get_column_letter(at + 1)) for at in range(MAX_COLUMNS)] == list(range(MAX_COLUMNS))


@pytest.mark.parametrize("letters", ["", "ABCD", "A1", "É"])
def test_what_is_no_column(letters):
    with pytest.raises(ValueError, match="no column"):
        column_called(letters)


@pytest.mark.parametrize(
    ("cells", "merge"),
    [("B7:C9", (1, 7, 9)), ("$aa$2:$aa$3", (26, 2, 3)), ("B7:D7", None), ("B7", None), ("A:B", None), ("2:5", None)],
)
def test_only_what_spans_rows_is_merged_down(cells, merge):
    assert merged_down(cells) == merge


def test_what_is_no_range():
    with pytest.raises(ValueError, match="no range"):
        merged_down("B7-C9")
