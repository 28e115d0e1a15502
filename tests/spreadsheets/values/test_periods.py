from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from optimizer.model import Calendar
from portfolios.spreadsheets import parse_month
from portfolios.spreadsheets.values.periods import is_day_first, period_of


@pytest.mark.parametrize(
    ("cell", "first", "months", "label"),
    [
        *((cell, 2, 1, "") for cell in ("2027-02", "2027/2", "Feb-27", "fev/2027", "02/2027", "February 2027")),
        *((cell, 2, 1, "") for cell in (date(2027, 2, 28), "2027-02-01 00:00:00", "28/02/2027", "2/28/27", "1-Feb-27")),
        *(
            (cell, 2, 1, "")
            for cell in ("febrero de 2027", "2027M02", 202702, 46419, "Month 2", "Mês 2", "Feb 1, 2027")
        ),
        *(
            (cell, 13, 12, "")
            for cell in (2028, 2028.0, "2028.0", "FY2028", "FY 28", "2028/29", "2028-29", "2028-2029")
        ),
        *((cell, 13, 12, "") for cell in ("FY28/29", "Year 2", "Año 2")),
        *((cell, 4, 3, "") for cell in ("Q2 2027", "2027-Q2", "T2/27")),
        ("Importe 2027", 1, 12, "importe"),
        ("2027 ($000)", 1, 12, "000"),
        ("cost_2027_03", 3, 1, "cost"),
    ],
)
def test_period_headers(cell, first, months, label):
    period = period_of(cell)
    assert (period.month_in(Calendar(2027)), period.months, period.label) == (first, months, label)


@pytest.mark.parametrize(
    "cell",
    ["2027-2031", "Total 2027 to 2031", "2027-13", "total_10years", "01/02/2027", "Years 6-10", 17, 46420, "Area"],
)
def test_what_is_no_period(cell):
    assert period_of(cell) is None


@pytest.mark.parametrize(
    ("cells", "answer"),
    [
        (["01/02/2027", "13/02/2027"], True),
        (["01/02/2027", "02/13/2027"], False),
        (["01/01/2027", "01/02/2027", "01/03/2027"], True),
        (["01/01/2027", "02/01/2027", "03/01/2027"], False),
        (["01/02/2027", "05/06/2027"], None),
    ],
)
def test_day_order_comes_from_evidence(cells, answer):
    assert is_day_first(cells) is answer


@given(
    st.dates(date(2000, 1, 1), date(2099, 12, 31)),
    st.sampled_from(["%Y-%m", "%b %Y", "%B %Y", "%m/%Y", "%b-%y", "%Y-%m-%d", "%d %b %Y", " %Y.%m ", "%B %d, %Y"]),
)
def test_any_spelling_gives_its_month(day, form):
    assert parse_month(day.strftime(form), 2027) == 12 * (day.year - 2027) + day.month


@given(st.dates(date(2000, 1, 1), date(2099, 12, 31)), st.sampled_from(["%d/%m/%Y", "%m/%d/%Y"]))
def test_a_date_that_could_be_either_way_round_is_refused(day, form):
    if day.day <= 12 and day.day != day.month:
        with pytest.raises(ValueError, match="either way round"):
            parse_month(day.strftime(form), 2027)
    else:
        assert parse_month(day.strftime(form), 2027) == 12 * (day.year - 2027) + day.month


@given(st.text() | st.from_regex(r"(FY|Q|Mar|Month)?[-/ 0-9]{1,10}", fullmatch=True))
def test_any_text_gives_a_month_or_says_how_to_write_one(text):
    try:
        answer = parse_month(text, 2027)
    except ValueError as error:
        answer = str(error)
    assert "2027-03" in answer if isinstance(answer, str) else abs(answer) < 12 * 400


def test_a_month_is_counted_in_the_calendar_that_is_given():
    assert parse_month("2028-01", Calendar(2027, year_starts=7)) == 7


def test_a_year_is_not_a_month():
    with pytest.raises(ValueError, match="“2028”: expected a month such as 2027-03"):
        parse_month("2028", 2027)
