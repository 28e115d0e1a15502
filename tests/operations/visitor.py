"""A user of a running site, over plain HTTP: opens pages, and sends their forms as a browser would."""

import json
from dataclasses import dataclass
from urllib.error import HTTPError
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

from tests.site.forms import fields_of

PASSWORD = "only for a test 7"


@dataclass
class Page:
    url: str
    status: int
    text: str

    def json(self):
        return json.loads(self.text)


class Visitor:
    def __init__(self, url):
        self.url, self._opener = url, build_opener(ProxyHandler({}), HTTPCookieProcessor())

    def open(self, address, fields=None, headers=None):
        body = None if fields is None else urlencode(fields, doseq=True).encode()
        try:
            response = self._opener.open(Request(urljoin(self.url, address), body, headers or {}), timeout=60)
        except HTTPError as error:
            response = error
        with response:
            return Page(response.url, response.status, response.read().decode(errors="replace"))

    def send(self, page, action="", **typed):
        return self.open(urljoin(page.url, action), fields_of(page) | typed)

    def create_admin(self, link, name="admin"):
        return self.send(self.open(link), username=name, password1=PASSWORD, password2=PASSWORD)

    def log_in(self, name):
        return self.send(self.open("/login/"), username=name, password=PASSWORD)

    def load_demo(self):
        """The new portfolio's address."""
        return self.send(self.open("/"), "/demo/").url

    def optimize(self, portfolio_url, **typed):
        """The new run's address."""
        page = self.send(self.open(f"{portfolio_url}optimize/"), **typed)
        assert "/runs/" in page.url, page.text
        return page.url

    def status(self, run_url):
        return self.open(f"{run_url}status/").json()
