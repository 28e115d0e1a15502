import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client

from portfolios.services import tokens
from tests.site.conftest import work  # noqa: F401


class Caller:
    """A program with a token. Each call checks the status, and gives the JSON."""

    def __init__(self, secret):
        self.client = Client(headers={"Authorization": f"Bearer {secret}"}, enforce_csrf_checks=True)

    def __call__(self, method, route, body=None, status=200, key=None):
        headers = {"Idempotency-Key": key} if key else {}
        url = route if route.startswith("http") else f"/api/v1/{route}"
        data = {} if body is None else {"data": body, "content_type": "application/json"}
        response = getattr(self.client, method.lower())(url, headers=headers, **data)
        assert response.status_code == status, response.text
        return response.json() if response.content else None

    def rows(self, route):
        return self("GET", route)["items"]

    def send(self, content, status=201, key=None, **fields):
        file = SimpleUploadedFile("plan.csv", content.encode() if isinstance(content, str) else content)
        headers = {"Idempotency-Key": key} if key else {}
        response = self.client.post("/api/v1/imports", {"file": file, **fields}, headers=headers)
        assert response.status_code == status, response.text
        return response.json()


@pytest.fixture
def caller_for(db):
    return lambda user, read_only=False: Caller(tokens.issue(user, "Test", read_only=read_only))


@pytest.fixture
def api(caller_for, analyst):
    return caller_for(analyst)


@pytest.fixture
def at(portfolio):
    return f"portfolios/{portfolio.pk}"
