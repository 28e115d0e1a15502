import io
from dataclasses import replace

import openpyxl

from optimizer import Problem, Project, evaluate
from portfolios.spreadsheets import write_xlsx

SOURCE = Problem(
    projects=[
        Project(number="1", description="Road", area="N", risk=3, costs=(101, 202), start=12, extra={"Ward": "7"}),
        Project(number="2", description="Dam", area="S", risk=2, costs=(90_000,), start=1, extra={"Ward": "7"}),
        Project(number="3", description="Park", area="N", risk=1, costs=(500,), start=2),
        Project(number="4", description="Placeholder", area="N", risk=9),
    ],
    first_year=2027,
    years=2,
    year_starts=7,
    currency="$",
    units=1000,
)
PLAN = replace(SOURCE, score="priority", budgets={"CAPEX": [200, 1_000]}).rescheduled([12, None, 14, None])


def exported(problem=PLAN, **arguments):
    return openpyxl.load_workbook(io.BytesIO(write_xlsx(problem, title="Plan", **arguments)))


def lines(sheet):
    return [found for row in sheet.values if (found := [cell for cell in row if cell is not None])]


def test_the_summary_goes_from_money_to_concerns_to_proof():
    bound = evaluate(PLAN).value
    book = exported(baseline=SOURCE, bound=bound, concerns=["Mind the gap."], baselines={"ranked": bound})
    text = " ".join(str(line[0]) for line in lines(book.active))
    parts = ("drops 1 project ($900,000)", "Mind the gap.", "of what unlimited", "does as well", "best possible")
    places = [text.index(part) for part in parts]
    assert (book.active.title, places, "risk" in text.lower()) == ("Summary", sorted(places), False)


def test_the_baseline_is_judged_by_the_plans_own_score():
    rows = {line[0]: line[1:] for line in lines(exported(replace(SOURCE, score="priority"), baseline=SOURCE).active)}
    plan, baseline, change = rows["Value, % of unlimited"]
    assert (0 < plan <= 100, baseline, change) == (True, plan, 0)


def test_the_council_table_has_subtotals_and_repeats_its_header():
    sheet = exported(group_by="ward")["Council table"]
    assert lines(sheet)[1:] == [
        ["Funded projects, 2027/28–2028/29. Amounts are in thousands of $."],
        ["Project", "Description", "Start", "Finish", "2027/28", "2028/29", "Total"],
        ["7"],
        ["1", "Road", "Jun 2028", "Jul 2028", 1.01, 2.02, 3.03],
        ["Subtotal, 7", 1.01, 2.02, 3.03],
        ["Ward not given"],
        ["3", "Park", "Aug 2028", "Aug 2028", 5, 5],
        ["Subtotal, Ward not given", 0, 5, 5],
        ["Total", 1.01, 7.02, 8.03],
        ["Budget", 2, 10, 12],
        ["Budget less spend", 0.99, 2.98, 3.97],
    ]
    assert (sheet.print_title_rows, sheet["E5"].number_format) == ("$2:$3", "#,##0.00")


def test_the_unfunded_and_the_changes_are_listed_whole():
    book = exported(baseline=SOURCE, reasons=["", "too dear", "", "free"])
    assert lines(book["Unfunded"])[2:] == [
        ["Project", "Description", "Area", "Priority", "Cost", "Why"],
        ["2", "Dam", "S", 2, 900, "too dear"],
        ["4", "Placeholder", "N", 9, 0, "free"],
        ["Total", 900],
    ]
    assert [line[4:] for line in lines(book["Changes"])[1:]] == [
        ["Dropped", 900, "Jul 2027", "left out"],
        ["Delayed", 5, "Aug 2027", "Aug 2028"],
    ]


def test_a_list_is_no_baseline():
    book = exported(baseline=SOURCE.rescheduled([None] * 4))
    assert ("Changes" in book, "baseline" in str(lines(book.active)).lower()) == (False, False)


def test_a_plan_in_whole_years_needs_no_dates_and_shows_what_falls_later():
    project = Project(number="1", costs=(100,) * 13, start=13)
    sheet = exported(replace(SOURCE, projects=[project], budgets={"CAPEX": [500, 1500]}))["Council table"]
    assert lines(sheet)[2:] == [
        ["Project", "Description", "2027/28", "2028/29", "In the horizon", "Later", "Total"],
        ["1", 12, 12, 1, 13],
        ["Total", 0, 12, 12, 1, 13],
        ["Budget", 5, 15, 20],
        ["Budget less spend", 5, 3, 8],
    ]
    assert [cell.value for cell in sheet["E"][2:]] == ["In the horizon", 12, 12, 20, 8]
