"""A real Chromium on the real site, with a real worker. Any console error fails the test."""

import os
import shutil
from dataclasses import replace

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.conf import settings
from django.test import Client
from playwright.sync_api import expect, sync_playwright

from tests.browser.actions import HOSTILE
from tests.operations.processes import PPS, on_test_database, running

BROWSERS = ("chromium", "chromium-browser", "google-chrome")
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]

# Playwright keeps an event loop running, which Django takes for asynchronous code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "true"
expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser(unavailable):
    path = os.environ.get("PPS_TEST_BROWSER") or next(filter(None, map(shutil.which, BROWSERS)), None)
    if not path:
        unavailable("needs Chromium on the PATH, or named in PPS_TEST_BROWSER")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def console_errors():
    """A test that provokes an error on purpose checks this list, and clears it."""
    errors = []
    yield errors
    assert errors == []


@pytest.fixture
def open_page(browser, live_server, transactional_db, console_errors):
    """Call with a user, or with None for a stranger, to get a page in a browser of their own."""
    contexts = []

    def open_for(user):
        context = browser.new_context(base_url=live_server.url, viewport={"width": 1280, "height": 800})
        contexts.append(context)
        if user:
            client = Client()
            client.force_login(user)
            name = settings.SESSION_COOKIE_NAME
            context.add_cookies([{"name": name, "value": client.cookies[name].value, "url": live_server.url}])
        context.on("console", lambda message: message.type == "error" and console_errors.append(message.text))
        context.on("weberror", lambda error: console_errors.append(str(error.error)))
        return context.new_page()

    yield open_for
    for context in contexts:
        context.close()


@pytest.fixture
def page(open_page, analyst):
    return open_page(analyst)


@pytest.fixture
def worker(transactional_db):
    """A worker on the test database: Celery's when REDIS_URL is set, else the embedded one."""
    with running(*PPS, "manage", "work", "--supervised", **on_test_database()) as process:
        yield process


@pytest.fixture(scope="session")
def assert_accessible():
    axe = Axe()

    def check(page):
        violations = axe.run(page).response["violations"]
        serious = [one for one in violations if one["impact"] in ("serious", "critical")]
        assert [(one["id"], [node["html"][:160] for node in one["nodes"][:3]]) for one in serious] == [], page.url

    return check


@pytest.fixture(params=["echarts", "Highcharts"])
def library(request, settings, unavailable):
    if request.param == "Highcharts":
        folder = os.environ.get("PPS_TEST_HIGHCHARTS") or unavailable(
            "needs a copy of Highcharts in PPS_TEST_HIGHCHARTS"
        )
        settings.HIGHCHARTS = folder
        settings.STATICFILES_DIRS = [*settings.STATICFILES_DIRS, ("highcharts", folder)]
    return request.param


@pytest.fixture
def hostile(store, tiny):
    texts = dict.fromkeys(["number", "classification", "area", "description"], HOSTILE)
    projects = [replace(tiny.projects[0], extra={HOSTILE: HOSTILE}, **texts), *tiny.projects[1:]]
    return store(replace(tiny, projects=projects, budgets={**tiny.budgets, HOSTILE: [1, 1]}), HOSTILE)
