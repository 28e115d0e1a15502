from dataclasses import replace
from io import BytesIO

import openpyxl
import pytest
from hypothesis import given

from optimizer import Problem, Project
from optimizer.rolling import Actual, roll
from portfolios.models import Portfolio
from portfolios.reports.results.comparison import Comparison
from tests.optimizer.plans import random_plan, seeds


def comparison(*problems):
    return Comparison([(Portfolio(pk=pk, name=f"P{pk}"), problem) for pk, problem in enumerate(problems, 1)])


def plan(*starts, first_year=2027, years=2):
    projects = [Project(number=str(n), risk=n, costs=(100,), start=start) for n, start in enumerate(starts, 1)]
    return Problem(projects=projects, first_year=first_year, years=years)


def test_moves_are_ordered_by_their_amount():
    plans = plan(None, 5, 10, 10, 1), plan(4, None, 1, 11, 1)
    both = comparison(*(replace(p, projects=[q.recosted((int(q.number),)) for q in p.projects]) for p in plans))
    moves = [(move.project.number, move.kind, move.effect) for move in both.moves(both.others[0])]
    assert moves == [("4", "delayed", -4), ("3", "advanced", 27), ("2", "dropped", -38), ("1", "added", 20)]
    assert both.caveats() == []


def test_overlapping_horizons_are_compared_over_their_common_years():
    both = comparison(plan(1, 15), plan(None, 3, first_year=2028, years=5))
    assert "are for 2028." in both.horizon.statement()
    assert [(side.value, side.spend) for side in both.sides] == [(18, 100), (18, 100)]
    assert both.moves(both.others[0]) == []  # project 1 was done by 2028
    assert "covers 2028–2032" in both.caveats()[0]


def test_horizons_apart_are_laid_side_by_side():
    both = comparison(plan(1), plan(1, first_year=2040, years=3))
    assert (both.charts(yearly=True)[0].periods, both.sides[0].value) == (["Year 1", "Year 2"], both.sides[1].value)


def test_other_projects_risks_and_budgets_are_pointed_out():
    old, new = plan(1, 1), plan(1, 1, 1)
    new = replace(new, projects=[replace(new.projects[1], risk=9), new.projects[2]], budgets={"CAPEX": [500, 500]})
    both = comparison(old, new)
    for text in (
        "other budgets: 10 in all",
        "has project 3",
        "lacks the baseline's project 1",
        "risk or cost for project 2",
    ):
        assert text in " ".join(both.caveats())
    assert both.headline()[4].values == [2 * 23, 9 * 23]


@given(seeds)
def test_the_parts_add_up_on_any_horizon(seed):
    other = replace(random_plan(seed + 1, projects=5, years=2, further=True), first_year=2026 + seed % 4)
    both = comparison(random_plan(seed, years=2, further=True), other)
    for place, side in enumerate(both.sides):
        assert sum(line.values[place] for line in both.area_values()) == pytest.approx(side.value)
        assert sum(line.values[place] for line in both.area_spends()) == side.spend
        assert both.horizon.benefit_years or sum(side.series("cumulative", False)) == pytest.approx(side.value)
    old, new = (side.project_values.sum() for side in both.sides)
    assert sum(move.effect for move in both.moves(both.others[0])) == pytest.approx(new - old)


@pytest.mark.parametrize(
    "other",
    [{"score": "priority"}, {"benefit_years": 10}, {"no_spill": True}, {"score": "priority", "from_ranks": True}],
)
def test_plans_with_other_assumptions_are_judged_alike(other):
    both = comparison(plan(1, 24), replace(plan(1, 24), **other))
    assert both.sides[0].value == both.sides[1].value
    assert "Every plan is valued here as “P2” is" in both.caveats()[0]


def test_raising_a_priority_is_no_gain():
    old = replace(plan(1, 5), score="priority")
    both = comparison(old, replace(old, projects=[replace(p, risk=9 * p.risk) for p in old.projects]))
    assert both.sides[0].value == both.sides[1].value


def test_plans_in_other_units_are_compared_in_money():
    both = comparison(plan(1), replace(plan(1), units=1000, currency="$"))
    spend = both.headline()[0]
    assert [spend.unit.text(cents) for cents in spend.values] == ["$1", "$1,000"]


def test_the_export_keeps_names_as_text(client, store):
    first, second = store(plan(5), "=1+1"), store(plan(1), "=1+1")
    book = openpyxl.load_workbook(
        BytesIO(client.get("/compare.xlsx", {"p": [first.pk, second.pk], "baseline": second.pk}).content)
    )
    header, _spend, _budget, _funded, value = list(book["Summary"].rows)[:5]
    assert (header[1].value, header[1].data_type) == (f"=1+1 (#{second.pk})", "s")
    assert [cell.value for cell in value] == ["Value", 23, 19, -4]
    assert list(book["Changes"].values)[1][4:] == ("Delayed", "Jan 2027", "May 2027", -4, 1)


@pytest.mark.parametrize(("count", "compares"), [(1, False), (2, True), (6, True), (7, False)])
def test_it_takes_two_to_six(client, store, count, compares):
    page = client.get("/compare/", {"p": [*(store(plan(1)).pk for _ in range(count)), "x", 10**30]})
    assert ("Headline figures" in page.text) == compares


def test_a_shorter_horizon_is_neither_another_budget_nor_a_project_left_out():
    both = comparison(replace(plan(15), budgets={"CAPEX": [5, 6]}), replace(plan(1, years=1), budgets={"CAPEX": [5]}))
    assert len(both.caveats()) == 1
    assert [(move.kind, move.before) for move in both.moves(both.others[0])] == [("advanced", "Mar 2028")]


@pytest.mark.parametrize("settings", [{"inflation": 4, "discount": 5}, {"score": "priority"}, {"benefit_years": 10}])
def test_a_year_that_went_as_planned_changes_nothing(settings):
    old = plan(1, 11, 20, years=3)
    old = replace(old, projects=[each.recosted((1000,) * 4) for each in old.projects], **settings)
    both = comparison(old, roll(old).problem)
    assert both.moves(both.others[0]) == []
    assert (both.sides[0].value, both.sides[0].spend) == (both.sides[1].value, both.sides[1].spend)


def test_late_work_is_delayed_and_counts_with_what_it_would_spend():
    old = replace(plan(5, 20), inflation=10)
    both = comparison(old, roll(old, {"1": Actual("not started")}).problem)
    [move] = both.moves(both.others[0])
    assert (move.kind, move.before, move.after, move.amount) == ("delayed", "May 2027", "Jan 2028", 110)


def test_a_project_done_as_its_alternative_is_one_change():
    old = plan(1, 1)
    old = replace(old, projects=[old.projects[0], replace(old.projects[1], costs=(30,), alternative_to="1")])
    both = comparison(old.rescheduled([1, None]), old.rescheduled([None, 1]))
    [move] = both.moves(both.others[0])
    assert (move.kind, move.instead_of.number, move.amount, move.effect) == ("swapped", "1", -70, 23)
