import pytest
from hypothesis import given
from hypothesis import strategies as st

from optimizer import Problem, Project
from optimizer.analysis import available, less_reserve, overall_budget, total_budget


def plan(budgets, **settings):
    projects = [Project(number=name, classification=name) for name in budgets if name != "TOTAL"]
    return Problem(projects=projects, first_year=2027, years=2, budgets=budgets, **settings)


@pytest.mark.parametrize(
    ("budgets", "alone", "carried"),
    [
        ({"CAPEX": [100, 100], "TOTAL": [50, 200]}, [50, 100], [50, 150]),
        ({"CAPEX": [100, 0], "OPEX": [0, 100], "TOTAL": [150, 20]}, [100, 20], [100, 70]),
        ({"CAPEX": [None, 100]}, [None, 100], [None, None]),
        ({"CAPEX": [None, 100], "TOTAL": [70, 70]}, [70, 70], [70, 70]),
        ({"CAPEX": [10, 10], "TOTAL": [None, 5]}, [10, 5], [10, 10]),
        ({}, [None, None], [None, None]),
    ],
)
def test_the_overall_budget(budgets, alone, carried):
    assert overall_budget(plan(budgets)) == alone
    assert overall_budget(plan(budgets, carry_over=True)) == carried


@given(st.lists(st.lists(st.integers(0, 99), min_size=2, max_size=2), min_size=5, max_size=5))
def test_under_carry_over_it_leaves_available_what_the_rows_do(rows):
    capex, opex, total, capex_spend, opex_spend = rows
    problem = plan({"CAPEX": capex, "OPEX": opex, "TOTAL": total}, carry_over=True)
    spend = [one + other for one, other in zip(capex_spend, opex_spend, strict=True)]
    by_row = (available(problem, *pair) for pair in ((capex, capex_spend), (opex, opex_spend), (total, spend)))
    assert available(problem, overall_budget(problem), spend) == [
        min(a + b, c) for a, b, c in zip(*by_row, strict=True)
    ]
    assert total_budget(problem) == min(sum(capex + opex), sum(total))


def test_a_reserve_is_exact_to_the_cent():
    assert less_reserve(plan({"CAPEX": [1000, None]}), 64.4) == plan({"CAPEX": [356, None]})
