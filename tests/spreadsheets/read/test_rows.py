"""What a row says, which rows are projects, and what is wrong with the others."""

import pytest

from optimizer import Dependency, Project
from portfolios.spreadsheets.read.review import review
from tests.spreadsheets.files import as_csv, as_xlsx, projects, read, refused, tiny, tiny_rows, warned


def one(**cells):
    """Project 1 with these cells, beside projects 2 and 007."""
    header = ["ID", "Risk", "2027", *cells]
    return projects(
        as_csv([header, [1, 1, 12, *cells.values()], *([n, 1, 12, *[""] * len(cells)] for n in (2, "007"))])
    )[0]


def test_the_sample():
    problem = tiny()
    assert (problem.first_year, problem.years, problem.schedule) == (2027, 2, (15, 7, 13, 3, 8, 2))
    assert problem.projects[2] == Project(
        number="3",
        area="Rio Claro",
        description="Replace step-up transformer",
        risk=38.7,
        costs=(1550000, 4000000, 0, 4450000),
        start=13,
        depends_on=(Dependency("2", -3),),
    )


def test_months_win_over_their_year_with_a_warning():
    reading = read("Risk,2027-01,2027-02,2027,2028\n1,5,6,20,1.01\n")
    assert reading.problem.projects[0].costs == (500, 600, *[0] * 10, *[9] * 5, *[8] * 7)
    assert warned(reading, "Row 2", "2027 add up to 11", "says 20")


def test_costs_past_the_horizon_are_kept():
    for problem in (
        read("Risk,2027,2029-03\n1,12,5\n").problem,
        read("Risk,2027,2028,2029\n1,12,0,5\n", years=1).problem,
    ):
        assert (problem.years, problem.projects[0].total_cost) == (1, 1700)


def test_start_and_selected():
    reading = read(
        "Risk,2027-02,2027,Start,Selected,Mandatory\n"
        "1,5,,2027-06,,\n1,5,,,no,\n1,,,,,\n1,,,,,yes\n1,,,Mar 2027,,\n1,5,,,no,yes\n1,5,,2029-01,,\n"
    )
    assert reading.problem.schedule == (6, None, None, 1, 3, 2, None)
    assert (reading.problem.projects[1].start, reading.problem.projects[1].costs) == (2, (500,))
    assert warned(reading, "Mandatory overrides", "row 7")


@pytest.mark.parametrize(("answers", "value"), [("yes Y TRUE x 1 Sim s sí", True), ("no N false 0 não - ", False)])
def test_flags(answers, value):
    assert {one(Mandatory=answer).mandatory for answer in answers.split(" ")} == {value}


@pytest.mark.parametrize(
    ("named", "lags", "expected"),
    [
        ("0", "0", []),
        ("n/a", "", []),
        ("2.0", "-3", [("2", -3)]),
        ("2; 7", "1", [("2", 1), ("007", 1)]),
        ("2, 007", "1; -2", [("2", 1), ("007", -2)]),
    ],
)
def test_dependencies(named, lags, expected):
    assert one(Predecessors=named, Lag=lags).depends_on == tuple(Dependency(*pair) for pair in expected)


def test_zero_is_a_dependency_where_a_project_has_that_number():
    assert projects("ID,Risk,2027,Dep. Id\n0,1,12,\n1,1,12,0\n")[1].depends_on == (Dependency("0"),)


def test_outline_numbers_keep_their_zeros():
    assert [p.number for p in projects("ID,Risk,2027\n1.0,1,12\n1.1,1,12\n1.10,1,12\n")] == ["1.0", "1.1", "1.10"]


def test_further_rules():
    cells = {"Deadline": "2028-06", "Resource": "Crane; crane ; Divers", "Exclusive group": "-", "Override": "IN"}
    project = one(**cells)
    assert (project.deadline, project.resources, project.exclusive_group, project.override) == (
        18,
        ("Crane", "Divers"),
        "",
        "in",
    )
    assert {one(**{"Blocked months": text}).blocked_months for text in ("12; 1; 2", "Dec-Feb", "dez, jan, fev")} == {
        (12, 1, 2)
    }


def test_labels_ignore_case_and_spacing():
    found = projects("Class,Area,Risk,2027\ncapex ,Rio Claro,1,12\nOpex.,RIO  CLARO,1,12\nIT,x,1,12\nit,x,1,12\n")
    assert [project.classification for project in found] == ["CAPEX", "OPEX", "IT", "IT"]
    assert found[1].area == "Rio Claro"


def test_blank_risks_and_classes_are_mentioned():
    reading = read("ID,Class,Risk,2027\n1,,,12\n2,OPEX,1,12\n")
    assert warned(reading, "risk counts as 0", "row 2")
    assert warned(reading, "counts as CAPEX", "row 2")


@pytest.mark.parametrize(
    ("data", "cents", "risk"),
    [
        ("Risk;2027;2028\n1;1.234;0,5\n", 123450, 1),
        ("Risk;2027\n2,5;1.234\n", 123400, 2.5),
        ("Risk;2027\n1;R$ 1.234\n", 123400, 1),
        ("Risk;2027\n2.5;1.234,00\n", 123400, 2.5),
        ("Risk;2027;Latitude\n1,250;1,50;40.4802\n", 150, 1.25),
        ('Risk,2027\n1.234,"1,234"\n', 123400, 1.234),
    ],
)
def test_the_decimal_mark_comes_from_evidence(data, cents, risk):
    (project,) = projects(data)
    assert (project.total_cost, project.risk) == (cents, risk)


