"""Comments, and where they follow their project."""

import uuid
from dataclasses import replace

from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from optimizer import Project, Settings
from portfolios.models import Comment
from portfolios.services import comments, editing, lifecycle, storage
from portfolios.services.optimizing import runs
from portfolios.services.restoring import states
from portfolios.services.roles import Role
from tests.browser.actions import HOSTILE


def shown(portfolio):
    return dict(portfolio.placements.values_list("comment__text", "number"))


def renumber(portfolio, old, new):
    problem = storage.load(portfolio)
    project = replace(problem.projects[problem.position[old]], number=new)
    editing.save_project(None, portfolio, portfolio.version, project, old)


def test_a_viewer_comments_on_an_approved_plan_and_resolves_only_their_own(client, analyst, make_user, portfolio):
    lifecycle.approve(analyst, portfolio, portfolio.version, "Agreed")
    (viewer := Client()).force_login(make_user(Role.VIEWER))
    url, version, sent = f"/portfolios/{portfolio.pk}/comments/", portfolio.version, {"token": uuid.uuid4()}
    for _twice in range(2):
        page = viewer.post(f"{url}?number=1", sent | {"text": HOSTILE}, follow=True).text
    assert (HOSTILE in page, page.count("&lt;img src=x")) == (False, 1)
    client.post(url, {"text": "Whole"})
    own, other = Comment.objects.order_by("pk")
    assert "2 open comments" in viewer.get("/").text
    assert [viewer.post(f"{url}{each.pk}/resolve/").status_code for each in (own, other)] == [302, 403]
    assert ("onerror" in viewer.get(url).text, "Resolved by viewer" in viewer.get(f"{url}?resolved").text) == (0, 1)
    client.post(f"{url}{own.pk}/reopen/")
    assert Comment.objects.filter(resolved_at=None).count() == 2
    portfolio.refresh_from_db()
    assert portfolio.version == version


def test_a_refused_comment_keeps_its_text(client, portfolio):
    url = f"/portfolios/{portfolio.pk}/comments/"
    assert "Write the comment first" in client.post(url, {"text": " "}).text
    page = client.post(f"{url}?number=gone", {"text": "Long thoughts"}).text
    assert ("has no project gone" in page, "Long thoughts" in page) == (True, True)
    lifecycle.move_to_bin(None, portfolio)
    assert "Restore it to comment" in client.post(url, {"text": "Late"}).text
    assert not Comment.objects.exists()


def test_comments_follow_their_project_through_derivations_and_new_numbers(analyst, portfolio, tiny, work):
    first = portfolio.changes.get()
    comments.add(analyst, portfolio, "Early", "1")
    comments.add(analyst, portfolio, "Whole")
    run = runs.submit_optimization(analyst, portfolio, tiny, Settings(method="kcrgh"), name="Result")
    copy = lifecycle.duplicate(analyst, portfolio, "Copy")
    renumber(copy, "1", "C")
    grandchild = lifecycle.duplicate(analyst, copy, "Copy of the copy")
    renumber(portfolio, "1", "P")
    work()
    run.refresh_from_db()
    newer = lifecycle.create(analyst, tiny, name="Newer", origin="reimported", source=portfolio)
    without = replace(tiny, projects=[Project(number="other")])
    shorter = lifecycle.create(analyst, without, name="Shorter", origin="reimported", source=portfolio)
    editing.save_project(None, portfolio, portfolio.version, Project(number="1"), None)
    comments.add(analyst, portfolio, "On the newcomer", "1")
    restored = states.restore_as_new(analyst, portfolio, first, "Restored", None)
    comments.add(analyst, portfolio, "Late", "P")
    comments.add(analyst, portfolio, "On the newcomer again", "1")

    for each, number in (copy, "C"), (grandchild, "C"), (run.result, "1"), (newer, "1"), (restored, "1"):
        assert shown(each) == {"Early": number, "Late": number}, each.name
    assert shown(shorter) == {}
    assert shown(portfolio)["Early"] == "P"
    lifecycle.move_to_bin(None, portfolio)
    lifecycle.purge(None, portfolio)
    assert set(Comment.objects.values_list("text", flat=True)) == {"Early", "Late"}


def test_queries_do_not_grow_with_comments_or_portfolios(client, analyst, portfolio):
    def counts():
        for number in ("", "1", "2"):
            comments.add(analyst, lifecycle.duplicate(analyst, portfolio, "Copy"), "Below", number)
            with CaptureQueriesContext(connection) as adding:
                comments.add(analyst, portfolio, "Text", number)
        yield len(adding)
        for page in ("/", *(f"/portfolios/{portfolio.pk}/{rest}" for rest in ("comments/", "project/?number=1"))):
            with CaptureQueriesContext(connection) as queries:
                assert client.get(page).status_code == 200
            yield len(queries)

    list(counts())  # fills the caches
    assert list(counts()) == list(counts())
