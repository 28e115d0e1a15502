"""The question that the optimization form opens with, and the money that is typed into it."""

from dataclasses import replace

import pytest
from django.urls import reverse

from optimizer import Problem, Project
from optimizer.analysis import from_ranks, practical
from portfolios.models import Run
from portfolios.services.optimizing.run_inputs import frozen_problem
from tests.site.forms import errors_of, fields_of, submit

LIST = Problem(
    projects=[Project(number=str(n), risk=n, costs=(100_000 * n,)) for n in range(1, 5)], first_year=2027, years=2
)
DATED = replace(LIST, projects=[replace(project, start=2) for project in LIST.projects])


@pytest.fixture
def address(store):
    return lambda problem: reverse("optimize", args=[store(problem).pk])


def asked():
    submission = Run.objects.get().submission
    return frozen_problem(submission), submission


@pytest.mark.parametrize(
    ("problem", "offered", "chosen"),
    [
        (LIST, ["list"], "list"),
        (DATED, ["cut", "more"], "more"),
        (DATED.rescheduled([2, 2, 2, None]), ["cut", "more", "list"], "more"),
        (replace(DATED, score="priority"), ["cut", "more"], "cut"),
        (from_ranks(DATED), ["cut", "more", "list"], "list"),
        (practical(replace(DATED, budgets={"CAPEX": [1, 1]})), ["cut", "more"], "cut"),
    ],
)
def test_only_questions_that_apply_are_offered(client, address, problem, offered, chosen):
    page = client.get(address(problem))
    assert (page.context["form"].purposes, fields_of(page)["question"]) == (offered, [chosen])


def test_a_cut_is_calm_practical_and_only_delays_or_drops(client, address, work):
    submit(client, address(DATED) + "?cut=15%25")
    problem, submission = asked()
    assert problem == replace(practical(DATED), only_cuts=True, budgets={"CAPEX": [850_000, 0]})
    assert (submission.name, submission.options["calm"]) == ("Plan, cut by 15%", 0.005)
    work()
    assert Run.objects.get().schedule == [2, None, 2, 2]


def test_a_funded_programme_is_offered_a_cut_unless_a_link_asks_otherwise(client, address):
    url = address(replace(DATED, score="priority"))
    assert fields_of(client.get(url, {"calm": "on"}))["question"] == ["more"]
    submit(client, url)
    assert asked()[0].budgets == {"CAPEX": (900_000, 0)}


def test_a_cut_needs_a_percentage_or_lower_budgets(client, address):
    url = address(DATED)
    assert "fits these budgets already" in errors_of(submit(client, url, question="cut"))
    submit(client, url, question="cut", budget_0=["7k", "0"])
    assert (asked()[0].budgets, asked()[0].only_cuts) == ({"CAPEX": (700_000, 0)}, True)


def test_fields_of_another_question_count_for_nothing(client, address):
    submit(client, address(from_ranks(DATED)), question="more", cut="50", yearly="1")
    problem, submission = asked()
    assert (problem.budgets, problem.only_cuts, submission.options["method"]) == ({"CAPEX": (10**6, 0)}, False, "best")


@pytest.mark.parametrize(("typed", "cents"), [("900M", 90_000_000), ("900", 90_000), ("25%", 250_000)])
def test_a_list_needs_one_amount(client, address, typed, cents):
    url = address(replace(LIST, units=1000, currency="$"))
    assert "Figures are in thousands, so 1 is $1,000." in client.get(url).text
    assert "10% a year pays for half of it in 5 years." in client.get(url).text
    submit(client, url, yearly=typed, years=3)
    assert asked()[0].budgets == {"CAPEX": (cents,) * 3}


def test_the_one_amount_covers_all_classes_together(client, address):
    projects = [*LIST.projects, Project(number="5", classification="OPEX", costs=(1,))]
    submit(client, address(replace(LIST, projects=projects)), yearly="5")
    assert asked()[0].budgets == {"TOTAL": (500, 500)}


def test_a_list_may_use_the_grid_instead(client, address):
    submit(client, address(LIST), budget_0=["1", "2"])
    assert asked()[0].budgets == {"CAPEX": (100, 200)}


def test_ranks_are_followed_strictly_unless_asked(client, address):
    url = address(from_ranks(DATED))
    assert "Give the amount" in errors_of(submit(client, url))
    submit(client, url, yearly="5k")
    submit(client, url, yearly="5k", order="best")
    runs = Run.objects.filter(kind="plan").order_by("pk")
    assert [run.submission.options["method"] for run in runs] == ["ranked", "best"]


def test_the_checks_say_what_the_budgets_come_to(client, address):
    url = address(replace(DATED, units=1000, currency="$"))
    text = client.post(f"{url}checks/", fields_of(client.get(url)) | {"question": "cut", "cut": "15"}).text
    assert "$8.50\xa0M" in text
    assert "at least $1.50\xa0M has to go" in text


@pytest.mark.parametrize(
    ("change", "row"),
    [
        ({}, ["2,000", "7", ""]),
        ({"growth": "0"}, ["2,000", "2,000", "2,000"]),
        ({"growth": "10"}, ["2,000", "2,200", "2,420"]),
        ({"growth": "-10"}, ["2,000", "1,800", "1,620"]),
        ({"scale": "-12,5"}, ["1,750", "6.12", ""]),
    ],
)
def test_the_grid_fills_and_scales(client, change, row):
    grid = {"years": 3, "units": 1000, "budget_row": ["CAPEX"], "budget_0": ["2M", "7", ""]}
    assert client.post(reverse("budget_sums"), grid | change).json()["rows"] == [row]