@pytest.mark.parametrize("data", ["Risk;2027\n1;1.234\n", "Risk,2027\n1,1.234\n"])
def test_without_evidence_the_decimal_mark_is_a_question(data):
    (fault,) = refused(data).faults
    assert (fault.cell, fault.option) == ("B2", "decimal")
    assert [projects(data, decimal=mark)[0].total_cost for mark in ".,"] == [123, 123400]


def test_an_amount_against_the_evidence_is_an_error():
    assert [fault.cell for fault in refused("Risk;2027\n1;1,50\n1;2,50\n1;3.5\n").faults] == ["B4"]


def test_headings_totals_and_notes_are_skipped_and_listed():
    header, *rows = tiny_rows()
    figures = ["1"] * (len(header) - 9)
    data = as_csv(
        [
            *(
                header,
                ["Northern plants"],
                *rows[:3],
                ["", "", "", "Subtotal north", "60", "", "", "", *figures, ""],
                [],
            ),
            *(header, *rows[3:], ["TOTAL", *[""] * 7, *figures, ""], [""] * 8 + figures + [""]),
            *(["(1) Estimates at 2026 prices"], ["Source:", "Planning"]),
        ]
    )
    reading = read(data)
    assert reading.problem == tiny()
    assert [row.number for row in reading.skipped] == [2, 6, 8, 12, 13, 14, 15]
    assert warned(reading, "Skipped 7 rows", "8 (repeated header)")


def test_totals_among_rows_that_have_no_numbers():
    data = (
        "Area,Name,Risk,2027\nParks,Total station purchase,1,10\nParks,Benches,1,25\nParks,,2,35\n"
        "Roads,Paving,1,7\nRoads,Lights,1,9\nRoads,Signs,1,16\nRoads,Total roads,3,32\nGrand total,,5,67\n"
    )
    assert [p.description for p in projects(data)] == ["Total station purchase", "Benches", "Paving", "Lights", "Signs"]


BAD = [
    ["ID", "Name", "Risk", 2027, "Dep. Id", "Lag", "Mandatory", "Start", "Lead time"],
    [1, "sound", 1, 12],
    [2, "two faults", -1, "TBD"],
    [3, "waits for a bad row", 1, 12, 2],
    [1, "repeated", 1, 12],
    [None, "no number", 1, 15],
    [6, "unknown", 1, 12, 99],
    [7, "cycle", 1, 12, 8],
    [8, "cycle", 1, 12, 7],
    [9, "lags", 1, 12, 1, "1; 2", "maybe", "1920-01"],
    [10, "huge", 1, 10**13],
    [11, "lead", 1, 12, None, None, None, None, -1],
    [12, "sound", 1, 12, 1],
]


def test_every_bad_cell_is_reported_at_once():
    error = refused(as_xlsx(BAD))
    assert " ".join(fault.cell for fault in error.faults) == "C3 D3 A5 A6 E7 E8 E9 F10 G10 H10 D11 I12"
    assert "Plan!D3 (row 3, 2027) holds “TBD”: expected a number" in str(error)
    assert "7 → 8 → 7" in str(error) or "8 → 7 → 8" in str(error)


def test_skipping_bad_rows_takes_their_followers_too():
    reading = read(as_xlsx(BAD), skip_bad_rows=True)
    assert [project.number for project in reading.problem.projects] == ["1", "12"]
    assert any("depends on project 2, which is skipped" in fault.cause for fault in reading.faults)
    assert warned(reading, "Skipped 10 bad rows")


def test_limits_of_horizon_and_duration():
    data = as_csv([["Risk", *range(2027, 2058)], [1, *[12] * 31]])
    assert "at most 30" in str(refused(data))
    assert "the limit is 30 years" in str(refused(data, years=5))


def test_a_plan_that_breaks_rules_is_read_and_reviewed():
    problem = read(
        "ID,Risk,2027-01,2027-12,Dep. Id,Lead time,Mandatory\n1,1,5,,,6,yes\n2,1,5,,1,,\n3,1,5,5,,,\n4,1,-5,,,,\n"
    ).problem
    text = "\n".join(map(str, review(problem)))
    assert all(part in text for part in ("earliest start in Jun 2027", "As the file stands", "cannot finish", "income"))


def test_a_reason_is_ignored_in_a_result_and_kept_elsewhere():
    assert one(Start="", Selected="", Reason="too dear").extra == {}
    assert one(Reason="safety").extra == {"Reason (kept)": "safety"}


def test_cells_that_python_calls_equal_are_read_each_for_itself():
    plan = as_xlsx([["ID", "Description", "Risk", 2027], ["A", 1, 5, 1], ["B", True, 5, 1], ["C", 1, 5, True]])
    reading = read(plan, skip_bad_rows=True)
    assert [project.description for project in reading.problem.projects] == ["1", "TRUE"]
    assert [fault.cell for fault in reading.faults] == ["D4"]


def test_a_bad_text_is_reported_wherever_it_stands():
    faults = refused("ID,Risk,2027\n1,5,10\n2,5,soon\n3,5,soon\n").faults
    assert [fault.cell for fault in faults] == ["C3", "C4"]
