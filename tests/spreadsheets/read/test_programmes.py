"""Capital programmes as planners lay them out: dates, units, subtotals and funding sources."""

from datetime import date

import pytest

from tests.spreadsheets.files import as_csv, as_xlsx, projects, read, refused, warned


def totals(reading):
    return {project.description: project.total_cost // 100 for project in reading.problem.projects}


@pytest.mark.parametrize(
    "headers",
    [("Start date", "End date"), ("Start", "Finish"), ("Works start", "Completion"), ("Data de início", "Término")],
)
def test_dates_beside_one_cost_are_the_schedule_and_the_horizon(headers):
    rows = [[1, 600, date(2031, 3, 1), date(2031, 8, 31)], [1, 1800, date(2032, 1, 15), date(2033, 6, 30)]]
    problem = read(as_xlsx([["Risk", "Budget", *headers], *rows])).problem
    assert (problem.first_year, problem.years, problem.schedule) == (2031, 3, (3, 13))
    assert [project.costs for project in problem.projects] == [(10000,) * 6, (10000,) * 18]


def test_dates_that_are_missing_or_reversed():
    data = "Risk,Cost,Start date,End date\n1,6,2031-03,2031-01\n1,6,2031-03,\n1,6,,2031-05\n1,6,2031-03,2031-03\n"
    assert [fault.cell for fault in refused(data).faults] == ["D2", "D3", "C4"]


def test_a_duration_wins_over_the_end_date():
    reading = read("Risk,Cost,Start,Finish,Duration\n1,6,2031-03,2031-12,2\n")
    assert (reading.problem.projects[0].duration, warned(reading, "disagrees with the end date")) == (2, True)


def test_dates_beside_periods_stay_text():
    (project,) = projects("Risk,Start date,End date,2031\n1,2029-03,2031-05,12\n")
    assert (project.start, project.duration, len(project.extra)) == (1, 12, 2)


def test_the_start_of_a_stage_is_offered_and_not_taken():
    reading = read("Risk,Cost,Design start,Works start\n1,6,2031-03,2031-09\n", duration=2)
    assert (reading.problem.schedule, warned(reading, "“Design start” and “Works start”")) == ((None,), True)


@pytest.mark.parametrize(
    ("labels", "classes"),
    [(["Capital", "O&M", "Study"], ["Capital", "O&M", "Study"]), (["Pump", "Maintenance", "Gate"], ["CAPEX"] * 3)],
)
def test_a_classification_is_guessed_from_its_labels(labels, classes):
    data = as_csv([["Type", "Risk", 2027], *([label, 1, 12] for label in labels)])
    assert [project.classification for project in projects(data)] == classes


@pytest.mark.parametrize(
    ("amount", "is_lossy"), [(2.125, True), (0.004, True), (-2.125, True), (0.1 + 0.2, False), (1e5 / 3, False)]
)
@pytest.mark.parametrize("header", ["Cost", 2027])
def test_digits_lost_to_rounding(header, amount, is_lossy):
    reading = read(as_xlsx([["Risk", header], [1, amount], [1, amount]]), duration=1)
    assert sum("changed 2 amounts" in warning and "B2" in warning for warning in reading.warnings) == is_lossy


@pytest.mark.parametrize("unit", ["($M)", "$000", "(000s)", "in thousands", "(R$ mil)", "k€", "£ million", "($1,000s)"])
def test_a_unit_in_a_header_or_a_title(unit):
    for rows in ([["Risk", f"Cost {unit}"]], [[f"Amounts {unit}"], ["Risk", "Cost"]]):
        reading = read(as_xlsx([*rows, [1, 12]]), duration=1)
        assert (reading.problem.projects[0].total_cost, warned(reading, unit, "same unit")) == (1200, True)


@pytest.mark.parametrize("title", ["A $40 million plan", "Projects over $50,000", "Over 1,000 assets", "Since 2000"])
def test_an_amount_in_a_title_is_no_unit(title):
    assert not warned(read(as_xlsx([[title], ["Risk", "2027 ($)"], [1, 12]])), "unit")


def test_a_series_is_named_by_its_months_and_its_years():
    assert read("Risk,2027,2028,2027-01,2027-02\n1,2,,1,1\n").layout.costs.name == "2027-01 to 2027-02, 2027 to 2028"


@pytest.mark.parametrize(("headers", "start", "months"), [("1Q27,2Q27", 4, 3), ("H1 2027,H2 2027", 7, 6)])
def test_quarters_and_halves(headers, start, months):
    (project,) = projects(f"Risk,{headers},2028\n1,,6,\n")
    assert (project.start, project.costs) == (start, (600 // months,) * months)


@pytest.mark.parametrize("header", ["2029+", "2029-2033", "Beyond 2028", "Q1"])
def test_money_outside_the_periods_is_named(header):
    reading = read(f"Name,Risk,2027,2028,{header},Total\nPump,1,12,12,100,124\n")
    assert (totals(reading), reading.problem.years) == ({"Pump": 24}, 2)
    assert warned(reading, f"“{header}” holds 100")
    assert warned(reading, "“Total” adds up to 124, but the periods to 24")


def test_a_total_that_agrees_is_no_warning():
    assert not warned(read("Risk,2027,2028,Total\n1,12,12,24\n"), "adds up")


def test_shares_by_year_are_a_question():
    assert [fault.option for fault in refused("Risk,Cost,2027 %,2028 %\n1,900,40,60\n").faults] == ["periods"]


def test_a_year_under_actual_is_not_planned():
    reading = read(",,Actual,Budget,Plan\nName,Risk,2026,2027,2028\nPump,1,99,12,12\n")
    assert (reading.problem.first_year, totals(reading)) == (2027, {"Pump": 24})


def test_fiscal_months_beside_yearly_columns():
    months = [f"{2027 + month // 12}-{month % 12 + 1:02}" for month in range(6, 18)]
    assert warned(read(as_csv([["Risk", *months, "2028"], [1, *[1] * 12, 24]])), "years that begin in Jul")
    data = as_csv([["Risk", *months, "2028/29"], [1, *[1] * 12, 24]])
    assert refused(data).faults[0].choices[0].options == {"year_starts": 7}
    assert projects(data, year_starts=7)[0].costs == (100,) * 12 + (200,) * 12


@pytest.mark.parametrize("again", [",,", "A1,,", "A1,Pump,5"])
@pytest.mark.parametrize("costs", ["2027", "Cost"])
def test_funding_sources_add_up_to_one_project(again, costs):
    rows = f"A1,Pump,5,Bonds,10\n{again},Grant,20\n{again},Total,30\nA2,Gate,3,Bonds,7\n"
    reading = read(f"Project ID,Name,Risk,Funding source,{costs}\n{rows}", duration=1)
    assert totals(reading) == {"Pump": 30, "Gate": 7}
    assert reading.problem.projects[0].extra == {"Funding source": "Bonds; Grant"}
    assert warned(reading, "Added to the project above", "row 3.")


@pytest.mark.parametrize(
    ("header", "row"), [("Fund", "A1,Pump,5,Bonds,20"), ("Fund", "A1,Gate,5,Grant,20"), ("Payer", ",,,Grant,20")]
)
def test_a_row_that_may_not_be_a_part_is_an_error(header, row):
    data = f"Project ID,Name,Risk,{header},2027\nA1,Pump,5,Bonds,10\n{row}\n"
    assert [fault.cell for fault in refused(data).faults] == ["A3"]


def test_a_table_of_funds_under_the_plan_is_no_part_of_the_last_project():
    assert totals(read("Project ID,Name,Risk,Fund,2027\nA1,Pump,5,Bonds,10\n\n,,,Grant,20\n")) == {"Pump": 10}


def test_a_repeated_name_without_numbers_is_mentioned():
    reading = read("Name,Risk,Fund,2027\nPump,5,Bonds,10\nPump,5,Grant,20\n")
    assert (len(reading.problem.projects), warned(reading, "repeats the one above", "row 3")) == (2, True)


def test_the_headings_of_an_outline_are_not_counted_twice():
    rows = "1,Water,,30\n1.1,Pumps,,10\n1.1.1,Pump,5,10\n1.2,Gate,5,20\n2,Main,3,7\n2.1,Spur,3,7\n"
    assert totals(read(f"ID,Name,Risk,2027\n{rows}")) == {"Pump": 10, "Gate": 20, "Main": 7, "Spur": 7}


def test_a_possible_subtotal_is_mentioned():
    reading = read("Name,Risk,2027\nWater,,30\nPump,5,10\nGate,5,20\nMain,3,7\nTotal sewer,,7\n")
    assert warned(reading, "may be a subtotal", "rows 2 and 6")


def test_hidden_rows_are_read_and_mentioned():
    def hide(sheet):
        sheet.row_dimensions[3].hidden = True

    reading = read(as_xlsx([["Name", "Risk", 2027], ["Pump", 1, 1], ["Gate", 1, 2], ["Main", 1, 4]], hide))
    assert (len(reading.problem.projects), warned(reading, "Hidden", "row 3.")) == (3, True)
