from dataclasses import replace

import pytest

from optimizer import Problem, Project
from optimizer.model import Criterion
from portfolios.spreadsheets import SpreadsheetError, read_criteria, write_csv, write_xlsx
from tests.spreadsheets.files import as_xlsx, projects, read, refused, warned

RATED = "ID,Safety,Likelihood,Consequence,Category,Cost,Duration\n1,5,5,5,Legislated,10,1\n2,3,,2,Other,20,1\n"
CRITERIA = b"""Column,Weight,Worst,Best,Points
safety,50,1,5,
Likelihood * Consequence,30,0,25,
Category,20,,,Legislated=100; Repair=60
"""


def risks(problem):
    return [project.risk for project in problem.projects]


def test_criteria_give_priorities_with_one_warning_and_come_back():
    reading = read(RATED, criteria=read_criteria(CRITERIA))
    assert (risks(reading.problem), reading.problem.score) == ([100, 25], "priority")
    assert sum("counts as 0 points" in warning for warning in reading.warnings) == 1
    for problem in (reading.problem, replace(reading.problem, score="risk")):
        assert read(write_xlsx(problem)).problem == problem


def test_a_criterion_may_read_a_column_that_is_also_a_field():
    problem = read(RATED, criteria=[Criterion(column="Cost", worst=20, best=10)]).problem
    assert (risks(problem), problem.projects[0].total_cost) == ([100, 0], 1000)


def test_a_criterion_needs_its_column():
    (fault,) = refused(RATED, criteria=[Criterion(column="Safety * Odds")]).faults
    assert (fault.option, "“Odds”" in fault.cause) == ("criteria", True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Column,Weight,Wurst\nA,1,2\n", "unknown headers “Wurst”"),
        ("Column,Points\nA,High\n", "expected labels with their points"),
        ("Column,Weight,Worst\nA,1,2\n", "both a worst and a best"),
        ("a,b\n1,2\n", "No criteria were found"),
    ],
)
def test_bad_criteria_are_named(text, cause):
    with pytest.raises(SpreadsheetError, match=cause):
        read_criteria(text.encode())


def test_no_score_is_equal_priority_if_that_is_allowed():
    problem = read("ID,2027\n1,5\n2,7\n", score_optional=True).problem
    assert (risks(problem), problem.score) == ([1, 1], "priority")


@pytest.mark.parametrize(
    ("header", "cells", "kind", "expected"),
    [
        ("Risk", "4 9", "benefit", [4, 9]),
        ("2027 list points", "4 9", "priority", [4, 9]),
        ("Ranking", "1 7", "rank", [7, 1]),
        ("Priority", "2 1", "rank", [1, 2]),
        ("Category", "Growth Legislated", "categories", [2, 5]),
        ("Priority", "B A", "categories", [1, 2]),
        ("Category", "Parks Roads", "none", [1, 1]),
    ],
)
def test_a_score_is_proposed(header, cells, kind, expected):
    rows = "".join(f"{number},{cell},5,5\n" for number, cell in enumerate(cells.split(), 1))
    reading = read(f"ID,{header},2027,2028\n{rows}", proposes=True)
    assert (reading.layout.score.kind, risks(reading.problem)) == (kind, expected)


def test_every_setting_and_requested_start_comes_back():
    asked = [{"start": 3}, {"start": 15, "requested_start": 3}, {"start": 1, "requested_start": None}]
    problem = Problem(
        projects=[Project(number=str(at), costs=(5,), **each) for at, each in enumerate(asked)],
        **{"first_year": 2027, "years": 2, "budgets": {"TOTAL": [9, 8]}, "year_starts": 7, "currency": "R$"},
        **{"units": 1000, "score": "priority", "from_ranks": True, "no_spill": True, "step": 3},
        **{"max_advance": 0, "max_delay": 24, "max_active": 2},
    )
    reading = read(write_xlsx(problem))
    assert (reading.problem, "max_advance" in reading.stated) == (problem, True)
    for again in (reading.problem, read(write_csv(problem)).problem):
        assert ([each.requested for each in again.projects], again.year_starts) == ([3, 3, None], 7)


def test_a_new_header_that_an_export_kept_as_text_stays_text():
    extra = {"Requested start": "2027-05", "Work status": "done", "Fund": "Grant"}
    problem = Problem(projects=[Project(number="1", costs=(5,), start=1, extra=extra)], first_year=2027, years=1)
    assert read(write_xlsx(problem)).problem == problem


def test_a_new_header_needs_cells_that_fit():
    reading = read("ID,Risk,Requested start,2027\n1,1,soon,5\n")
    assert reading.problem.projects[0].extra == {"Requested start": "soon"}
    assert warned(reading, "none of its cells fits")
    assert refused("ID,Risk,Requested start,2027\n1,1,soon,5\n2,1,2027-03,5\n").faults[0].cell == "C2"


def test_an_option_beats_the_settings_sheet():
    data = as_xlsx([["ID", "Risk", 2028], [1, 1, 5]], Settings=[["Year starts", "July"], ["Currency", "€"]])
    assert (read(data).problem.first_year, read(data).problem.currency) == (2027, "€")
    problem = read(data, year_starts=4, currency="£", years_named_by_start=True).problem
    assert (problem.first_year, problem.year_starts, problem.currency) == (2028, 4, "£")


@pytest.mark.parametrize(
    ("options", "row"),
    [
        ({"budget": "900 M a year for 2 years"}, (900 * 10**8,) * 2),
        ({"budget": "$1.2bn", "years": 1, "units": 1000}, (12 * 10**7,)),
        ({"budget": "1,500 per year", "years": 1, "units": 1000}, (150_000,)),
    ],
)
def test_a_budget_in_one_phrase(options, row):
    assert read("ID,Risk,Cost\n1,1,5\n", duration=12, **options).problem.budgets == {"TOTAL": row}


@pytest.mark.parametrize("phrase", ["900M for 5 years", "plenty", "-5", "1M a year for 99 years"])
def test_an_unclear_budget_is_refused(phrase):
    assert refused("ID,Risk,2027\n1,1,5\n", budget=phrase).faults[0].option == "budget"


def test_a_mistyped_score_is_no_label():
    assert projects("ID,Score,2027\n1,5,1\n2,tbd,1\n", columns={"risk": "Score"})[1].risk == 0
    assert refused("ID,Score,2027\n1,5,1\n2,1O,1\n", columns={"risk": "Score"}).faults[0].cell == "B3"
