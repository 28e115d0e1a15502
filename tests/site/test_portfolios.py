from dataclasses import replace

import pytest
from django.urls import reverse
from hypothesis import given, settings

from optimizer import Problem, Project
from optimizer.model.json_data import PROJECT_FIELDS, SETTING_FIELDS
from portfolios.models import Portfolio, StoredProject
from portfolios.services import editing, lifecycle, storage
from portfolios.services.refusals import ConflictError, FrozenError
from portfolios.services.roles import Role
from tests.optimizer.plans import random_plan, seeds
from tests.site.forms import errors_of, fields_of, submit


def from_database(portfolio):
    storage._problems.clear()
    return storage.load(Portfolio.objects.get(pk=portfolio.pk))


def test_every_field_of_the_model_is_stored():
    assert {field.name for field in StoredProject._meta.fields} == {"id", "portfolio", *PROJECT_FIELDS}
    assert {field.name for field in Portfolio._meta.fields} >= set(SETTING_FIELDS)


@settings(max_examples=25)
@given(seed=seeds)
def test_what_is_stored_or_edited_comes_back_whole(store, seed):
    first, second = (random_plan(seed + step, projects=4 + step * (seed % 3 - 1), further=True) for step in range(2))
    portfolio = store(first)
    assert from_database(portfolio) == first
    editing.edit(None, portfolio, 1, lambda _: second, "All of it")
    assert from_database(portfolio) == second


def test_awkward_text_and_the_order_of_columns_are_kept(store):
    project = Project(number="a\x00", description="🙂'\"\\", extra={"zz": "\x00", "a": "1"})
    (stored,) = from_database(store(Problem(projects=[project], first_year=2027))).projects
    assert (stored.number, stored.description, list(stored.extra.items())) == (
        "a\ufffd",
        "🙂'\"\\",
        [("zz", "\x00"), ("a", "1")],
    )


def test_a_stale_portfolio_is_refreshed_and_not_mixed_with_newer_projects(portfolio, tiny):
    stale = Portfolio.objects.get()
    editing.edit(None, portfolio, 1, lambda old: replace(old, projects=old.projects[:1], carry_over=True), "Fewer")
    storage._problems.clear()
    assert (storage.load(stale).carry_over, stale.version) == (True, 2)


def test_the_second_of_two_saves_is_refused(analyst, portfolio):
    other = Portfolio.objects.get()
    editing.edit(analyst, portfolio, 1, lambda old: replace(old, benefit_years=1), "First")
    with pytest.raises(ConflictError, match=r"analyst changed .*First"):
        editing.edit(analyst, other, 1, lambda old: replace(old, benefit_years=2), "Second")
    assert from_database(portfolio).benefit_years == 1


def test_search_ignores_case_and_accents(client, store, tiny):
    wanted = store(tiny, "Plano São Bento")
    store(tiny, "Other")
    assert list(client.get("/", {"q": "SAO plano"}).context["page"]) == [wanted]


def test_a_duplicate_is_made_once_and_stands_alone(client, portfolio, tiny):
    url = reverse("duplicate", args=[portfolio.pk])
    fields = fields_of(client.get(url))
    assert client.post(url, fields).url == client.post(url, fields).url
    copy = portfolio.derived.get()
    editing.delete_projects(None, copy, 1, ["1"])
    assert (from_database(portfolio), copy.project_count) == (tiny, 5)


def test_renaming_and_budgets_are_recorded_before_and_after(client, portfolio):
    submit(client, reverse("rename", args=[portfolio.pk]), name="New")
    submit(client, reverse("budgets", args=[portfolio.pk]), budget_0=["1", ""])
    budgets, name, _created = portfolio.changes.all()
    assert (name.author, name.differences) == ("analyst", [["", "Name", "Plan", "New"]])
    assert budgets.differences == [
        ["", "CAPEX budget 2027", "125,000", "1"],
        ["", "CAPEX budget 2028", "95,000", "no limit"],
    ]
    assert "CAPEX budget 2028" in client.get(reverse("history", args=[portfolio.pk])).text
    assert '"125,000",1' in client.get(reverse("change", args=[portfolio.pk, budgets.pk]), {"csv": ""}).text


def test_after_a_conflict_the_form_keeps_its_text_and_can_be_saved(client, portfolio):
    url = reverse("rename", args=[portfolio.pk])
    mine = fields_of(client.get(url)) | {"name": "Mine"}
    submit(client, url, name="Theirs")
    told = client.post(url, mine)
    assert "analyst changed this portfolio" in errors_of(told)
    client.post(url, fields_of(told))
    assert Portfolio.objects.get().name == "Mine"


def test_the_bin_gives_back_everything(client, portfolio, tiny):
    client.post(reverse("delete", args=[portfolio.pk]))
    assert (list(client.get("/").context["page"]), list(client.get("/bin/").context["page"])) == ([], [portfolio])
    assert "in the bin" in errors_of(submit(client, reverse("rename", args=[portfolio.pk]), name="New"))
    client.post(reverse("restore", args=[portfolio.pk]))
    assert (list(client.get("/").context["page"]), from_database(portfolio)) == ([portfolio], tiny)


def test_an_approved_portfolio_is_frozen_until_an_admin_reopens_it(client, make_user, portfolio, tiny):
    pk = portfolio.pk
    submit(client, reverse("approve", args=[pk]), comment="Board, 3 May")
    for url, change in [
        (reverse("rename", args=[pk]), {"name": "New"}),
        (reverse("budgets", args=[pk]), {"budget_0": ["1", "1"]}),
        (reverse("project_add", args=[pk]), {}),
        (reverse("project_edit", args=[pk]) + "?number=1", {"risk": 2}),
        (reverse("project_delete", args=[pk]) + "?number=1", {}),
    ]:
        assert "is approved" in errors_of(submit(client, url, **change))
    assert client.post(reverse("delete", args=[pk])).status_code == 409
    assert client.post(reverse("reopen", args=[pk])).status_code == 403
    assert from_database(portfolio) == tiny
    portfolio.refresh_from_db()
    with pytest.raises(FrozenError):
        lifecycle.move_to_bin(None, portfolio)
    assert not lifecycle.duplicate(None, portfolio, "Copy").is_frozen

    client.force_login(make_user(Role.ADMIN))
    client.post(reverse("reopen", args=[pk]))
    assert submit(client, reverse("rename", args=[pk]), name="New").status_code == 302
    assert [change.summary for change in portfolio.changes.all()][1:3] == ["Reopened", "Approved: Board, 3 May"]
