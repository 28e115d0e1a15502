from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from optimizer import Problem, ProblemError, Project, evaluate
from optimizer.analysis import amounts_note, council_table, groupings

CENTS = st.integers(-500, 10**12).filter(bool)
ROWS = st.tuples(st.lists(CENTS, max_size=30), st.none() | st.integers(1, 30), st.sampled_from(["", "N", "S"]))

PLAN = Problem(
    projects=[
        Project(number="1", risk=1, costs=(5, 7), start=12, extra={"Ward": "10"}),
        Project(number="2", risk=9, costs=(3,), start=13, extra={"Ward": "10"}),
        Project(number="3", risk=2, costs=(4,), start=12, extra={"Ward": "10"}),
        Project(number="4", risk=1, costs=(1, 1), start=24),
        Project(number="5", risk=1, costs=(8,), start=1, extra={"Ward": "9"}),
        Project(number="free", risk=99),
        Project(number="last", risk=1, costs=(90,)),
        Project(number="next", risk=5, costs=(20,), extra={"Ward": "2"}),
    ],
    first_year=2027,
    years=2,
    year_starts=7,
)


@given(st.lists(ROWS, max_size=8), st.sampled_from([None, "", "Classification"]))
def test_it_adds_up_to_the_cent(rows, by):
    projects = [Project(number=str(n), costs=tuple(c), start=s, area=a) for n, (c, s, a) in enumerate(rows)]
    problem = Problem(projects=projects, first_year=2027, years=2)
    table, judged = council_table(problem, by if projects else None), evaluate(problem)
    assert list(table.total.yearly) == judged.yearly_spend.get("CAPEX", [0, 0])
    assert table.total.later == sum(judged.spend_after_horizon.values())
    assert sum(group.subtotal.total for group in table.groups) == table.total.total
    for group in table.groups:
        assert [row.amounts.total for row in group.rows] == [row.project.total_cost for row in group.rows]
        assert tuple(map(sum, zip(*(row.amounts.yearly for row in group.rows), strict=True))) == group.subtotal.yearly
    assert table.total.total + table.unfunded_cost == sum(project.total_cost for project in projects)


def test_any_kept_column_gives_subtotals():
    table = council_table(PLAN, "ward")
    assert (table.by, table.years, table.has_later) == ("Ward", ["2027/28", "2028/29"], True)
    assert [(str(g.name), [row.project.number for row in g.rows], g.subtotal) for g in table.groups] == [
        ("9", ["5"], ((8, 0), 0)),
        ("10", ["3", "1", "2"], ((9, 10), 0)),
        ("Ward not given", ["4"], ((0, 1), 1)),
    ]
    assert [row.project.number for row in table.unfunded] == ["next", "last", "free"]


def test_the_default_grouping_is_one_that_tells_projects_apart():
    first, *rest = PLAN.projects
    plans = (
        replace(PLAN, projects=[replace(first, **own), *rest]) for own in ({}, {"classification": "X"}, {"area": "N"})
    )
    assert [council_table(plan).by for plan in plans] == ["", "Classification", "Area"]


def test_an_unknown_column_is_refused_with_those_that_there_are():
    assert groupings(PLAN) == ["Classification", "Ward"]
    with pytest.raises(ProblemError, match=r"no column “Area”.*Classification and Ward"):
        council_table(PLAN, "Area")


def test_bare_figures_say_what_they_count():
    notes = [amounts_note(*given) for given in (("", 1), ("$", 1), ("$", 1000), ("", 500))]
    assert [str(sentence) for note in notes for sentence in note] == [
        "Amounts are in $.",
        "Amounts are in thousands of $.",
        "Amounts are in units of 500.",
    ]
