"""The schedule panel's page, and the requests that its script makes."""

import json
import uuid
from dataclasses import replace

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from optimizer import Problem, Project, evaluate
from optimizer.synthetic.utility import synthetic_plan
from portfolios.models import Portfolio
from portfolios.services import lifecycle, storage
from portfolios.services.roles import Role
from tests.optimizer.plans import random_plan


@pytest.fixture
def send(client):
    def post(route, portfolio, edits=(), **fields):
        data = {"revision": portfolio.revision, "edits": json.dumps(edits), **fields}
        response = client.post(reverse(f"panel_{route}", args=[portfolio.pk]), data)
        return response.json() if response.status_code == 200 else response.status_code

    return post


def stored(portfolio):
    storage._problems.clear()
    return storage.load(Portfolio.objects.get(pk=portfolio.pk))


def messages(answer):
    return [(breach["message"], breach["isNew"]) for breach in answer["breaches"]]


def test_new_breaches_come_first_and_nothing_is_stored(send, portfolio, tiny):
    answer = send("check", portfolio, [["5", 2, ""]])
    assert messages(answer) == [
        ("Project 5 has its earliest start in Jun 2027, but starts in Feb 2027.", True),
        ("CAPEX 2028 is 5,000 over budget.", False),
    ]
    assert (answer["count"], answer["breaking"], answer["advice"]) == (2, ["5"], None)
    assert stored(portfolio) == tiny


def test_the_advice_is_about_the_unsaved_schedule(send, portfolio):
    assert send("check", portfolio, [["2", 0, ""]], project="2")["advice"]["along"] == [["3", 0]]
    assert send("check", portfolio, [["2", 14, ""]], project="2")["advice"]["along"] == [["3", 15]]
    advice = send("check", portfolio, [["2", 0, ""], ["3", 0, ""]], project="3")["advice"]
    assert (advice["reason"], advice["fits"], advice["along"]) == ("waits for project 2, which is left out", [], [])


def test_unsaved_overrides_count_in_the_advice(send, portfolio):
    edits = [["2", 14, "pinned"], ["3", 13, "pinned"]]
    advice = send("check", portfolio, edits, project="2")["advice"]
    assert (advice["reason"], advice["along"]) == ("is pinned to Feb 2028", [])


def test_a_pin_may_move_but_mandatory_and_frozen_work_is_flagged(send, store, tiny):
    projects = [replace(tiny.projects[0], override="pinned"), *tiny.projects[1:]]
    portfolio = store(replace(tiny, projects=projects, budgets={}, freeze_before=3))
    assert messages(send("check", portfolio, [["1", 20, "pinned"]])) == []
    assert [
        text for text, _ in messages(send("check", portfolio, [["1", 1, "pinned"], ["4", 4, ""], ["6", 5, ""]]))
    ] == [
        "Project 4 is mandatory in Mar 2027, but starts in Apr 2027.",
        "Project 6 is frozen in Feb 2027, but starts in May 2027.",
        "Project 1 cannot start in the frozen months before Mar 2027, but starts in Jan 2027.",
    ]


def test_a_long_list_of_breaches_is_cut_but_counted(send, store):
    projects = [Project(number=str(number), start=1, lead_time=2) for number in range(150)]
    answer = send("check", store(Problem(projects=projects, first_year=2027)))
    assert (len(answer["breaches"]), answer["count"], len(answer["breaking"])) == (100, 150, 150)


def test_saving_stores_moves_and_overrides_with_a_history_entry(send, portfolio):
    answer = send("save", portfolio, [["1", 2, "pinned"], ["4", 5, ""], ["5", 0, "out"], ["6", 2, "in"]])
    portfolio.refresh_from_db()
    problem = stored(portfolio)
    assert answer == {"revision": str(portfolio.revision)}
    assert problem.schedule == (2, 7, 13, 5, None, 2)
    assert [project.override for project in problem.projects] == ["pinned", "", "", "", "out", "in"]
    assert problem.projects[4].start is not None, "a project that is left out keeps its date"
    assert portfolio.value == evaluate(problem).value
    assert portfolio.changes.first().summary == "Rescheduled projects 1, 4, 5 and 6"


