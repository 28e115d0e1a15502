"""Funds, floors, inflation and alternatives, from the forms to the result."""

from dataclasses import replace

import pytest
from django.urls import reverse

from optimizer import Project, Settings, evaluate
from portfolios.models import Portfolio, Run
from portfolios.services import storage
from portfolios.services.differences import differences
from portfolios.services.optimizing import runs
from tests.site.forms import errors_of, fields_of, submit
from tests.site.money import town

ROWS = ["CAPEX", "Fund: Grant", "Min: Area: North"]


def stored():
    return storage.load(Portfolio.objects.first())


def test_the_grid_takes_every_kind_of_row_and_the_history_reads_well(client, store):
    before = town(units=1000, currency="$")
    rows = {"budget_3": ["", "1M"], "budget_4": ["", "2k"], "budget_5": ["", ""], "all_years_5": "900"}
    url = reverse("budgets", args=[store(before).pk])
    submit(client, url, budget_row=[*ROWS, "Ward: 12", "Target: Km", "Min: TOTAL"], **rows)
    assert [one[1:] for one in differences(before, stored())] == [
        ("Min: TOTAL for all years", "none", "$900,000"),
        ("Target: Km 2028", "none", "2,000"),
        ("Ward: 12 budget 2028", "no limit", "$1,000,000"),
    ]
    saved = stored()
    submit(client, url)
    assert stored() == saved


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ({"all_years_0": "lots"}, "CAPEX, all years: "),
        ({"all_years_1": "5"}, "a choice of how much Grant pays"),
        ({"budget_row": [*ROWS, "Target: Note"], "budget_3": ["1", "1"]}, "project 3 has “a” in it"),
    ],
)
def test_a_bad_limit_is_named_and_nothing_is_stored(client, store, typed, error):
    assert error in errors_of(submit(client, reverse("budgets", args=[store(town()).pk]), **typed))
    assert stored() == town()


def test_scaling_leaves_floors_alone(client):
    grid = {"years": 1, "budget_row": [*ROWS, "Target: Km"], "all_years_0": "80", "all_years_2": "80", "scale": -50}
    answer = client.post(reverse("budget_sums"), grid | {f"budget_{row}": "10" for row in range(4)}).json()
    assert (answer["rows"], answer["allYears"]) == ([["5"], ["5"], ["10"], ["10"]], ["40", "", "80", ""])
    assert (answer["yearTotals"], answer["rowTotals"][3]) == (["5", "5"], "")


def test_costs_are_converted_once(client, store):
    before = town(inflation=0)
    pk = store(before).pk

    def save(**changes):
        fields = fields_of(client.get(reverse("assumptions", args=[pk])))
        return client.post(reverse("assumptions_edit", args=[pk]), fields | {"version": fields["version"][0]} | changes)

    assert "Give the rate" in errors_of(save(convert_costs="True"))
    save(inflation="10%", discount="4", score="npv", convert_costs="True")
    save(convert_costs="True")
    assert (stored().projects[0].costs, stored().discount, stored().score) == ((90_909,), 4, "npv")
    assert evaluate(stored()).yearly_spend == evaluate(before).yearly_spend


def test_a_minimum_is_priced_by_a_solve_without_it(client, analyst, store, work):
    run = runs.submit_optimization(analyst, store(town()), town(), Settings(), name="Result")
    work()
    run.refresh_from_db()
    page = client.get(run.result.get_absolute_url())
    (row,) = page.context["floors"].rows
    assert row.cost == row.run.outcome["value"] - run.outcome["value"] > 0
    assert "The minimum spend on North costs value" in page.text
    client.post(reverse("run_price_floor", args=[run.pk]), {"row": "Min: Area: North"})
    assert Run.objects.filter(kind=Run.Kind.FLOOR).count() == 1
    Run.objects.filter(kind=Run.Kind.FLOOR).delete()
    assert "What does the minimum spend on North cost?" in client.get(run.result.get_absolute_url()).text
    client.post(reverse("run_price_floor", args=[run.pk]), {"row": "Min: Area: North"})
    assert Run.objects.waiting().get().floor == "Min: Area: North"


def test_a_shortfall_is_no_overspend_and_a_floor_no_cap(client, store):
    budgets = {**town().budgets, "Min: Area: North": [60_000, None], "Target: Km": [None, 400]}
    page = client.get(store(town(budgets=budgets)).get_absolute_url())
    assert [row.name for row in page.context["budget_rows"]] == ["CAPEX"]
    assert page.context["floors"].rows[1].cells[1] == ("4", "2.50", "1.50")
    assert "2 shortfalls" in page.text
    assert not any("minimum" in text for text in page.context["warnings"])


def test_a_project_and_the_council_see_who_pays(client, store):
    pk = store(town()).pk
    page = client.get(reverse("project", args=[pk]), {"number": "1"})
    assert page.context["draws"] == [("Bond", [0, 60_000, 60_000]), ("Grant", [0, 50_000, 50_000])]
    assert [(way.number, start) for way, start in page.context["ways"]] == [("1", 13), ("1a", None)]
    header, _north, renew, *_ = client.get(reverse("council_table", args=[pk]), {"csv": 1}).text.splitlines()
    assert header.endswith("Bond,Grant")
    assert [float(cell) for cell in renew.split(",")[-2:]] == [600, 500]


def test_a_plain_plan_sees_none_of_it(client, portfolio):
    for route in "portfolio", "council_table", "panel":
        text = client.get(reverse(route, args=[portfolio.pk])).text
        assert not any(part in text for part in ('id="funds"', 'id="floors"', 'id="way"', "inflation"))


def test_a_slight_pile_up_keeps_the_green_banner(client, analyst, store, work):
    problem = replace(town(budgets={}), projects=[Project(number=str(n), costs=(1,), start=n, risk=1) for n in (1, 2)])
    run = runs.submit_optimization(analyst, store(problem), problem, Settings(), name="Result")
    work()
    run.refresh_from_db()
    proof = client.get(run.result.get_absolute_url()).context["proof"]
    assert ([concern.code for concern in proof.concerns], proof.is_reassuring) == (["pile_up"], True)


def test_every_page_of_a_plan_that_is_worth_less_than_nothing(client, analyst, store, work):
    losses = [replace(project, risk=-1000 * project.risk, may_be_negative=True) for project in town().projects]
    problem = town(projects=losses, score="npv", discount=5, all_years={"CAPEX": 180_000, "Target: Km": 100})
    run = runs.submit_optimization(analyst, store(problem), problem, Settings(), name="Result")
    work()
    run.refresh_from_db()
    routes = "portfolio", "details", "outlook", "frontier", "report", "council_table", "panel", "optimize", "scoring"
    pages = {route: client.get(reverse(route, args=[run.result_id])) for route in routes}
    assert {page.status_code for page in pages.values()} == {200}
    assert pages["portfolio"].context["judged"].value < 0
    assert "The target for “Km” was found to cost nothing" in pages["portfolio"].text
    assert [name for name, _years in pages["outlook"].context["exposures"]] == ["CAPEX", "CAPEX 2027–2028"]
