from dataclasses import replace

import pytest

from optimizer import Problem, Project, evaluate
from optimizer.analysis import Tally, account, has_schedule

PROJECTS = [
    Project(number="free", risk=900, start=1, area="North"),
    Project(number="road", risk=1, costs=(30_000, 10_000), start=12, area="North"),
    Project(number="dam", risk=1, costs=(90_000,), start=2, area="South"),
    Project(number="pump", risk=1, costs=(5_000, 5_000), start=20),
    Project(number="park", risk=1, costs=(7_000,), area="South"),
]
SOURCE = Problem(projects=PROJECTS, first_year=2027, years=2, currency="$")
PLAN = replace(SOURCE, budgets={"CAPEX": [20_000, 40_000]}).rescheduled([13, 24, None, 3, 1])


def told(found):
    return [(change.project.number, change.kind, change.amount) for change in found.changes]


def said(found):
    return " ".join(map(str, found.verdict()))


def test_the_largest_amount_leads_and_a_free_row_comes_last():
    assert told(account(PLAN, SOURCE)) == [
        ("dam", "dropped", 90_000),
        ("road", "delayed", 40_000),
        ("pump", "advanced", 10_000),
        ("park", "added", 7_000),
        ("free", "delayed", 0),
    ]


def test_the_verdict_is_in_money():
    assert said(account(PLAN, SOURCE)) == (
        "This plan funds 4 of 5 projects and spends $470, of budgets of $600. Another $100 falls after the horizon. "
        "It spends $930 less than the initial plan. It drops 1 project ($900), delays 2 projects ($400), "
        "advances 1 project ($100) and adds 1 project ($70)."
    )
    assert said(account(SOURCE, SOURCE)).endswith(
        "same as the initial plan. No project is added, dropped or moved. One project costing $70 stays unfunded."
    )
    cut = replace(SOURCE, units=1000, budgets={"CAPEX": [0, 20_000]}).rescheduled([1, 12, None, 20, None])
    assert "It is $300,000 over budget." in said(account(cut, SOURCE))
    assert said(account(cut, SOURCE)).endswith(
        "1 project ($900,000). Nothing is added, and nothing starts earlier. "
        "One other project costing $70,000 stays unfunded."
    )


def test_years_and_areas_add_up_to_the_whole():
    found = account(PLAN, SOURCE)
    years, areas = found.by_year(), found.by_group()
    assert [year[:5] for year in years] == [
        ("2027", 20_000, 17_000, 120_000, (2, 17_000)),
        ("2028", 40_000, 30_000, 20_000, (2, 40_000)),
    ]
    assert [(str(area.name), area.spend, area.source_spend) for area in areas] == [
        ("South", 7_000, 90_000),
        ("North", 30_000, 40_000),
        ("Area not given", 10_000, 10_000),
    ]
    assert (found.spend, found.source_spend) == (evaluate(PLAN).spend, evaluate(SOURCE).spend)
    for parts in years, areas:
        for kind, whole in found.tallies.items():
            assert tuple(map(sum, zip(*(part.changes[kind] for part in parts), strict=True))) == whole


def test_a_list_has_only_the_funded_and_the_unfunded():
    wishes = replace(SOURCE, projects=[replace(p, start=None, mandatory=p.number == "dam") for p in PROJECTS])
    found = account(wishes.rescheduled([None, 1, 1, None, None]), wishes)
    assert (has_schedule(wishes), found.source, found.changes, found.source_spend) == (False, None, [], None)
    assert (found.funded, found.unfunded) == (Tally(2, 130_000), Tally(2, 17_000))
    assert said(found).endswith(
        "spends $1,300. 2 projects costing $170 stay unfunded. One row that asks for no money is not scheduled."
    )


def test_a_row_that_asks_for_no_money_is_not_unfunded():
    found = account(replace(SOURCE, projects=[replace(project, start=None) for project in PROJECTS]))
    assert said(found).endswith(
        "4 projects costing $1,470 stay unfunded. One row that asks for no money is not scheduled."
    )


def test_against_a_source_the_counts_add_up_too():
    source = SOURCE.rescheduled([None, 12, 2, 20, None])
    assert said(account(source.rescheduled([None, 12, None, 20, None]), source)).endswith(
        "It drops 1 project ($900). Nothing is added, and nothing starts earlier. "
        "One other project costing $70 stays unfunded. One row that asks for no money is not scheduled."
    )


def test_a_missed_minimum_is_named_in_words():
    plan = replace(SOURCE, budgets={"Min: Area: South": [None, 1]})
    assert "It falls short of the minimum spend on South." in said(account(plan))


def test_starts_are_matched_by_date_and_projects_by_number():
    later = [replace(PROJECTS[3], start=8), replace(PROJECTS[4], number="new", start=1)]
    found = account(replace(SOURCE, first_year=2028, projects=later), SOURCE)
    assert told(found) == [("road", "dropped", 40_000), ("new", "added", 7_000)]  # the dam was done by then
    assert [year.source_spend for year in found.by_year()] == [20_000, 0]
    assert [year.source_spend for year in account(SOURCE, found.plan).by_year()] == [None, 17_000]


def test_a_fiscal_year_takes_the_sources_months_that_fall_in_it():
    fiscal = replace(SOURCE, year_starts=7, years=1, projects=[replace(PROJECTS[1], start=6)])
    found = account(fiscal, SOURCE)
    assert (found.changes, found.by_year()[0][:4]) == ([], ("2027/28", None, 40_000, 40_000))


@pytest.mark.parametrize(("plan_years", "source_years"), [(1, 2), (2, 1)])
def test_another_horizon_alone_changes_nothing(plan_years, source_years):
    found = account(replace(SOURCE, years=plan_years), replace(SOURCE, years=source_years))
    assert (found.changes, found.spend) == ([], found.source_spend)
