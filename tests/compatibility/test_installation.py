"""The second promise: the database of a release opens whole, and the work that waited in it gets done."""

import json

import pytest

from tests.compatibility.comparing import differences
from tests.compatibility.installation import exported, finish_upload, install, result_of, run_pps, text_of, variables
from tests.compatibility.releases import RELEASES
from tests.operations.processes import serving
from tests.operations.visitor import Visitor

pytestmark = pytest.mark.servers

# A real worker would prove nothing: it drops a message that it does not know, and housekeeping sends a new one.
DELIVER = """
from pps_site.celery import app
app.loader.import_default_modules()
assert app.conf.task_default_queue == {queue!r}
app.tasks[{name!r}].apply({args!r}, {kwargs!r}, throw=True)
"""


@pytest.fixture(scope="module", params=RELEASES, ids=lambda release: release.name)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def frozen(release):
    return json.loads((release / "site.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def folder(release, tmp_path_factory):
    install(release, folder := tmp_path_factory.mktemp("installation"))
    return folder


@pytest.fixture(scope="module")
def visitor(folder):
    """Logged in with the password of old, to a site that has migrated the database and has no worker."""
    with serving("--workers", 0, **variables(folder)) as server:
        visitor = Visitor(server.url)
        visitor.log_in("admin")
        yield visitor


def test_its_pages_open_and_show_the_text_that_was_stored(frozen, visitor):
    """A text may move to another of these pages."""
    shown = "\n".join(text_of(visitor.open(page)) for page in frozen["pages"])
    assert [text for text in frozen["texts"] if text not in shown] == []


def test_its_finished_runs_keep_their_values(frozen, visitor):
    for run, value in frozen["values"].items():
        assert value in visitor.status(run)["message"]


def test_its_portfolios_hold_what_they_held(frozen, visitor):
    today = {portfolio: exported(visitor, portfolio) for portfolio in frozen["exports"]}
    assert list(differences(frozen["exports"], today)) == []


def test_its_history_leads_back_to_the_imported_plan(visitor):
    page = visitor.open("/portfolios/1/history/1/restore/")
    assert "5 Controlled risk 7.5 5.68" in text_of(page)
    assert "leaves something open" not in text_of(page)


def test_an_upload_goes_on_from_where_it_stood(frozen, visitor):
    portfolio = finish_upload(visitor, frozen["upload"]["address"])
    assert list(differences(frozen["upload"]["export"], exported(visitor, portfolio))) == []


def test_the_tasks_that_it_queued_execute_the_runs_that_waited(frozen, folder, visitor):
    assert all(visitor.status(waiting["run"])["active"] for waiting in frozen["queued"])
    deliveries = [DELIVER.format(**task) for task in frozen["tasks"]] * len(frozen["queued"])
    run_pps(folder, "manage", "shell", "--command", "".join(deliveries))
    for waiting in frozen["queued"]:
        status = visitor.status(waiting["run"])
        assert not status["active"]
        assert waiting["value"] in status["message"]
        result = result_of(visitor, waiting["run"])
        assert visitor.open(result).status == 200
        if waiting["export"]:
            assert list(differences(waiting["export"], exported(visitor, result))) == []
