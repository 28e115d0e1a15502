from dataclasses import replace

import pytest
from hypothesis import given, settings

from optimizer import Share
from portfolios.spreadsheets import ReadOptions, SpreadsheetError, read_budgets, read_plan, write_csv, write_xlsx
from portfolios.spreadsheets.options import ScoreAnswer
from tests.optimizer.plans import random_plan, seeds, with_money_rules
from tests.spreadsheets.files import as_xlsx, projects, read, refused, warned

PLAN = [
    ["ID", "Area", "Risk", "Funding shares", "Ward", "Length", "Note", 2027, 2028],
    [1, "North", 5, "Grant 60%; Bond", 12, 1.5, "old", 100, None],
    [2, "South", 3, "grant ", 7, 2, "new", None, 50],
]


def column(header, *cells):
    rows = (f'{number},1,12,"{cell}"' for number, cell in enumerate(cells, 1))
    return "\n".join([f"ID,Risk,2027,{header}", *rows])


def with_rows(*rows, **sheets):
    return as_xlsx(PLAN, Budgets=[["Row", 2027, 2028, "All years"], *rows], **sheets)


def cells(error):
    return [f"{fault.sheet}!{fault.cell}".lstrip("!") for fault in error.faults]


@given(seeds)
@settings(max_examples=15)
def test_every_money_rule_comes_back_to_the_cent(seed):
    plan = with_money_rules(random_plan(seed, years=2, further=True), seed)
    rows = [replace(each, selected=each.selected or each.mandatory) for each in plan.projects]
    if rows[1].alternative_to and seed % 2:  # done in the other way
        rows[:2] = replace(rows[0], selected=False), replace(rows[1], selected=True)
    plan = replace(plan, projects=rows)
    back = read(write_xlsx(plan)).problem
    assert (back, back.schedule) == (plan, plan.schedule)
    assert projects(write_csv(plan), score=plan.score) == plan.projects


def test_the_new_columns():
    first, second = projects(as_xlsx(PLAN))
    assert (first.funding_shares, second.funding_shares) == ((Share("Grant", 60), Share("Bond")), (Share("Grant"),))
    assert [each.risk_growth for each in projects(column("Risk growth", "3%", "-2.5", "n/a"))] == [3, -2.5, 0]
    assert projects("ID;Risk;2027;Risk growth\n1;1;12;2,5%\n")[0].risk_growth == 2.5
    assert [each.alternative_to for each in projects(column("Alternative to", "0", "1.0"))] == ["", "1"]


@pytest.mark.parametrize(
    ("header", "misfit", "fit"),
    [("Risk growth", "fast", "3"), ("Funding shares", "50/50", "Bond"), ("Alternative to", "the old scheme", "2")],
)
def test_a_column_is_text_if_no_cell_fits_and_an_error_if_some_do(header, misfit, fit):
    reading = read(column(header, misfit, ""))
    assert reading.problem.projects[0].extra == {header: misfit}
    assert warned(reading, header, "none of its cells fits")
    assert cells(refused(column(header, fit, "", misfit))) == ["D4"]


@pytest.mark.parametrize("header", ["Risk growth", "Funding shares", "Alternative to"])
def test_what_an_export_kept_as_text_stays_text(header):
    plan = read(column("Other", "", "")).problem
    plan = replace(plan, projects=[replace(each, extra={header: "1"}) for each in plan.projects])
    assert read(write_xlsx(plan)).problem == plan


def test_only_the_wizard_proposes_other_headers():
    text = column("Funding split", "Grant 60%; Bond 40%")
    assert not projects(text)[0].funding_shares
    assert len(projects(text, proposes=True)[0].funding_shares) == 2


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        ("Funding shares", "Grant 60%; Bond 30%", "can pay only 90%"),
        ("Funding shares", "Grant; GRANT", "named twice"),
        ("Funding shares", "Grant 120%", "up to 100%"),
        ("Alternative to", "1", "alternative to itself"),
        ("Alternative to", "99", "no project has that number"),
        ("Alternative to", "2,3", "name one main project"),
        ("Risk growth", "500", "from -50% to 100%"),
    ],
)
def test_a_bad_cell_is_named(header, cell, cause):
    error = refused(column(header, cell, "", ""))
    assert (cells(error), cause in str(error)) == (["D2"], True)


def test_an_alternative_is_skipped_with_its_main_row():
    text = "ID,Risk,2027,Alternative to\n1,x,12,\n2,1,12,1\n3,1,12,\n"
    assert [each.number for each in projects(text, skip_bad_rows=True)] == ["3"]


