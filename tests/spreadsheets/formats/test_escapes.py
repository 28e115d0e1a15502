from hypothesis import example, given
from hypothesis import strategies as st

from portfolios.spreadsheets import tables_xlsx
from tests.spreadsheets.files import as_xlsx, cells_of

PIECES = st.sampled_from(
    ["_", "x", "_x0041", "_x005F", "x0042_", "_xD83D_", "\x01", "\uffff", "<r>", "</r>", "&", "😀"]
)


@given(st.lists(PIECES, min_size=1, max_size=8).map("".join))
@example("_x0041_x0042_")
@example("_x0041\x01")
@example("<r>_x0041_</r>")
def test_any_text_survives_a_workbook(text):
    assert cells_of(tables_xlsx({"Plan": [[text]]})) == {"A1": text}


def test_codes_that_other_programs_write():
    assert cells_of(as_xlsx([["a_x000D_b", "_xD83D__xDE00_"]])) == {"A1": "a\nb", "B1": "😀"}
