import random

from portfolios.spreadsheets import write_csv, write_xlsx
from tests.spreadsheets.files import as_csv, read, refused, warned

LONG = {"equal_risk": True, "columns": {"period": "Year", "fund": "Fund"}}
HEADER = ["Ref no", "Title", "Year", "Fund", "Amount"]
VERSIONS = """Project ID,Title,FY,Stage,Amount
1,Pump,24,proposed,90
1,Pump,24,adopted,100
1,Pump,25,adopted,50
2,Gate,24,adopted,7
"""


def choices(data, **options):
    return refused(data, equal_risk=True, **options).faults[0].choices


def test_a_long_table_is_proposed_even_without_an_id():
    rows = [["Title", "Year", "Amount"], ["Pump", 2027, 5], ["Gate", 2027, 1], ["Pump", 2028, 7]]
    first, *_ = choices(as_csv(rows))
    assert (first.options, first.cents) == ({"columns": {"number": "Title", "period": "Year"}}, 1300)


def test_rows_add_up_by_fund_and_the_latest_text_wins():
    rows = [["P1", "New name", 2028, "Bond", 24], ["P2", "Gate", 2028, "", 12], ["P1", "New name", 2027, "Bond", 12]]
    rows += [
        ["P1", "Old name", 2027, "Grant", 36],
        [None, None, 2027, "grant", 12],
        ["P1", "New name", 2027, "Total", 60],
    ]
    reading = read(as_csv([HEADER, *rows]), **LONG)
    pump, gate = reading.problem.projects
    assert pump.fund_costs == {"Bond": (100,) * 12 + (200,) * 12, "Grant": (400,) * 12 + (0,) * 12}
    assert (pump.description, gate.start, gate.fund_costs) == ("New name", 13, {})
    assert (reading.money_in_file, reading.money_planned) == (15600, 9600)


def test_amounts_by_fund_keep_their_sums_and_come_back():
    draw = random.Random(14)
    rows = [
        [
            f"P{number}",
            f"Work {number}",
            draw.randint(2027, 2029),
            draw.choice(["A", "B", ""]),
            draw.choice([7, -7, 24]),
        ]
        for number in range(60)
        for _ in range(draw.randint(1, 4))
    ]
    problem = read(as_csv([HEADER, *rows]), **LONG).problem
    for fund in "AB":
        kept = sum(sum(project.fund_costs.get(fund, ())) for project in problem.projects)
        assert kept == 100 * sum(row[4] for row in rows if row[3] == fund)
    for write in (write_csv, write_xlsx):
        assert read(write(problem)).problem.projects == problem.projects


def test_years_before_the_plan_are_set_aside():
    rows = [["P1", "Pump", 2026, "A", 5], ["P1", "Pump", 2027, "A", 12], ["P2", "Gate", 2026, "A", 3]]
    reading = read(as_csv([HEADER, *rows]), first_year=2027, **LONG)
    assert (len(reading.problem.projects), reading.money_planned, reading.money_in_file) == (1, 1200, 2000)


def test_two_versions_of_a_year_are_asked_about():
    options = {"columns": {"period": "FY"}}
    offered = [(each.options["only"]["Stage"], each.cents) for each in choices(VERSIONS, **options)]
    assert offered == [("adopted", 15700), ("proposed", 9000), ("", 24700)]
    reading = read(VERSIONS, equal_risk=True, only={"Stage": "Adopted"}, **options)
    assert (reading.money_planned, reading.money_in_file, reading.problem.first_year) == (15700, 24700, 2024)
    assert read(VERSIONS, equal_risk=True, only={"Stage": ""}, **options).money_planned == 24700
    assert "only “proposed” and “adopted”" in str(refused(VERSIONS, equal_risk=True, only={"Stage": "x"}, **options))


def test_the_latest_report_counts_to_the_day():
    data = "Project ID,Reported,Cost\n1,28/03/2026,9\n1,03/03/2026,5\n"
    assert read(data, equal_risk=True, duration=1, columns={"reported": "Reported"}).money_planned == 900


def test_an_amount_without_a_year_is_an_error():
    data = as_csv([HEADER, ["P1", "Pump", 2027, "A", 5], ["P2", "Gate", "later", "A", 3]])
    assert [fault.cell for fault in refused(data, **LONG).faults] == ["C3"]


def test_a_few_repeats_are_named():
    rows = [[f"F{number}", f"Work {number}", 5] for number in [*range(30), 3]]
    reading = read(as_csv([["File number", "Title", "Cost"], *rows]), equal_risk=True, duration=1)
    assert warned(reading, "repeats the id and the name", "row 32")


def test_versions_are_asked_about_in_a_table_by_years_too():
    data = "Name,Stage,2027\nPump,Requested,9\nPump,Approved,5\nGate,Approved,1\n"
    assert choices(data)[0].options == {"only": {"Stage": "Approved"}}


def test_a_copy_of_a_row_is_named():
    assert warned(read("Name,Risk,2027\nPump,1,9\nGate,1,4\nPump,1,9\n"), "same in every cell", "row 4")


def test_a_whole_cost_in_every_row_is_not_multiplied_in_silence():
    data = "Project ID,Year,Amount,Total cost\n1,2027,4,9\n1,2028,5,9\n"
    assert [(each.label, each.cents) for each in choices(data, columns={"period": "Year"})] == [
        ("Amount", 900),
        ("Total cost", 1800),
    ]
    assert warned(read(data, equal_risk=True, columns={"period": "Year", "cost": "Total cost"}), "several times")
