from dataclasses import replace

import pytest
from django.urls import reverse

from optimizer import Problem, Project, evaluate
from optimizer.analysis import is_papers_model, practical
from portfolios.models import Portfolio
from portfolios.services import storage
from portfolios.services.roles import Role
from tests.site.forms import errors_of, fields_of


def stored(portfolio):
    storage._problems.clear()
    return storage.load(Portfolio.objects.get(pk=portfolio.pk))


def change(client, portfolio, **typed):
    fields = fields_of(client.get(reverse("assumptions", args=[portfolio.pk])))
    return client.post(reverse("assumptions_edit", args=[portfolio.pk]), fields | typed)


def switch(client, portfolio, **button):
    portfolio.refresh_from_db()
    return client.post(reverse("assumptions_switch", args=[portfolio.pk]), {"version": portfolio.version, **button})


@pytest.mark.parametrize("settings", [{}, {"score": "priority", "step": 3, "max_delay": 0, "units": 100}])
def test_saving_the_page_as_it_opens_changes_nothing(client, store, tiny, settings):
    portfolio = store(replace(tiny, **settings))
    assert change(client, portfolio).status_code == 302
    assert portfolio.changes.count() == 1


def test_each_setting_is_saved_and_its_history_reads_well(client, portfolio, tiny):
    settings = {"benefit_years": 4, "no_spill": True, "step": 3, "max_advance": 0, "max_active": 2, "carry_over": True}
    settings |= {"score": "priority", "currency": "€", "units": 1000}
    change(client, portfolio, **settings)
    assert stored(portfolio) == replace(tiny, **settings)
    rows = portfolio.changes.first().differences
    assert len(rows) == len(settings)
    assert ["", "Most months early", "no limit", "0"] in rows


def test_a_bad_setting_is_named_and_nothing_is_saved(client, portfolio, tiny):
    response = change(client, portfolio, max_delay=9999, step=12)
    assert "from 0 to 720 months" in response.context["form"].errors["max_delay"][0]
    assert (fields_of(response)["step"], stored(portfolio)) == (["12"], tiny)


def test_another_first_month_asks_what_moves(client, portfolio, tiny):
    assert "begin in Apr 2027 instead of Jan 2027" in errors_of(change(client, portfolio, year_starts=4))
    assert stored(portfolio) == tiny
    change(client, portfolio, year_starts=4, keep="years")
    assert stored(portfolio) == replace(tiny, year_starts=4)
    assert portfolio.changes.first().differences == [["", "Year starts in", "Jan", "Apr"]]


def test_dates_can_stay_while_the_budget_years_move(client, store):
    project = Project(number="1", costs=(100,) * 4, start=5, requested_start=3, lead_time=2, deadline=20)
    portfolio = store(Problem(projects=[project], first_year=2027, freeze_before=2))
    assert "before Apr 2027" in errors_of(change(client, portfolio, year_starts=4, keep="dates"))
    change(client, portfolio, year_starts=7, first_year=2026, keep="dates")
    plan = stored(portfolio)
    (moved,) = plan.projects
    months = (moved.start, moved.requested, moved.lead_time, moved.deadline, plan.freeze_before)
    assert list(map(plan.month_label, months)) == ["May 2027", "Mar 2027", "Feb 2027", "Aug 2028", "Feb 2027"]
    assert list(evaluate(plan).yearly_spend["CAPEX"][:2]) == [200, 200]
    assert [row[1] for row in portfolio.changes.first().differences] == [
        "First year",
        "Year starts in",
    ]


def test_the_papers_model_and_back_restores_every_setting(client, store, tiny):
    plan = replace(tiny, score="priority", step=3, max_delay=6, benefit_years=2)
    portfolio = store(plan)
    switch(client, portfolio, papers_model="on")
    assert is_papers_model(stored(portfolio))
    change(client, portfolio, currency="$")
    switch(client, portfolio)
    assert stored(portfolio) == replace(plan, currency="$")


def test_a_plan_that_never_had_other_settings_gets_the_practical_ones(client, portfolio, store, tiny):
    yearly = store(Problem(projects=[Project(number="1", costs=(1,) * 12, start=13)], first_year=2027))
    switch(client, portfolio)
    switch(client, yearly)
    assert (stored(portfolio), stored(yearly).step) == (practical(tiny), 12)


def test_an_empty_portfolio_starts_with_the_practical_settings(client):
    client.post(reverse("create"), {"name": "New", "first_year": 2030, "years": 3})
    assert stored(Portfolio.objects.get()) == practical(Problem(projects=[], first_year=2030, years=3))


@pytest.mark.parametrize("route", ["assumptions", "scoring"])
def test_a_viewer_reads_but_cannot_change(client, make_user, portfolio, route):
    client.force_login(make_user(Role.VIEWER))
    page = client.get(reverse(route, args=[portfolio.pk])).text
    assert "<fieldset disabled>" in page
    assert ">Save<" not in page


def test_the_demos(client):
    client.post(reverse("demo"))
    client.post(reverse("demo"), {"city": "on"})
    city, utility = map(stored, Portfolio.objects.all())
    assert is_papers_model(replace(utility, max_active=None))
    assert (utility.max_active, evaluate(utility).breaches) == (562, ())
    assert (city.score, city.step, city.currency, len(city.criteria)) == ("priority", 12, "$", 3)
    assert len({project.description for project in city.projects}) == len(city.projects) > 250
    assert {bool(breach.overspend) for breach in evaluate(city).breaches} == {True}
