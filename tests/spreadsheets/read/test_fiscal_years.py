import pytest

from portfolios.spreadsheets import ReadOptions, read_budgets, read_plan
from tests.spreadsheets.files import as_xlsx, read, refused


@pytest.mark.parametrize(
    ("header", "first_year", "start"),
    [("FY2028", 2027, 1), ("2028", 2027, 1), ("2028/29", 2028, 1), ("Q3 FY28", 2027, 7), ("2028-01", 2027, 7)],
)
def test_where_a_header_lies_when_years_begin_in_july(header, first_year, start):
    problem = read(f"ID,Risk,{header}\n1,1,12\n", year_starts=7).problem
    assert (problem.first_year, problem.projects[0].start) == (first_year, start)


def test_fiscal_headers_alone_are_not_asked_about():
    problem = read("ID,Risk,FY2027/28,FY2028/29\n1,1,12,12\n").problem
    assert (problem.first_year, problem.year_starts) == (2027, 1)


def test_a_fiscal_year_above_its_months():
    data = as_xlsx([[None, None, "FY2028"], ["ID", "Risk", "Oct", "Nov", "Dec", "Jan"], [1, 1, None, None, 1, 2]])
    answer = refused(data).faults[0].choices[0].options
    problem = read(data, **answer).problem
    assert (problem.month_label(problem.projects[0].start), problem.projects[0].costs) == ("Dec 2027", (100, 200))


def test_budgets_and_bare_years_count_in_the_same_fiscal_years():
    budgets = read_budgets(b"Class,FY2028,FY2029\nTOTAL,5,7\n")
    problem = read_plan(
        b"ID,Risk,Cost,Start\n1,1,5,2029\n", ReadOptions(duration=1, year_starts=7), budgets=budgets
    ).problem
    assert (problem.calendar.year_labels, problem.budgets) == (["2027/28", "2028/29"], {"TOTAL": (500, 700)})
    assert problem.projects[0].start == 13
