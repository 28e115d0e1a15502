"""A temporary site, served as `pps serve` does it, for the benchmarks and the screenshots."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from playwright.sync_api import Page, sync_playwright

from optimizer import Problem
from pps_site import bootstrap


@dataclass(frozen=True)
class Site:
    url: str
    user: Any
    cookies: dict[str, str]
    """Those of a logged-in admin."""

    def store(self, problem: Problem, name: str = "Plan") -> int:
        """The new portfolio's id. It is stored from this process, so the server's cache is cold for it."""
        from portfolios.services import lifecycle

        return lifecycle.create(self.user, problem, name=name, origin="demo").pk

    @contextmanager
    def page(self, **options: Any) -> Iterator[Page]:
        """A logged-in page in the system's Chromium."""
        path = os.environ.get("PPS_TEST_BROWSER") or shutil.which("chromium")
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])
            context = browser.new_context(
                **{"base_url": self.url, "viewport": {"width": 1280, "height": 800}} | options
            )
            context.add_cookies([{"name": name, "value": text, "url": self.url} for name, text in self.cookies.items()])
            yield context.new_page()


@contextmanager
def temporary_site() -> Iterator[Site]:
    """On SQLite with the embedded worker. Once per process, since Django is set up only once."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(PPS_DATA_DIR=folder, DATABASE_URL="", REDIS_URL="", DJANGO_ALLOW_ASYNC_UNSAFE="true")
        bootstrap.setup()
        from django.contrib.auth.models import User
        from django.test import Client

        client, user = Client(), User.objects.create_superuser("analyst")
        client.force_login(user)
        command = [sys.executable, "-m", "pps_site", "serve", "--port", "0"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
            try:
                url = next(word for line in server.stdout for word in line.split() if word.startswith("http://"))
                yield Site(url.rstrip("/"), user, {name: cookie.value for name, cookie in client.cookies.items()})
            finally:
                server.terminate()
