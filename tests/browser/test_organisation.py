"""Sign-on against a provider in a process of its own, and from there to a token and the API's page."""

import socket
import sys
from urllib.parse import parse_qs, urlsplit

import pytest
import requests
from django.contrib.auth.models import User
from playwright.sync_api import expect

from portfolios.services.roles import Role, role_of
from pps_site.environment import LOOPBACK
from pps_site.sign_on.config import from_environment
from tests.conftest import PASSWORD
from tests.operations.processes import free_port, running, wait_until


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture
def provider(settings, monkeypatch):
    port = free_port()
    with running(sys.executable, "-m", "oidc_provider_mock", "--port", port, "--require-nonce", "true") as process:
        process.url = f"http://127.0.0.1:{port}"
        variables = {"ISSUER": process.url, "CLIENT_ID": "pps", "CLIENT_SECRET": "secret", "NAME": "City <ID>"}
        for name, value in (variables | {"ANALYST_GROUPS": "planning", "VIEWER_GROUPS": "council"}).items():
            monkeypatch.setenv(f"PPS_OIDC_{name}", value)
        settings.SIGN_ON = from_environment()
        wait_until(lambda: is_listening(port))
        yield process


def test_from_sign_on_to_the_api(provider, open_page, make_user, portfolio, console_errors, assert_accessible):
    page, admin, visited = open_page(None), make_user(Role.ADMIN), []
    # The provider's page names a style sheet elsewhere, which is not to be fetched.
    page.route(lambda url: urlsplit(url).hostname not in LOOPBACK, lambda route: route.fulfill(body=""))
    page.on("request", lambda request: visited.append(request.url))

    def sign_on(start="/", other_nonce=False, **claims):
        requests.put(f"{provider.url}/users/17", json=claims, timeout=10).raise_for_status()
        page.context.clear_cookies()
        page.goto(start)
        page.get_by_role("link", name="Log in with City <ID>").click()
        if other_nonce:
            page.wait_for_url(lambda url: "nonce=" in url)
            page.goto(page.url.replace("nonce=", "nonce=0"))
        page.get_by_placeholder("sub").fill("17")
        page.get_by_role("button", name="Authorize").click()

    sign_on(email="stranger@example.org")  # without groups, so the user info is asked too
    expect(page.get_by_text("None of your groups has access")).to_be_visible()
    sign_on(other_nonce=True, groups=["planning"])
    expect(page.get_by_text("declined or has expired")).to_be_visible()
    assert not User.objects.filter(identity__isnull=False).exists()

    sign_on("/login/?next=//elsewhere.invalid/", groups=["planning"], preferred_username="admin")
    expect(page).to_have_url("/")
    assert role_of(User.objects.get(username="admin-2")) == Role.ANALYST
    asked = parse_qs(urlsplit(next(url for url in visited if "/authorize" in url)).query)
    assert asked["code_challenge_method"] == ["S256"]
    used = [url for url in visited if "/sso/callback/" in url][-1]
    assert open_page(None).goto(used).status == page.goto(used).status == 400

    sign_on("/runs/", groups=["council"])
    expect(page).to_have_url("/runs/")
    assert role_of(User.objects.get(username="admin-2")) == Role.VIEWER
    assert [error for error in console_errors if "status of 40" not in error] == []  # the refusals, and no icon there
    console_errors.clear()

    page.get_by_text("admin-2").click()
    expect(page.get_by_role("link", name="Change password")).to_have_count(0)
    page.get_by_role("link", name="API tokens").click()
    page.get_by_label("What it is for").fill("Power BI")
    page.get_by_role("button", name="Make the token").click()
    secret = page.get_by_label("Your new token").input_value()
    assert_accessible(page)
    visited.clear()
    page.get_by_role("link", name="See what the API offers").click()
    page.get_by_role("button", name="Authorize").first.click()
    page.locator(".modal-ux input").fill(secret)
    page.locator(".modal-ux button.authorize").click()
    page.locator(".modal-ux .close-modal").click()
    page.get_by_text("List Portfolios").click()
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"project_count": 6')
    assert {urlsplit(url).hostname for url in visited} == {"localhost"}
    assert console_errors == []

    provider.kill()
    provider.wait()
    page.context.clear_cookies()
    page.goto("/login/")
    assert_accessible(page)
    page.get_by_role("link", name="Log in with").click()
    expect(page.get_by_text("does not answer")).to_be_visible()
    assert ["503" in error for error in console_errors] == [True]
    console_errors.clear()
    page.get_by_role("link", name="Back to the login").click()
    page.get_by_label("Username").fill(admin.username)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Log in").click()
    expect(page.get_by_role("link", name="Admin", exact=True)).to_be_visible()