def test_the_second_to_save_is_told_but_a_new_name_is_no_conflict(send, portfolio, analyst):
    lifecycle.rename(analyst, portfolio, portfolio.version, "Other", "")
    assert "revision" in send("save", portfolio, [["1", 2, ""]])
    for route in ("check", "save", "save_as"):
        answer = send(route, portfolio, [["1", 3, ""]], name="Mine")
        assert answer["isOutdated"]
        assert answer["refusal"].startswith("analyst changed this portfolio")
    assert (stored(portfolio).schedule[0], Portfolio.objects.count()) == (2, 1)


def test_saving_as_new_twice_makes_one_portfolio(send, portfolio, tiny):
    token = uuid.uuid4().hex
    first, second = (send("save_as", portfolio, [["1", 2, ""]], name="Mine", token=token) for _ in range(2))
    new = Portfolio.objects.get(source=portfolio)
    assert first == second
    assert first["panel"] == f"/portfolios/{new.pk}/schedule/"
    assert (new.name, new.origin, stored(new).schedule[0]) == ("Mine", Portfolio.Origin.EDITED, 2)
    assert stored(portfolio) == tiny
    assert send("save_as", portfolio, name=" ") == {"refusal": "Give the new portfolio a name."}


@pytest.mark.parametrize("state", ["approved", "in the bin"])
def test_a_frozen_portfolio_is_only_saved_as_a_new_one(send, portfolio, analyst, tiny, state):
    if state == "approved":
        lifecycle.approve(analyst, portfolio, portfolio.version, "Agreed")
    else:
        lifecycle.move_to_bin(analyst, portfolio)
    assert state in send("save", portfolio, [["1", 2, ""]])["refusal"]
    assert "panel" in send("save_as", portfolio, [["1", 2, ""]], name="Mine")
    assert stored(portfolio) == tiny


def test_viewers_get_reasons_but_cannot_save(send, client, make_user, portfolio):
    client.force_login(make_user(Role.VIEWER))
    assert send("check", portfolio, project="4")["advice"]["reason"] == "is mandatory in Mar 2027"
    assert [send(route, portfolio, [["1", 2, ""]], name="Mine") for route in ("save", "save_as")] == [403, 403]
    assert client.get(reverse("panel_check", args=[portfolio.pk])).status_code == 405


@pytest.mark.parametrize(
    ("edits", "refusal"),
    [
        ('[["9", 1, ""]]', "no project 9"),
        ('[["1", 25, ""]]', "ends in Dec 2028"),
        ('[["1", -1, ""]]', "inside the horizon"),
        ('[["4", 0, ""]]', "is mandatory"),
        ('[["1", 0, "pinned"]]', "needs a start"),
        ('[["1", 3, "out"]]', "cannot have a start"),
        *((text, "could not be read") for text in ("{", "{}", '[["1", 1.5, ""]]', '[["1", 1, "x"]]', "[1]")),
        pytest.param("[" * 100_000, "could not be read", id="deep"),
    ],
)
def test_bad_edits_are_refused_in_words(client, portfolio, tiny, edits, refusal):
    for route in ("panel_check", "panel_save", "panel_save_as"):
        data = {"revision": portfolio.revision, "edits": edits, "name": "Mine"}
        assert refusal in client.post(reverse(route, args=[portfolio.pk]), data).json()["refusal"]
    assert (stored(portfolio), Portfolio.objects.count()) == (tiny, 1)


@pytest.mark.parametrize("seed", range(8))
def test_plans_with_contradictory_rules_get_a_page_and_advice(send, client, store, seed):
    portfolio = store(random_plan(seed, projects=6, years=2, further=True))
    assert client.get(reverse("panel", args=[portfolio.pk])).status_code == 200
    assert all(send("check", portfolio, [["1", 5, "pinned"]], project=number)["advice"] for number in "123456")


def test_an_empty_portfolio_says_what_to_do(client, store):
    portfolio = store(Problem(projects=[], first_year=2027))
    assert "Add a project" in client.get(reverse("panel", args=[portfolio.pk])).text


def test_query_counts_do_not_grow_with_projects(send, client, store):
    def counts(projects):
        portfolio = store(synthetic_plan(projects=projects))
        edits = [[str(number), 60, ""] for number in range(1, projects // 2)]
        requests = [
            lambda: client.get(reverse("panel", args=[portfolio.pk])).context["plan"],
            lambda: send("check", portfolio, edits, project="1")["advice"],
            lambda: send("save", portfolio, edits)["revision"],
        ]
        found = []
        for request in requests:
            storage._problems.clear()
            with CaptureQueriesContext(connection) as queries:
                assert request()
            found.append(len(queries))
        return found

    assert counts(4) == counts(60)
