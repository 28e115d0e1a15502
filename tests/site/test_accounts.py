"""The first admin, logins and passwords."""

import gzip
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone

from optimizer.synthetic.utility import synthetic_plan
from portfolios.services import accounts
from portfolios.services.roles import Role, role_of
from pps_site.compression import LARGE_BYTES
from tests.conftest import PASSWORD
from tests.site.forms import errors_of

NEW = "another good one 9"


def log_in(password, name="analyst", **meta):
    return Client().post("/login/", {"username": name, "password": password}, **meta)


def test_the_link_creates_one_admin_with_a_sound_password_and_logs_them_in(db):
    link, client = accounts.setup_path(), Client()
    assert "too short" in errors_of(client.post(link, {"username": "first", "password1": "x", "password2": "x"}))
    assert client.post(link, {"username": "first", "password1": NEW, "password2": NEW}).url == "/"
    assert client.get("/admin/").status_code == 200
    assert Client().post(link, {"username": "second", "password1": NEW, "password2": NEW}).status_code == 404
    assert (role_of(User.objects.get()), accounts.setup_path()) == (Role.ADMIN, None)


def test_a_link_that_is_altered_or_old_is_refused(db, monkeypatch):
    link = accounts.setup_path()
    assert Client().get(link).status_code == 200
    assert Client().get(link[:-3] + "/").status_code == 404
    monkeypatch.setattr(accounts, "LINK_LIFETIME", timedelta(seconds=-1))
    assert Client().get(link).status_code == 404


def test_five_failures_lock_that_name_at_that_address_for_a_while(analyst, make_user):
    make_user(Role.VIEWER)
    assert [log_in("wrong").status_code for _ in range(5)] == [200, 200, 200, 200, 429]
    locked = log_in(PASSWORD)
    assert (locked.status_code, "Wait 15 minutes" in locked.text) == (429, True)
    assert log_in(PASSWORD, "viewer").status_code == 302
    assert log_in(PASSWORD, REMOTE_ADDR="127.0.0.2").status_code == 302
    AccessAttempt.objects.update(attempt_time=timezone.now() - timedelta(minutes=16))
    assert log_in(PASSWORD).status_code == 302


@pytest.mark.parametrize(
    ("is_behind_proxy", "header", "address"),
    [(False, "192.0.2.1", "127.0.0.1"), (True, "192.0.2.1, 192.0.2.2", "192.0.2.2"), (True, "unknown", "127.0.0.1")],
)
def test_only_a_proxy_is_believed_about_the_address(analyst, settings, is_behind_proxy, header, address):
    settings.BEHIND_HTTPS_PROXY = is_behind_proxy
    log_in("wrong", headers={"X-Forwarded-For": header})
    assert AccessAttempt.objects.get().ip_address == address


@pytest.mark.parametrize("name", ["", "a\x00b", "x" * 5000, "<b>"])
def test_an_odd_name_is_only_a_failed_login(db, name):
    response = log_in("wrong", name)
    assert (response.status_code, "<b>" in response.text) == (200, False)


def test_changing_the_password_needs_the_old_one_and_logs_other_browsers_out(client, analyst):
    other = Client()
    other.force_login(analyst)
    new = {"new_password1": NEW, "new_password2": NEW}
    assert "old password" in errors_of(client.post("/password/", {"old_password": "wrong", **new}))
    assert "password is changed" in client.post("/password/", {"old_password": PASSWORD, **new}, follow=True).text
    assert other.get("/").url == "/login/?next=/"
    assert [log_in(PASSWORD).status_code, log_in(NEW).status_code] == [200, 302]


def test_logging_out_ends_the_session(client):
    assert client.post("/logout/").url == "/login/"
    assert client.get("/").status_code == 302


def test_pages_are_compressed(client):
    assert b"Portfolios" in gzip.decompress(client.get("/", headers={"Accept-Encoding": "gzip"}).content)


def test_a_large_page_is_compressed_and_padded_for_those_who_accept_it(client, store):
    url = f"/portfolios/{store(synthetic_plan(projects=1500)).pk}/schedule/"
    answers = [client.get(url, headers={"Accept-Encoding": "gzip"}) for _ in range(8)]
    page = gzip.decompress(answers[0].content)
    assert len(page) == len(client.get(url).content) > LARGE_BYTES
    assert (answers[0]["Content-Encoding"], int(answers[0]["Content-Length"])) == ("gzip", len(answers[0].content))
    assert "Accept-Encoding" in answers[0]["Vary"]
    assert len({answer.content.index(b"\0", 10) for answer in answers}) > 1
