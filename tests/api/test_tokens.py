import re
import uuid
from datetime import timedelta

from django.test import Client
from django.utils import timezone

from portfolios.api.v1 import description
from portfolios.models import Token
from portfolios.services import tokens
from portfolios.services.roles import Role
from tests.api.conftest import Caller
from tests.operations.processes import on_test_database, pps


def operations():
    for path, methods in description()["paths"].items():
        example = str(uuid.uuid4()) if "imports" in path else "1"
        for method in methods:
            yield method.upper(), re.sub(r"{\w+}", example, path).removeprefix("/api/v1/")


def test_every_operation_needs_a_token_and_every_change_an_analysts_that_may_write(caller_for, make_user, analyst):
    logged_in = Client()
    logged_in.force_login(analyst)
    viewer, reader = caller_for(make_user(Role.VIEWER)), caller_for(analyst, read_only=True)
    assert len(list(operations())) > 25
    for method, route in operations():
        refused = logged_in.generic(method, f"/api/v1/{route}")
        assert (refused.status_code, refused["WWW-Authenticate"]) == (401, "Bearer")
        assert Caller("pps_guess")(method, route, status=401)["code"] == "unauthenticated"
        if method != "GET":
            assert viewer(method, route, status=403)["code"] == "forbidden"
            assert reader(method, route, status=403)["code"] == "read_only"
    assert viewer.rows("portfolios") == reader.rows("portfolios") == []


def test_a_token_is_shown_once_and_works_until_its_owner_revokes_it(client, analyst, make_user):
    client.force_login(analyst)
    page = client.post("/account/tokens/", {"name": "<b>BI</b>", "days": 30, "read_only": "on"})
    [secret], token = re.findall(r"pps_[\w-]{43}", page.text), Token.objects.get()
    assert "no-store" in page["Cache-Control"]
    assert "&lt;b&gt;BI" in page.text
    assert secret[4:] not in client.get("/account/tokens/").text + str(Token.objects.values())
    assert (token.read_only, round((token.expires_at - token.created_at) / timedelta(days=1))) == (True, 30)

    (other := Client()).force_login(make_user(Role.VIEWER))
    other.post(f"/account/tokens/{token.pk}/revoke/")
    Caller(secret)("GET", "portfolios")
    assert Token.objects.get().last_used_at
    client.post(f"/account/tokens/{token.pk}/revoke/")
    Caller(secret)("GET", "portfolios", status=401)


def test_a_token_expires(api):
    Token.objects.update(expires_at=timezone.now())
    api("GET", "portfolios", status=401)


def test_tokens_do_not_return_with_a_deactivated_user(api, analyst):
    for analyst.is_active in False, True:
        analyst.save()
        api("GET", "portfolios", status=401)


def test_the_command_prints_a_token_last(transactional_db, analyst):
    made = pps("token", "analyst", "--read-only", **on_test_database())
    token = tokens.redeem(made.stdout.split()[-1])
    assert (token.user, token.read_only) == (analyst, True)
    refused = pps("token", "nobody", **on_test_database())
    assert (refused.returncode, refused.stdout) == (2, "")
    assert "No active user is called 'nobody'" in refused.stderr
