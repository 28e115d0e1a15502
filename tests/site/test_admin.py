"""The Django admin keeps the history, respects approval, and costs the same however much there is."""

import pytest
from django.contrib.auth.models import User
from django.db import connection
from django.test.utils import CaptureQueriesContext

from optimizer import Dependency, Problem, Project, Settings
from portfolios.models import Portfolio, Run, StoredProject, Submission
from portfolios.services import editing, lifecycle, storage
from portfolios.services.optimizing import runs
from portfolios.services.roles import Role, role_of
from tests.conftest import PASSWORD
from tests.site.forms import fields_of, submit

PROJECTS, PORTFOLIOS, RUNS = (f"/admin/portfolios/{name}/" for name in ("storedproject", "portfolio", "run"))
USERS = "/admin/auth/user/"


@pytest.fixture
def admin(make_user):
    return make_user(Role.ADMIN)


@pytest.fixture
def client(client, admin):
    client.force_login(admin)
    return client


@pytest.fixture
def pair(store):
    first = Project(number="1", description="Two\nlines", risk=0.1, costs=(123456, 0, -5), start=1)
    second = Project(number="2", risk=3, costs=(100,), start=4, depends_on=(Dependency("1", 0),))
    return store(Problem(projects=[first, second], first_year=2027))


def change_page(portfolio):
    return f"{PROJECTS}{portfolio.projects.earliest('pk').pk}/change/"


def act(client, url, action, rows, across=0):
    """Choose an action in a list, and confirm it if asked."""
    chosen = {"action": action, "index": 0, "select_across": across, "_selected_action": [row.pk for row in rows]}
    response = client.post(url, chosen, follow=True)
    return response if response.redirect_chain else client.post(url, fields_of(response), follow=True)


def test_a_project_edit_reaches_the_history_the_figures_and_the_dependents(client, pair):
    assert submit(client, change_page(pair), number="A", risk="7", costs="1,000.00; 2.50").status_code == 302
    pair.refresh_from_db()
    first, second = storage.load(pair).projects
    assert (first.costs, first.description, second.depends_on[0].number) == ((100000, 250), "Two\nlines", "A")
    assert (pair.spend, pair.changes.first().author) == (100350, "admin")
    assert ["A", "Controlled risk", "0.1", "7"] in pair.changes.first().differences


def test_saving_a_project_untouched_changes_nothing(client, pair):
    assert submit(client, change_page(pair), description="Twolines").status_code == 302
    assert Portfolio.objects.get().version == pair.version


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"number": "2"}, "2"),
        ({"risk": "-1"}, "risk must be"),
        ({"costs": "1; much"}, "Month 2"),
        ({"costs": "0; 1"}, "begin and end"),
        ({"start": "0"}, "would start before"),
        ({"classification": ""}, "required"),
    ],
)
def test_a_project_that_would_be_invalid_is_refused(client, pair, typed, message):
    response = submit(client, change_page(pair), **typed)
    assert message in str(response.context["errors"])
    assert Portfolio.objects.get().version == pair.version


def test_an_edit_made_meanwhile_is_not_overwritten(client, pair, analyst):
    opened = fields_of(client.get(change_page(pair)))
    editing.edit_projects(analyst, pair, pair.version, ["1"], lambda project: project.moved_to(2))
    assert "analyst changed this portfolio" in client.post(change_page(pair), opened | {"risk": 5}).text
    assert storage.load(Portfolio.objects.get()).projects[0].start == 2


def test_renaming_reaches_the_history(client, portfolio):
    submit(client, f"{PORTFOLIOS}{portfolio.pk}/change/", name="Board plan")
    assert portfolio.changes.first().differences == [["", "Name", "Plan", "Board plan"]]


def test_an_approved_portfolio_is_frozen_until_it_is_reopened(client, pair, store, tiny, analyst):
    page, other = change_page(pair), store(tiny)
    opened = fields_of(client.get(page))
    lifecycle.approve(analyst, pair, pair.version, "Agreed")
    for url in (page, f"{PORTFOLIOS}{pair.pk}/change/"):
        assert 'name="_save"' not in client.get(url).text
        assert client.post(url, opened | {"name": "New", "risk": 9}).status_code == 403
        assert client.post(url.replace("change", "delete"), {"post": "yes"}).status_code == 403
    for url, action, row in [
        (PROJECTS, "delete_selected", other.projects.first()),
        (PORTFOLIOS, "delete_selected", other),
        (PORTFOLIOS, "move_to_bin", other),
    ]:
        assert "Nothing was changed" in act(client, url, action, [row], across=1).text
    assert (StoredProject.objects.count(), Portfolio.objects.filter(deleted_at=None).count()) == (8, 2)

    act(client, PORTFOLIOS, "reopen", [pair])
    assert submit(client, page, risk=9).status_code == 302
    assert [change.summary for change in pair.changes.all()[:2]] == ["Edited project 1", "Reopened"]


