import pytest

from optimizer import Problem, Project, solve
from optimizer.analysis import default_budgets
from portfolios.spreadsheets import read_budgets, read_plan, write_xlsx
from tests.spreadsheets.files import read, warned


def plan(label):
    return f"ID,Class,Area,Risk,2027-01\n1,{label},North,1,10\n2,CAPEX,North,1,500\n".encode()


@pytest.mark.parametrize("label", ["TOTAL", "Total", "Area: North", "AREA:north", "Área : North"])
def test_a_class_named_like_a_wider_budget_limits_only_itself(label):
    reading = read(plan(label))
    assert default_budgets(reading.problem).keys() == {"CAPEX", f"Class {label}"}
    assert warned(reading, f"“{label}” was renamed “Class {label}”")


def test_its_budget_row_takes_the_new_name():
    budgets = read_budgets(b"Class,2027\nClass TOTAL,10\nCAPEX,500\n")
    assert solve(read_plan(plan("TOTAL"), budgets=budgets).problem).schedule == (1, 1)


@pytest.mark.parametrize("label", ["Totals", "Area", "Area works: North"])
def test_other_names_stay(label):
    assert read(plan(label)).problem.projects[0].classification == label


def test_an_export_that_has_such_a_class_opens():
    project = Project(number="1", classification="TOTAL", costs=(5,), start=1)
    problem = read(write_xlsx(Problem(projects=[project], first_year=2027, years=1, budgets={"TOTAL": [9]}))).problem
    assert (problem.projects[0].classification, problem.budgets) == ("Class TOTAL", {"TOTAL": (9,)})
