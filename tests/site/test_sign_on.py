"""Who gets which account and role. tests/browser has the round trip to a provider."""

import subprocess
import sys

import pytest
from django.contrib.auth.models import User
from django.test import Client

from portfolios.models import Identity
from portfolios.services import people, tokens
from portfolios.services.identities import admit
from portfolios.services.refusals import RefusalError
from portfolios.services.roles import Role, role_of
from pps_site.sign_on.config import from_environment
from pps_site.sign_on.provider import person_of
from tests.operations.processes import environment

ISSUER = "https://login.example.org"
VARIABLES = {
    "ISSUER": ISSUER,
    "CLIENT_ID": "pps",
    "CLIENT_SECRET": "secret",
    "ADMIN_GROUPS": "it",
    "ANALYST_GROUPS": "Capital planning, finance",
}
MAIL = {"email": "Planner@example.org", "email_verified": True}


@pytest.fixture
def configured(monkeypatch):
    def configure(**changes):
        for name, value in (VARIABLES | changes).items():
            monkeypatch.setenv(f"PPS_OIDC_{name}", value)
        return from_environment()

    return configure


@pytest.fixture
def arrive(db, configured):
    usual = {"iss": ISSUER, "sub": "1", "groups": ["finance"]}
    return lambda **claims: admit(person_of(configured(), usual | claims))


@pytest.fixture
def local(make_user):
    def make(role=Role.VIEWER, name="planner"):
        user = make_user(role, name)
        user.email = "planner@example.org"
        user.save()
        return user

    return make


@pytest.mark.parametrize(
    ("changes", "claims", "role"),
    [
        ({}, {"groups": ["finance", "it"]}, Role.ADMIN),
        ({}, {"groups": "Capital planning"}, Role.ANALYST),
        ({}, {"groups": "security"}, None),  # though it has “it” in it
        ({}, {"groups": ["*", {"it": 1}]}, None),
        ({}, {}, None),
        ({"VIEWER_GROUPS": "*"}, {}, Role.VIEWER),
        ({"GROUPS_CLAIM": "realm_access.roles"}, {"realm_access": {"roles": ["it"]}}, Role.ADMIN),
        ({"GROUPS_CLAIM": "https://example.org/roles"}, {"https://example.org/roles": ["it"]}, Role.ADMIN),
    ],
)
def test_groups_give_the_highest_role_or_none(configured, changes, claims, role):
    assert person_of(configured(**changes), {"iss": ISSUER, "sub": "1", **claims}).role == role


def test_a_verified_address_links_an_account_and_ends_its_password(arrive, local):
    link = people.issue_link(None, account := local())
    user = arrive(**MAIL)
    assert people.holder_of(link.secret) is None
    assert (user, role_of(user), user.has_usable_password()) == (account, Role.ANALYST, False)
    assert arrive(sub="2", **MAIL) != account
    assert arrive(iss="https://other.example.org") != account
    assert arrive(email="renamed@example.org") == account


@pytest.mark.parametrize(
    ("role", "claims"),
    [
        (Role.VIEWER, {"email": "planner@example.org"}),
        (Role.VIEWER, MAIL | {"email_verified": False}),
        (Role.VIEWER, MAIL | {"email_verified": "false"}),
        (Role.ADMIN, MAIL),
    ],
)
def test_nothing_else_takes_an_account_over(arrive, local, role, claims):
    account = local(role)
    assert arrive(preferred_username="Planner", **claims).username == "Planner-2"
    account = User.objects.get(pk=account.pk)
    assert (role_of(account), account.has_usable_password()) == (role, True)


def test_a_shared_address_links_neither_account(arrive, local):
    accounts = [local(name="one"), local(name="two")]
    assert arrive(**MAIL) not in accounts


def test_a_deactivated_account_stays_shut(arrive, local):
    account = local()
    account.is_active = False
    account.save()
    with pytest.raises(RefusalError, match="deactivated"):
        arrive(**MAIL)
    assert not Identity.objects.exists()


def test_losing_every_group_ends_sessions_and_tokens(arrive):
    user, elsewhere = arrive(groups=["it"]), Client()
    elsewhere.force_login(user)
    secret = tokens.issue(user, "Script", read_only=False)
    with pytest.raises(RefusalError, match="None of your groups"):
        arrive(groups=[])
    assert (tokens.redeem(secret), elsewhere.get("/").status_code) == (None, 302)


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"CLIENT_SECRET": ""}, "also needs PPS_OIDC_CLIENT_SECRET"),
        ({"ISSUER": "http://login.example.org"}, "PPS_OIDC_ISSUER must be"),
        ({"ISSUER": "login.example.org"}, "PPS_OIDC_ISSUER must be"),
        ({"ADMIN_GROUPS": "", "ANALYST_GROUPS": " , "}, "Nobody could sign on"),
        ({"ADMIN_GROUPS": "*"}, "everybody an admin"),
    ],
)
def test_a_bad_variable_ends_the_start(configured, capsys, changes, complaint):
    with pytest.raises(SystemExit):
        configured(**changes)
    assert complaint in capsys.readouterr().err


def test_unused_it_neither_shows_nor_loads(db, tmp_path):
    assert "/sso/" not in Client().get("/login/").text
    assert Client().get("/sso/login/").status_code == Client().get("/sso/callback/").status_code == 404
    command = [sys.executable, "-c", "import sys, pps_site.wsgi; print(*sys.modules)"]
    loaded = subprocess.check_output(command, env=environment(PPS_DATA_DIR=tmp_path), text=True).split()
    assert "portfolios.api.gateway" in loaded
    assert {"authlib", "ninja", "pydantic", "requests"}.isdisjoint(loaded)
