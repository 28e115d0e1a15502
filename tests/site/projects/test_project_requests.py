"""Editing a project loses neither its requested start nor its amounts by fund."""

from dataclasses import replace

import pytest
from django.urls import reverse

from optimizer import Problem, Project
from portfolios.models import StoredProject
from portfolios.services.roles import Role
from tests.site.asking.test_assumptions import stored
from tests.site.forms import fields_of, submit

FUNDED = Project(number="1", costs=(400,), fund_costs={"Grant": (100,), "Bond": (300,)}, start=3)
PLAN = Problem(projects=[FUNDED], first_year=2027)


def form_of(portfolio):
    return reverse("project_edit", args=[portfolio.pk]) + "?number=1"


def bulk(client, portfolio, action, value):
    client.post(
        reverse("projects_edit", args=[portfolio.pk]), {"version": 1, "project": "1", "action": action, "value": value}
    )


@pytest.mark.parametrize("max_delay", [None, 6])
def test_the_requested_start_shows_where_it_is_used_and_outlasts_a_move(client, store, max_delay):
    portfolio = store(replace(PLAN, max_delay=max_delay))
    assert fields_of(client.get(form_of(portfolio))).get("requested_start") == (max_delay and ["Mar 2027"])
    submit(client, form_of(portfolio), start="Jun 2027")
    assert [(project.start, project.requested) for project in stored(portfolio).projects] == [(6, 3)]


@pytest.mark.parametrize(("typed", "month"), [("May 2027", 5), ("", None)])
def test_the_requested_start_can_be_changed(client, store, typed, month):
    portfolio = store(replace(PLAN, max_delay=6))
    submit(client, form_of(portfolio), requested_start=typed)
    assert [(project.start, project.requested) for project in stored(portfolio).projects] == [(3, month)]


def test_a_move_in_bulk_keeps_it_too(client, store):
    bulk(client, portfolio := store(PLAN), "shift", "4")
    assert [(project.start, project.requested) for project in stored(portfolio).projects] == [(7, 3)]


def test_funds_share_new_costs_however_they_are_entered(client, make_user, store):
    typed, scaled, administered = store(PLAN), store(PLAN), store(PLAN)
    submit(client, form_of(typed), cost=["8"])
    bulk(client, scaled, "cost", "100")
    client.force_login(make_user(Role.ADMIN))
    row = StoredProject.objects.get(portfolio=administered)
    submit(client, reverse("admin:portfolios_storedproject_change", args=[row.pk]), costs="8")
    for portfolio in typed, scaled, administered:
        assert stored(portfolio).projects[0].fund_costs == {"Grant": (200,), "Bond": (600,)}
