"""What holds for every page that shows a portfolio."""

import csv
from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from optimizer import Problem, Project
from optimizer.synthetic.utility import synthetic_plan
from portfolios.services import storage
from tests.optimizer.plans import random_plan

PAGES = [
    "portfolio",
    "projects",
    "details",
    "budgets",
    "optimize",
    "assumptions",
    "scoring",
    "frontier",
    "outlook",
    "report",
    "council_table",
    "panel",
    "history",
    "project_add",
]


def addresses(portfolio, other):
    pages = [reverse(name, args=[portfolio.pk]) for name in (*PAGES, "export_csv", "export_xlsx")]
    return ["/", "/runs/", f"/compare/?p={portfolio.pk}&p={other.pk}", *pages]


def test_query_counts_do_not_grow_with_projects_or_portfolios(client, store):
    def counts(projects, portfolios):
        stored = [store(synthetic_plan(projects=projects)) for _ in range(portfolios)]
        found = []
        for url in [*addresses(*stored[:2]), f"{stored[0].get_absolute_url()}project/?number=1"]:
            storage._problems.clear()
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url).status_code == 200
            found.append(len(queries))
        return found

    few = counts(3, 2)
    assert counts(60, 8) == few
    assert max(few) <= 10


@pytest.mark.parametrize(
    "problem",
    [
        Problem(projects=[], first_year=2027, years=1),
        Problem(projects=[Project(number="1")], first_year=2027, years=30, budgets={"CAPEX": [0] * 30}),
        Problem(projects=[Project(number="1", costs=(-5,), start=1)], first_year=2027, budgets={"Gone": [None] * 5}),
        Problem(projects=[Project(number="1")], first_year=2027, years=1, score="priority", from_ranks=True),
        *(random_plan(seed, projects=6, years=2, further=True) for seed in range(4)),
    ],
)
def test_odd_plans_have_every_page(client, store, portfolio, problem):
    assert {client.get(url).status_code for url in addresses(store(problem), portfolio)} == {200}


@pytest.mark.parametrize(
    ("query", "header", "last"),
    [
        (
            "",
            "Year,CAPEX,CAPEX budget,OPEX,OPEX budget,Total,Budget",
            [100_000, 95_000, 40_000, 40_000, 140_000, 135_000],
        ),
        ("area=Rio+Claro", "Year,CAPEX,OPEX,Total", [100_000, 0, 100_000]),
        ("measure=risk", "Year,Controlled risk", [60.3]),
        ("measure=cumulative&by=month", "Month,Cumulative controlled risk", [83.91]),
    ],
)
def test_a_charts_table_saves_as_csv(client, portfolio, query, header, last):
    url = f"{reverse('details', args=[portfolio.pk])}?{query}"
    saved = client.get(f"{url}&csv={client.get(url).context['chart'].id}")
    rows = list(csv.reader(saved.content.decode("utf-8-sig").splitlines()))
    assert (",".join(rows[0]), [float(cell) for cell in rows[-1][1:]]) == (header, last)


def test_the_overview_shows_what_mandatory_work_takes_and_what_carries_over(client, store, tiny):
    capex, opex = client.get(store(replace(tiny, carry_over=True)).get_absolute_url()).context["budget_rows"]
    assert [(use.mandatory, use.mandatory_percent) for use in opex.years] == [(5_000_000, 50), (0, 0)]
    assert [(use.available, use.over) for use in capex.years] == [(12_500_000, 0), (10_599_950, 0)]


def test_the_overview_lists_broken_rules_and_open_risks(client, store, tiny):
    page = client.get(store(tiny.rescheduled([None, 7, 13, 3, 24, 2])).get_absolute_url())
    assert "CAPEX 2028 is 5,000 over budget." in page.context["warnings"]
    assert [row.project.number for row in page.context["open_risks"].largest] == ["1", "5"]
