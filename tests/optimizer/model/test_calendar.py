import pytest

from optimizer.model import Calendar


@pytest.mark.parametrize(
    ("year_starts", "first", "seventh", "span"),
    [(1, "Jan 2027", "Jul 2027", "2027–2029"), (7, "Jul 2027", "Jan 2028", "2027/28–2029/30")],
)
def test_labels(year_starts, first, seventh, span):
    calendar = Calendar(2027, 3, year_starts)
    assert (calendar.month_label(1), calendar.month_label(7), calendar.span_label) == (first, seventh, span)


@pytest.mark.parametrize("year_starts", [1, 4, 12])
def test_months_and_dates_agree_outside_the_horizon_too(year_starts):
    calendar = Calendar(2027, 1, year_starts)
    for month in range(-30, 30):
        assert calendar.month_at(*calendar.date(month)) == month
        assert calendar.month_of_year(month) == calendar.date(month).month
        assert calendar.first_month(calendar.year_of(month)) <= month <= calendar.last_month(calendar.year_of(month))


def test_a_later_plan_is_so_many_months_on():
    assert Calendar(2028, 1, 7).months_after(Calendar(2027, 5)) == 18
