from dataclasses import replace

import pytest

from optimizer.model import PROJECT_FIELDS, SETTING_FIELDS, Dependency
from optimizer.synthetic import synthetic_city
from portfolios.models import Portfolio
from portfolios.services import lifecycle, storage
from portfolios.spreadsheets import read_plan
from pps_site.paths import ASSETS
from tests.api.test_reading import FISCAL


def stored(portfolio):
    return storage.load(Portfolio.objects.get(pk=portfolio.pk))


@pytest.mark.parametrize(
    "problem",
    [lambda: FISCAL, synthetic_city, lambda: read_plan((ASSETS / "examples/every-rule.xlsx").read_bytes()).problem],
)
def test_every_field_is_offered_and_sending_it_back_changes_nothing(api, store, problem):
    at = f"portfolios/{store(problem()).pk}"
    projects, budgets, settings = api.rows(f"{at}/projects"), api("GET", f"{at}/budgets"), api("GET", f"{at}/settings")
    assert set(PROJECT_FIELDS) - set(projects[0]) == {"may_be_negative"}
    assert set(SETTING_FIELDS) - set(budgets | settings) == {"first_year", "year_starts"}
    for route, body in {
        "projects": {"version": 1, "projects": projects},
        "budgets": budgets,
        "settings": settings,
    }.items():
        assert api("PATCH", f"{at}/{route}", body)["version"] == 1


def test_edits_are_stored_with_their_author(api, at, portfolio):
    new = {"number": "7", "classification": "opex", "costs": ["10", "0.5"], "deadline": "2028-02", "risk": 3}
    api("POST", f"{at}/projects", {"version": 1, "depends_on": [{"number": "2"}], **new}, status=201)
    api("PATCH", f"{at}/projects/2", {"version": 2, "number": "2b", "start": "2027-01"})
    api("PATCH", f"{at}/projects", {"version": 3, "projects": [{"number": n, "mandatory": True} for n in "15"]})
    api("PATCH", f"{at}/budgets", {"version": 4, "budgets": {"TOTAL": ["1.10", None]}, "all_years": {"OPEX": "9"}})
    api("PATCH", f"{at}/settings", {"version": 5, "discount": 4, "freeze_before": "2027-03"})
    assert api("DELETE", f"{at}/projects/2b?version=6", status=409)["code"] == "refused"
    assert api("DELETE", f"{at}/projects/6?version=6")["version"] == 7

    problem = stored(portfolio)
    added = problem.projects[-1]
    assert (added.classification, added.costs, added.deadline) == ("OPEX", (1000, 50), 14)
    assert added.depends_on == (Dependency("2b"),)
    assert (problem.projects[1].start, problem.projects[1].requested) == (1, 7)
    assert [project.number for project in problem.projects if project.mandatory] == ["1", "4", "5"]
    assert (problem.budgets["TOTAL"], problem.all_years) == ((110, None), {"OPEX": 900})
    assert (problem.discount, problem.freeze_before) == (4, 3)
    entry = api.rows(f"{at}/history")[2]
    assert entry["author"] == "analyst"
    assert {"project": "2b", "field": "Start", "before": "Jul 2027", "after": "Jan 2027"} in entry["differences"]
    assert api.rows(f"{at}/warnings")


@pytest.mark.parametrize(
    ("route", "change", "field"),
    [
        ("projects/1", {"costs": [100]}, "costs.0"),
        ("projects/1", {"costs": ["1,000"]}, "costs.0"),
        ("projects/1", {"costs": ["0.001"]}, "costs.0"),
        ("projects/1", {"mandatory": "no"}, "mandatory"),
        ("projects/1", {"mandatory": None}, "mandatory"),
        ("projects/1", {"mandatroy": True}, "mandatroy"),
        ("projects/1", {"risk": float("nan")}, "risk"),
        ("projects/1", {"risk": -1}, "risk"),
        ("projects/1", {"area": "a\x00"}, "area"),
        ("projects/1", {"area": "\ud800"}, "area"),
        ("projects/1", {"start": "2026-12"}, "start"),
        ("projects/1", {"requested_start": "2026-12"}, "requested_start"),
        ("projects/2", {"depends_on": [{"number": "3"}]}, "depends_on"),
        ("projects", {"projects": [{"number": "1", "risk": 2}, {"number": "9"}]}, "number"),
        ("budgets", {"budgets": {"CAPX": ["1", "1"]}}, "budgets"),
        ("budgets", {"years": 3}, "budgets"),
        ("budgets", {"years": 31}, "years"),
        ("projects/1", {"number": " 2"}, "number"),
        ("projects/1", {"costs": ["0"], "fund_costs": {"A": ["9" * 18], "B": ["-" + "9" * 18]}}, "fund_costs"),
        ("settings", {"step": 2}, "step"),
        ("settings", {"criteria": [{"column": "Aera"}]}, "criteria"),
    ],
)
def test_bad_input_names_its_field_and_stores_nothing(api, at, portfolio, tiny, route, change, field):
    error = api("PATCH", f"{at}/{route}", {"version": 1, **change}, status=422)
    assert error["faults"][0]["field"] == field
    assert stored(portfolio) == tiny


def test_criteria_keep_the_old_scores_and_then_own_the_score(api, at, portfolio):
    api("PATCH", f"{at}/settings", {"version": 1, "criteria": [{"column": "Classification", "points": {"OPEX": 9}}]})
    project = api("GET", f"{at}/projects/1")
    assert (project["risk"], project["extra"]["Original score"]) == (9, "21.6")
    api("PATCH", f"{at}/projects/1", {"version": 2, "risk": 1}, status=422)


def test_funds_keep_their_shares_of_new_costs(api, store, tiny):
    funded = replace(tiny.projects[0], fund_costs={"Bond": (1500000,) * 2, "Tax": (500000,) * 2})
    at = f"portfolios/{store(replace(tiny, projects=[funded])).pk}/projects/1"
    api("PATCH", at, {"version": 1, "costs": ["100"]})
    assert api("GET", at)["fund_costs"] == {"Bond": ["75.00"], "Tax": ["25.00"]}


def test_a_stale_version_and_an_approval_hold(api, at, portfolio, analyst):
    edits = [
        ("PATCH", f"{at}/projects/1", {"version": 1, "risk": 1}),
        ("PATCH", f"{at}/budgets", {"version": 1, "carry_over": True}),
        ("DELETE", f"{at}?version=1"),
    ]
    lifecycle.rename(analyst, portfolio, 1, "Other", "")
    assert {api(*edit, status=409)["code"] for edit in edits} == {"conflict"}
    lifecycle.approve(analyst, portfolio, 2, "Adopted")
    assert {api(*edit, status=409)["code"] for edit in edits} == {"frozen"}
    copy = api("POST", f"{at}/duplicate", {"name": "Copy"}, status=201)
    api("DELETE", f"portfolios/{copy['id']}?version=1")
    assert [row["name"] for row in api.rows("portfolios?in_bin=true")] == ["Copy"]
