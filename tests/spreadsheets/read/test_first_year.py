"""Whatever year a plan is read into, its dates stay what they were."""

import pytest

from optimizer import Problem, Project
from portfolios.spreadsheets import write_xlsx
from tests.spreadsheets.files import projects, read, warned

DATED = Project(number="1", costs=(5, 7), start=16, lead_time=15, deadline=30)
UNDATED = Project(number="2", costs=(3, 0, 4), selected=False)


def export(*projects, **settings):
    return write_xlsx(Problem(projects=projects, first_year=2027, years=3, **settings))


@pytest.mark.parametrize("year", [2026, 2027, 2028])
def test_an_export(year):
    problem = read(export(DATED, UNDATED, freeze_before=14), first_year=year).problem
    dated, undated = problem.projects
    months = dated.start, dated.lead_time, dated.deadline, problem.freeze_before
    assert [*map(problem.month_label, months)] == ["Apr 2028", "Mar 2028", "Jun 2029", "Feb 2028"]
    assert (dated.costs, undated) == ((5, 7), UNDATED)


def test_what_is_over_holds_nothing():
    data = export(Project(number="1", costs=(5,), start=16, lead_time=6), freeze_before=7)
    problem = read(data, first_year=2028).problem
    assert (problem.projects[0].lead_time, problem.freeze_before) == (0, 1)


def test_work_that_ended_before_the_plan_is_set_aside():
    data = export(DATED, Project(number="2", costs=(5,), start=3))
    reading = read(data, first_year=2028)
    assert [project.number for project in reading.problem.projects] == [DATED.number]
    assert [(str(reason), cents) for reason, cents in reading.set_aside] == [("Work that is done", 5)]


def test_lead_times_count_from_the_first_column():
    reading = read("ID,Risk,Lead time,2027,2028\n1,1,15,,12\n2,1,,,12\n3,1,2028-05,,12\n", first_year=2028)
    assert [project.lead_time for project in reading.problem.projects] == [3, 0, 5]
    assert warned(reading, "Lead times count from Jan 2027")


def test_lead_times_move_with_columns_that_name_no_year():
    assert projects("ID,Risk,Lead time,Year 1,Year 2\n1,1,15,,12\n", first_year=2028)[0].lead_time == 15