@pytest.mark.parametrize(
    ("main", "other", "schedule"),
    [(",", "", (1, None)), (",", "yes", (None, 1)), ("yes,", "yes", (None, 1)), ("yes,no", "", (1, None))],
)
def test_the_files_own_plan_has_one_of_a_family(main, other, schedule):
    text = f"ID,Risk,2027,Alternative to,Mandatory,Selected\n1,1,12,,{main}\n2,1,6,1,,{other}\n"
    assert read(text).problem.schedule == schedule


def test_only_a_net_present_value_may_be_negative():
    rows = [["ID", "Risk", 2027], [1, -5, 12], [2, "(1,500.50)", 12], [3, 0, 12]]
    assert cells(refused(as_xlsx(rows))) == ["Plan!B2", "Plan!B3"]
    for sheet, options in [
        ("npv", {}),
        ("npv", {"columns": {"risk": "Risk"}}),
        ("risk", {"score": "npv"}),
        ("risk", {"proposes": True, "score_answer": ScoreAnswer("npv")}),
    ]:
        problem = read(as_xlsx(rows, Settings=[["Score", sheet]]), **options).problem
        assert (problem.score, problem.risks.tolist()) == ("npv", [-5, -1500.5, 0])


def test_the_wizard_proposes_the_values_and_not_their_growth():
    problem = read("ID,Risk growth,NPV,2027\n1,2,-5,12\n", proposes=True).problem
    assert (problem.score, problem.projects[0].risk, problem.projects[0].risk_growth) == ("npv", -5, 2)


def test_budget_rows_take_the_plans_spelling():
    rows = [
        ["ward:12", 1],
        ["MIN:area: north", 2],
        ["target: length", None, 3.5],
        ["fund:GRANT", 4],
        ["total", None, None, 9],
    ]
    reading = read(with_rows(*rows, Settings=[["Inflation", "2,5%"], ["Discount", 4]]))
    assert reading.problem.budgets == {
        "Ward: 12": (100, None),
        "Min: Area: North": (200, None),
        "Target: Length": (None, 350),
        "Fund: Grant": (400, None),
        "TOTAL": (None, None),
    }
    assert (reading.problem.all_years, reading.problem.inflation, reading.problem.discount) == ({"TOTAL": 900}, 2.5, 4)
    assert reading.warnings[-1] == "Kept as text, and not used in planning: “Note”."


@pytest.mark.parametrize("name", ["Ward: 99", "Fund: Lottery", "Min: Area: Mars", "Colour: red"])
def test_a_row_that_matches_nothing_is_a_warning_and_no_misspelled_class(name):
    reading = read_plan(as_xlsx(PLAN), budgets=read_budgets(f"Row,2027\n{name},5\n".encode()))
    assert warned(reading, f"No project counts against the budget of “{name}”")


@pytest.mark.parametrize("name", ["Fund: Grant", "Min: CAPEX"])
def test_funds_or_floors_alone_are_not_a_missing_class(name):
    assert not warned(read(with_rows([name, 5, 5])), "no limit")


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["Target: Note", 1]], "project 1 has “old”"),
        ([["Target: Width", 1]], "none called “Width”"),
        ([["Min: Fund: Grant", 1]], "cannot be a minimum"),
        ([["Fund: Grant", None, None, 5]], "need fixed shares"),
        ([["Ward: 12", 1], ["Ward:12", 1]], "means the same as “Ward: 12”"),
    ],
)
def test_a_bad_budget_row_is_named(rows, cause):
    error = refused(with_rows(*rows))
    assert (cells(error), cause in str(error), ".." in str(error)) == ([f"Budgets!A{len(rows) + 1}"], True, False)


@pytest.mark.parametrize("setting", [["Carry-over", "yes"], ["Inflation", 300], ["Discount", -1]])
def test_a_bad_setting_is_named(setting):
    assert cells(refused(with_rows(["Fund: Grant", 5, 5], Settings=[setting]))) == ["Settings!B1"]


def test_budgets_for_all_years_alone():
    problem = read_plan(as_xlsx(PLAN), budgets=read_budgets(b"Row,All years\nTOTAL,120\n")).problem
    assert (problem.years, problem.all_years) == (2, {"TOTAL": 12_000})


def test_one_amount_a_year_replaces_only_the_classes():
    reading = read(with_rows(["CAPEX", 1, 1, 2], ["Fund: Grant", 3, 4]), budget="70")
    assert reading.problem.budgets == {"TOTAL": (7000, 7000), "Fund: Grant": (300, 400)}
    assert (reading.problem.all_years, warned(reading, "hold too: “Fund: Grant”")) == ({}, True)
    with pytest.raises(SpreadsheetError, match="Give the budgets once"):
        read_plan(as_xlsx(PLAN), ReadOptions(budget="70"), budgets=read_budgets(b"Row,2027\nCAPEX,1\n"))
