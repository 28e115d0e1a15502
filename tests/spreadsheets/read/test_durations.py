import pytest

from optimizer import solve
from portfolios.spreadsheets import write_csv, write_xlsx
from tests.spreadsheets.files import TINY, projects, read, warned

FREE_BUT_LONG = TINY.with_name("free-but-long.csv").read_bytes()


def test_a_free_project_holds_up_its_follower():
    problem = read(FREE_BUT_LONG).problem
    assert [(project.duration, project.total_cost) for project in problem.projects] == [(18, 0), (3, 600_00)]
    assert solve(problem).schedule == (1, 19)


@pytest.mark.parametrize("write", [write_csv, write_xlsx])
def test_it_keeps_its_duration_in_an_export(write):
    problem = read(FREE_BUT_LONG).problem
    assert read(write(problem)).problem == problem


@pytest.mark.parametrize(
    ("data", "options"),
    [
        ("ID,Risk,Cost,Duration\n1,1,,18\n2,1,5,1\n", {}),
        ("ID,Risk,Cost\n1,1,0\n", {"duration": 18}),
        ("ID,Risk,Cost,Start date,End date\n1,1,0,2027-01,2028-06\n", {}),
        ("ID,Risk,2027,2028,Duration (years)\n1,1,0,,1.5\n", {}),
        ("ID,Risk,Cost,Duration\n1,1,0.05,18\n", {}),
    ],
)
def test_however_a_duration_is_stated(data, options):
    assert projects(data, **options)[0].duration == 18


def test_costs_that_are_shorter_than_the_stated_duration_are_mentioned():
    reading = read("ID,Risk,Duration,2027-01,2027-02\n1,1,2,5,5\n2,1,6,5,5\n3,1,ongoing,5,\n")
    assert [project.duration for project in reading.problem.projects] == [2, 2, 1]
    assert warned(reading, "less than its stated duration: row 3.")
