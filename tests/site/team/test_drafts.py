"""Optimizing from the panel's unsaved changes."""

import json
from dataclasses import replace

from portfolios.models import Run
from portfolios.services import editing, storage
from tests.site.forms import submit


def form_of_a_draft(client, portfolio, *edits):
    sent = {"revision": portfolio.revision, "edits": json.dumps(edits)}
    key = client.post(f"/portfolios/{portfolio.pk}/schedule/draft/", sent).json()["draft"]
    return f"/portfolios/{portfolio.pk}/optimize/?draft={key}"


def test_the_run_keeps_its_draft_and_is_compared_with_the_untouched_plan(client, portfolio, tiny, work):
    url = form_of_a_draft(client, portfolio, ["1", 14, "pinned"], ["6", 0, "out"])
    form_of_a_draft(client, portfolio, ["1", 16, "pinned"])
    assert submit(client, url).status_code == 302
    work()
    result = Run.objects.get(kind=Run.Kind.PLAN).result
    assert storage.load(result).schedule[::5] == (14, None)
    assert client.get(result.get_absolute_url()).context["proof"].source.projects == tiny.projects
    portfolio.refresh_from_db()
    assert (portfolio.version, storage.load(portfolio), result.source) == (1, tiny, portfolio)


def test_a_draft_of_an_earlier_version_is_refused(client, portfolio, tiny):
    url = form_of_a_draft(client, portfolio, ["1", 14, "pinned"])
    editing.save_project(None, portfolio, portfolio.version, replace(tiny.projects[0], area="New"), "1")
    answer = client.get(url)
    assert (answer.status_code, "draft is out of date" in answer.text) == (409, True)
