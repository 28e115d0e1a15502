import pytest

from portfolios.spreadsheets import ReadOptions, SpreadsheetError, read_budgets, read_plan
from tests.spreadsheets.files import TINY, as_xlsx, read, refused, tiny_rows, warned

PLAIN = {"CAPEX": (12500000, 9500000), "OPEX": (10000000, 4000000)}


def with_budgets(text, plan=None, **options):
    budgets = read_budgets(text.encode() if isinstance(text, str) else text)
    return read_plan(plan or TINY.read_bytes(), ReadOptions(**options), budgets=budgets)


@pytest.mark.parametrize(
    "data",
    [
        "Classification,2027,2028\nCAPEX,125000,95000\nOPEX,100000,40000\n",
        "Orçamento\n\nClasse;FY2028;FY2027;Total\ncapex ;R$ 95.000;125.000,00;1\nOpex;40.000;100.000;2\nFonte: DF\n",
        ",Year 1,Year 2\nCAPEX,125000,95000\nOPEX,100000,40000\n",
        as_xlsx(Cover=[["Approved"]], Money=[[None, 2027, 2028], ["CAPEX", 125000, 95000], ["OPEX", 100000, 40000]]),
    ],
    ids=["plain", "messy", "relative", "xlsx"],
)
def test_budget_files_get_the_same_tolerance(data):
    reading = with_budgets(data)
    assert (reading.problem.budgets, reading.warnings) == (PLAIN, [])


def test_blank_is_no_limit_and_zero_is_zero():
    budgets = with_budgets("Class,2027,2028\nCAPEX,,0\nOPEX,,\nTotal,5,6\narea:rio claro,7,8\n").problem.budgets
    assert budgets == {"CAPEX": (None, 0), "OPEX": (None, None), "TOTAL": (500, 600), "Area: Rio Claro": (700, 800)}


def test_budgets_set_the_horizon_unless_it_is_given():
    text = "Class,2027,2028,2029\nTOTAL,1,2,3\n"
    assert with_budgets(text).problem.years == 3
    assert with_budgets(text, years=1).problem.budgets == {"TOTAL": (100,)}


def test_budgets_date_a_plan_that_names_no_years():
    problem = with_budgets("Class,2031,2032\nCAPEX,1,2\n", b"Name,Risk,Cost\nPump,1,5\n", duration=1).problem
    assert (problem.first_year, problem.years) == (2031, 2)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("Class,2027\nCAPEX,1\n", "no budget row for “OPEX”"),
        ("Class,2027\nCAPEX,1\nOPEX,1\nArea: Mars,1\n", "No project counts against the budget of “Area: Mars”"),
        ("Class,2026,2027\nTOTAL,1,2\n", "budgets for 2026 were ignored"),
    ],
)
def test_what_does_not_match_is_mentioned(text, warning):
    assert warned(with_budgets(text), warning)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("Class,2027\nCAPX,1\nOPEX,1\n", {}, "classified as “CAPX”, while “CAPEX” would have no budget"),
        ("Class,2028\nTOTAL,1\n", {}, "no budgets for 2027"),
        ("Class,2027,2029\nTOTAL,1,1\n", {}, "no budgets for 2028"),
        ("Class,2027\nTOTAL,1\n", {"years": 3}, "no budgets for 2028 and 2029"),
        ("Class,2027\nCAPEX,1\ncapex,2\n", {}, "row 2 has this budget too"),
        ("Class,2027\nCAPEX,lots\n", {}, r"B2 .* holds “lots”"),
        ("Class,2027\nCAPEX,1,000\n", {}, "more fields than the header"),
        ("Class,2027\nCAPEX,1\n,5\n", {}, "A3"),
        ("CAPEX,5\n", {}, "No budgets were found"),
        ("Class,2027\n", {}, "No budgets were found"),
    ],
)
def test_budgets_that_cannot_be_meant(text, options, cause):
    with pytest.raises(SpreadsheetError, match=cause):
        with_budgets(text, **options)


def test_a_workbook_brings_its_budgets_and_settings():
    budgets = [["Classification", 2027, 2028], ["CAPEX", 125000, 95000], ["OPEX", 100000, 40000]]
    settings = [["carry over", "sim"], ["Benefit years", 3], ["Freeze before", "Apr 2027"], ["Resource: Crane", 2]]
    data = as_xlsx(tiny_rows(), Budgets=budgets, Settings=[*settings, ["Weather", 3]])
    reading = read(data)
    problem = reading.problem
    assert (problem.budgets, problem.carry_over, problem.benefit_years) == (PLAIN, True, 3)
    assert (problem.freeze_before, problem.resource_limits) == (4, {"Crane": 2})
    assert warned(reading, "“Weather”")
    assert with_budgets("Class,2027\nTOTAL,1\n", data).problem.budgets == {"TOTAL": (100,)}
    assert with_budgets(data).problem.budgets == PLAIN


@pytest.mark.parametrize(
    ("row", "cause"), [(["Carry-over", "perhaps"], "Settings!B1"), (["Benefit years", -1], "0 to 100")]
)
def test_bad_settings(row, cause):
    assert cause in str(refused(as_xlsx(tiny_rows(), Settings=[row])))


def test_bad_cells_of_all_sheets_come_together():
    error = refused(as_xlsx([["Risk", 2027], [1, 12], [1, "x"]], Budgets=[["Class", 2027], ["CAPEX", "y"]]))
    assert {(fault.sheet, fault.cell) for fault in error.faults} == {("Plan", "B3"), ("Budgets", "B2")}