def test_deleting_a_project_releases_its_dependents_and_is_recorded(client, pair):
    assert submit(client, change_page(pair).replace("change", "delete")).url == PROJECTS
    pair.refresh_from_db()
    assert ([project.depends_on for project in storage.load(pair).projects], pair.project_count) == ([()], 1)
    assert ["1", "Removed"] in [row[:2] for row in pair.changes.first().differences]


def test_bulk_deletion_takes_all_that_the_filter_finds_and_posts_no_field_for_each(client, store, portfolio):
    large = store(Problem(projects=[Project(number=str(n)) for n in range(2500)], first_year=2027))
    response = act(client, f"{PROJECTS}?portfolio={large.pk}", "delete_selected", large.projects.all()[:1], across=1)
    assert "Deleted 2,500 projects." in response.text
    assert list(Portfolio.objects.values_list("project_count", flat=True)) == [0, 6]
    assert StoredProject.objects.count() == 6


def test_the_bin_is_filled_restored_from_and_emptied(client, portfolio, pair):
    act(client, PORTFOLIOS, "move_to_bin", [portfolio, pair])
    act(client, PORTFOLIOS, "restore", [pair])
    act(client, f"{PORTFOLIOS}?state=bin", "delete_selected", [portfolio], across=1)
    assert (Portfolio.objects.get(), StoredProject.objects.count()) == (pair, 2)


def test_a_run_can_be_deleted_once_it_is_over_unless_its_result_is_approved(client, analyst, portfolio, tiny, work):
    kept = runs.submit_optimization(analyst, portfolio, tiny, Settings(method="kcrgh"), name="Kept")
    work()
    result = Run.objects.get().result
    lifecycle.approve(analyst, result, result.version, "Agreed")
    assert "part of its record" in act(client, RUNS, "delete_selected", [kept]).text
    point = runs.submit_frontier(analyst, portfolio, tiny, [90, 100]).runs.first()
    assert "Cancel it first" in act(client, RUNS, "delete_selected", [point]).text
    act(client, RUNS, "cancel", [point])
    act(client, RUNS, "delete_selected", [point])
    assert (Run.objects.get(), Submission.objects.count()) == (kept, 1)


def test_a_user_is_given_one_role_and_never_a_password(client, analyst):
    user, chosen = (
        analyst,
        {"username": "new", "role": 1, "password1": "an admin's pick", "password2": "an admin's pick"},
    )
    assert [client.post(f"{USERS}{page}/", chosen).url for page in ("add", f"{user.pk}/password")] == ["/people/"] * 2
    assert User.objects.get(pk=user.pk).check_password(PASSWORD)
    assert not User.objects.filter(username="new").exists()
    assert "id_password" not in client.get(f"{USERS}{user.pk}/change/").text
    for role in (Role.ADMIN, Role.VIEWER):
        submit(client, f"{USERS}{user.pk}/change/", role=role.value)
        user = User.objects.get(pk=user.pk)
        assert (role_of(user), user.is_staff) == (role, role == Role.ADMIN)


def test_admins_cannot_shut_themselves_out(client, admin, analyst, portfolio):
    assert submit(client, f"{USERS}{admin.pk}/change/", role=Role.VIEWER.value, is_active=None).status_code == 302
    assert client.post(f"{USERS}{admin.pk}/delete/", {"post": "yes"}).status_code == 403
    submit(client, f"{USERS}{analyst.pk}/delete/")
    assert User.objects.get(is_active=True, is_superuser=True) == User.objects.get() == admin
    assert portfolio.changes.get().author == "analyst"


@pytest.mark.parametrize("url", [PROJECTS, f"{PROJECTS}?q=1", PORTFOLIOS, RUNS, USERS])
def test_a_list_takes_as_many_queries_for_many_rows_as_for_few(client, store, tiny, make_user, url):
    counts = []
    for batch in range(2):
        for number in range(1 + 3 * batch):
            user = make_user(Role.ANALYST, f"user {batch} {number}")
            runs.submit_optimization(user, store(tiny), tiny, Settings(), name="Result")
        with CaptureQueriesContext(connection) as queries:
            assert client.get(url).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1] <= 5
