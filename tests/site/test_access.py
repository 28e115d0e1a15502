"""Every route in the URL table, for a stranger and for each role. A new route is tested as soon as it is added."""

import copy
import re
import uuid

import pytest
from django.db import transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, path, resolve

from optimizer import Settings
from portfolios.models import StoredProject
from portfolios.services.optimizing import runs
from portfolios.services.roles import Role

API = "api/v1/(?P<route>.*)"  # asks for a token and not a login; tests/api walks its routes
PUBLIC = {"healthz", "setup/<token>/", "welcome/<token>/", "login/", "logout/", "language/", "admin/login/"}
PUBLIC |= {"sso/login/", "sso/callback/", "api/v1/docs", "api/v1/openapi.json", API}
METHODS = ("GET", "POST", "DELETE")
PARAMETER = re.compile(r"\(\?P<(\w+)>([^)]*)\)|<(?:(\w+):)?(\w+)>")


def routes_in(patterns, prefix=""):
    for pattern in patterns:
        route = prefix + str(pattern.pattern).strip("^$")
        if isinstance(pattern, URLResolver):
            yield from routes_in(pattern.url_patterns, route)
        else:
            yield route, pattern.callback


def needed_role(route, view):
    """Views say it with @allow."""
    role = Role.ADMIN if route.startswith("admin/") else getattr(view, "role", None)
    assert role, f"{route} does not say who may open it"
    return role


ROUTES = dict(routes_in(get_resolver().url_patterns))
PRIVATE = sorted(set(ROUTES) - PUBLIC)


@pytest.fixture
def address_of(analyst, portfolio, tiny):
    """Of a real object where the route is about one that this file knows. Any other gives a 404 after the check."""
    run = runs.submit_optimization(analyst, portfolio, tiny, Settings(), name="Result")
    ids = {"runs/": run.pk, "/run/": run.pk, "/user/": analyst.pk, "/storedproject/": StoredProject.objects.first().pk}

    def address(route):
        def example(match):
            if match[1]:
                return match[2].split("|")[0].replace(".*", "x")
            if match[3] == "uuid":
                return str(uuid.uuid4())
            return str(next((pk for part, pk in ids.items() if part in route), portfolio.pk))

        url = "/" + PARAMETER.sub(example, route)
        assert resolve(url).func is ROUTES[route], f"{url} is no example of {route}"
        return url

    return address


def logged_in(user, **options):
    (client := Client(**options)).force_login(user)
    return client


def ask(client, method, url):
    """And undo whatever that did, a logout included."""
    cookies = copy.deepcopy(client.cookies)
    with transaction.atomic():
        response = client.generic(method, url)
        transaction.set_rollback(True)
    client.cookies = cookies
    return response


def is_sent_to_login(response):
    return response.status_code == 302 and re.match(r"(/admin)?/login/\?next=", response.url)


@pytest.mark.parametrize("route", PRIVATE)
def test_a_route_is_open_to_its_role_and_methods_and_to_nothing_else(route, address_of, make_user, analyst):
    view, url = ROUTES[route], address_of(route)
    needed, methods = needed_role(route, view), getattr(view, "methods", None)
    users = {Role.VIEWER: make_user(Role.VIEWER), Role.ANALYST: analyst, Role.ADMIN: make_user(Role.ADMIN)}
    clients = {role: logged_in(user) for role, user in users.items()}
    for method in METHODS:
        assert is_sent_to_login(ask(Client(), method, url)), method
        for role, client in clients.items():
            response = ask(client, method, url)
            is_refused = response.status_code == 403 and "needs the role" in response.text
            assert is_refused == (role < needed), (role, method)
            if methods and not is_refused:
                assert (response.status_code == 405) == (method not in methods), (role, method)
                assert not is_sent_to_login(response)


def test_only_the_public_routes_are_open_to_a_stranger(db):
    assert {route for route, view in ROUTES.items() if not getattr(view, "login_required", True)} == PUBLIC
    answers = [ask(Client(), "GET", url).status_code for url in ("/healthz", "/login/", "/setup/guess/", "/logout/")]
    assert answers == [200, 200, 404, 405]
    assert ask(Client(), "GET", "/admin/login/").url == "/login/?next=/admin/"


def test_a_route_that_declares_no_role_fails_the_walk():
    [(route, view)] = routes_in([path("forgotten/", lambda request: None)])
    with pytest.raises(AssertionError, match="forgotten/ does not say"):
        needed_role(route, view)


def test_viewers_can_post_only_what_changes_no_portfolio():
    posts = {route for route, view in ROUTES.items() if "POST" in getattr(view, "methods", ())}
    harmless = {"password/", "portfolios/<int:pk>/schedule/check/"}
    harmless |= {"account/tokens/", "account/tokens/<int:pk>/revoke/"}
    comments = ("", "<int:comment_pk>/resolve/", "<int:comment_pk>/reopen/")
    harmless |= {f"portfolios/<int:pk>/comments/{rest}" for rest in comments}
    assert {route for route in posts if ROUTES[route].role == Role.VIEWER} == harmless


def test_every_route_refuses_a_post_without_the_csrf_token(address_of, make_user):
    admin = logged_in(make_user(Role.ADMIN), enforce_csrf_checks=True)
    answers = {route: ask(admin, "POST", address_of(route)) for route in ROUTES if route != API}
    assert [route for route, response in answers.items() if "The form has expired" not in response.text] == []
    assert {response.status_code for response in answers.values()} == {403}


def test_every_page_forbids_inline_script_and_has_none(address_of, make_user):
    admin, pages = logged_in(make_user(Role.ADMIN)), 0
    for route in ROUTES:
        response = ask(admin, "GET", address_of(route))
        assert "script-src 'self'" in response["Content-Security-Policy"].split("; "), route
        if response["Content-Type"].startswith("text/html"):
            pages += response.status_code == 200
            inline = re.findall(r'<script(?![^>]*(?: src=|"application/json"))[^>]*>|<[^<>]* on[a-z]+=', response.text)
            assert inline == [], route
    assert pages > 30
