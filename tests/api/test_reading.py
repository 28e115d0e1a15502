from dataclasses import replace
from decimal import Decimal

import pytest

from optimizer import Problem, Project, Settings
from optimizer.model import Share
from portfolios.services import editing
from portfolios.services.optimizing import runs
from portfolios.spreadsheets import read_plan

FISCAL = Problem(
    first_year=2027,
    years=2,
    year_starts=7,
    inflation=10,
    carry_over=True,
    currency="R$",
    units=1000,
    budgets={"CAPEX": [500_00, 0], "Fund: Grant": [None, 900_00]},
    projects=[
        Project(
            number="A/1",
            risk=2,
            costs=(100_01, 200_00),
            start=12,
            requested_start=9,
            funding_shares=(Share("Grant", 50), Share("Bond", 50)),
        ),
        Project(number="B", risk=1, costs=(5,), selected=False),
    ],
)


def columns(rows, *names):
    return [tuple(row[name] for name in names) for row in rows]


def test_figures_are_flat_rows_of_exact_money_and_real_dates(api, store):
    at = f"portfolios/{store(FISCAL).pk}"
    assert columns([api("GET", at)], "first_month", "last_month", "spend", "units") == [
        ("2027-07", "2029-06", "320.01", 1000)
    ]
    schedule = api.rows(f"{at}/schedule")
    assert columns(schedule, "start", "finish", "start_date", "months_moved", "cost", "outlay") == [
        ("2028-06", "2028-07", "2028-06-01", 3, "300.01", "320.01"),
        (None, None, None, None, "0.05", "0.00"),
    ]
    assert columns(api.rows(f"{at}/spend"), "number", "year_label", "year_begins", "amount") == [
        ("A/1", "2027/28", "2027-07-01", "100.01"),
        ("A/1", "2028/29", "2028-07-01", "220.00"),
    ]
    years = api.rows(f"{at}/years")
    assert columns(years[:2], "kind", "budget", "available", "spend") == [
        ("class", "500.00", "500.00", "100.01"),
        ("class", "0.00", "399.99", "220.00"),
    ]
    assert columns(years[3:], "row", "kind", "spend") == [("Fund: Grant", "fund", "110.00")]
    assert sum(Decimal(row["amount"]) for row in api.rows(f"{at}/funding")) == Decimal("320.01")
    assert api("GET", f"{at}/projects/A/1")["funding_shares"][0] == {"fund": "Grant", "percent": 50}
    assert not any(isinstance(value, list | dict) for row in schedule + years for value in row.values())


def test_pages_join_up_and_refuse_to_mix_versions(api, at, portfolio, analyst):
    first = api("GET", f"{at}/schedule?limit=4")
    second = api("GET", first["next"])
    assert [row["number"] for row in first["items"] + second["items"]] == list("123456")
    assert (first["count"], second["next"]) == (6, None)
    editing.delete_projects(analyst, portfolio, 1, ["1"])
    assert api("GET", first["next"], status=409)["code"] == "conflict"


@pytest.mark.parametrize("size", [1, 4])
def test_query_counts_do_not_grow_with_a_list(api, store, tiny, analyst, size, django_assert_num_queries):
    for _ in range(size):
        portfolio = store(replace(tiny, projects=[Project(number=str(n), costs=(1,), start=1) for n in range(size)]))
        runs.submit_optimization(analyst, portfolio, tiny, Settings(), name="Run")
    at = f"portfolios/{portfolio.pk}"
    api("GET", f"{at}/schedule")
    counts = {"portfolios": 3, "runs": 3, f"{at}/projects": 2, f"{at}/schedule": 2, f"{at}/spend": 2}
    for route, count in counts.items():
        with django_assert_num_queries(count):
            assert len(api.rows(route)) == size


def test_an_export_reads_back(api, at, tiny):
    assert read_plan(api.client.get(f"/api/v1/{at}/export.xlsx").content).problem == tiny
    assert read_plan(api.client.get(f"/api/v1/{at}/export.csv").content).problem.projects == tiny.projects


def test_all_errors_have_one_shape(api, at):
    errors = [
        api("GET", "nothing", status=404),
        api("GET", "portfolios/999999", status=404),
        api("GET", f"{at}/projects/none", status=404),
        api("PUT", at, status=405),
        api("PATCH", f"{at}/budgets", "{not json", status=400),
        api("PATCH", f"{at}/budgets", " " * 3_000_000, status=413),
        api("GET", "portfolios?limit=0", status=422),
    ]
    assert {tuple(error) for error in errors} == {("code", "message", "faults")}
    assert errors[-1]["faults"][0]["field"] == "limit"
