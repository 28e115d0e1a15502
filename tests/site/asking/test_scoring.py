from dataclasses import replace
from urllib.parse import quote

import pytest
from django.urls import reverse

from optimizer import Problem, Project
from optimizer.model import Criterion
from tests.site.asking.test_assumptions import stored
from tests.site.forms import errors_of, fields_of, submit

KIND = "Kind <b>\n of work"
ROWS = [("1", 9, "Growth", "1", "2"), ("2", 5, "Legislated", "5", "4"), ("3", 1.5, "repair ", "2", "")]


@pytest.fixture
def plan(store):
    projects = [
        Project(number=n, risk=risk, costs=(10_000,), start=1, extra={KIND: kind, "Odds": odds, "Harm": harm})
        for n, risk, kind, odds, harm in ROWS
    ]
    return store(Problem(projects=projects, first_year=2027))


class Page:
    def __init__(self, client, portfolio):
        self.client, self.url = client, reverse("scoring_edit", args=[portfolio.pk])
        self.response = client.get(reverse("scoring", args=[portfolio.pk]))

    def post(self, **typed):
        self.response = self.client.post(self.url, fields_of(self.response) | typed)
        return self

    def add(self, column, times=""):
        return self.post(add="on", column=quote(column), times=quote(times))


def test_who_rises_and_falls_is_shown_before_anything_is_saved(client, plan):
    rising, falling = Page(client, plan).add(KIND).response.context["effect"]["groups"]
    assert [(one.project.number, str(one.before), str(one.after)) for one in falling["shown"]] == [("1", "1", "3")]
    assert (rising["count"], rising["cost"]) == (2, 20_000)
    assert plan.changes.count() == 1


def test_the_preview_and_the_save_take_few_queries(client, plan, django_assert_max_num_queries):
    page = Page(client, plan)
    with django_assert_max_num_queries(5):
        page.add("Odds")
    with django_assert_max_num_queries(13):
        page.post(save="on")
    assert stored(plan).criteria


def test_weights_points_and_products_make_the_score(client, plan):
    page = Page(client, plan).add(KIND).add("Odds", "Harm")
    assert "Odds * Harm: project 3" in str(page.response.context["effect"]["unscored"])
    page.post(weight_0="30", best_1="25", save="on")
    scored = stored(plan)
    assert (scored.risks.tolist(), scored.score) == ([32, 95, 45], "priority")
    rows = plan.changes.first().differences
    assert rows[1][3].endswith("Growth = 40\nOdds * Harm, weight 10: worst 0, best 25")
    assert ["1", "Priority", "9", "32"] in rows


def test_points_on_a_much_smaller_scale_are_pointed_out(client, plan):
    page = Page(client, plan).add(KIND).add("Odds")
    assert page.response.context["effect"]["overshadowed"] == []
    assert page.post(worst_1="", best_1="").response.context["effect"]["overshadowed"] == ["Odds"]


def test_the_imported_score_survives_and_can_be_a_criterion(client, plan):
    Page(client, plan).add("Odds").post(save="on")
    Page(client, plan).post(remove="0").add("Original score").post(worst_0="", best_0="", save="on")
    assert stored(plan).risks.tolist() == [9, 5, 1.5]


def test_removing_the_criteria_keeps_the_scores(client, plan):
    Page(client, plan).add("Odds").post(save="on")
    Page(client, plan).post(remove="0").post(save="on")
    assert (stored(plan).criteria, stored(plan).risks.tolist()) == ((), [20, 100, 40])
    Page(client, plan).add("Harm").post(save="on")
    assert [stored(plan).projects[0].extra[name] for name in ("Original score", "Earlier score 1")] == ["9", "20"]


def test_stored_criteria_come_back_unchanged(client, plan, store):
    criteria = [Criterion(column=KIND, weight=0.25, points={"GROWTH": 1, "gone": 2}), Criterion(column="Odds")]
    portfolio = store(replace(stored(plan), criteria=criteria))
    page = Page(client, portfolio)
    assert "Legislated" in page.response.text
    assert page.post(save="on").response.status_code == 302
    assert portfolio.changes.count() == 1


@pytest.mark.parametrize(
    ("typed", "error"),
    [
        ({"weight_0": "0"}, "Every criterion has the weight 0"),
        ({"weight_0": "lots"}, "Enter a number"),
        ({"worst_0": ""}, "needs both a worst and a best"),
        ({"add": "on", "column": "Odds"}, "a criterion already"),
        ({"add": "on", "column": quote(KIND), "times": "Odds"}, "Only columns of numbers"),
        ({"add": "on", "column": "Nowhere"}, "Choose a column"),
    ],
)
def test_bad_criteria_are_refused(client, plan, typed, error):
    assert error in errors_of(Page(client, plan).add("Odds").post(save="on", **typed).response)
    assert plan.changes.count() == 1


def test_with_criteria_a_project_is_scored_through_its_cells(client, plan):
    Page(client, plan).add("Odds").post(save="on")
    url = reverse("project_edit", args=[plan.pk]) + "?number=1"
    assert "risk" not in fields_of(client.get(url))
    submit(client, url, extra_1="4")
    assert plan.changes.first().differences == [["1", "Priority", "20", "80"], ["1", "Odds", "1", "4"]]
