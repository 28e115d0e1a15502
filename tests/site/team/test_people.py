"""Invitations, password resets, roles and deactivation."""

import io
import zipfile

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.utils import timezone

from portfolios.models import Identity, PasswordLink
from portfolios.services import people
from portfolios.services.refusals import RefusalError
from portfolios.services.roles import Role, role_of
from pps_site.backup.writing import write_backup
from tests.conftest import PASSWORD
from tests.site.forms import errors_of

NEW = {"new_password1": "one of their own", "new_password2": "one of their own"}


@pytest.fixture
def admin(make_user):
    return make_user(Role.ADMIN)


@pytest.fixture
def boss(admin):
    (client := Client()).force_login(admin)
    return client


def link_for(boss, person):
    return boss.post(f"/people/{person.pk}/link/").context["address"]


def test_an_invitation_works_once_and_only_with_a_sound_password(boss):
    answer, guest = boss.post("/people/", {"username": "new", "role": Role.ANALYST.value}), Client()
    link = answer.context["address"]
    assert ("no-store" in answer["Cache-Control"], User.objects.get(username="new").has_usable_password()) == (1, 0)
    assert "is taken" in errors_of(boss.post("/people/", {"username": "NEW", "role": 1}))
    assert guest.get(link).status_code == 200
    assert "too short" in errors_of(guest.post(link, dict.fromkeys(NEW, "x")))
    user = guest.post(link, NEW, follow=True).context["user"]
    assert (user.username, role_of(user)) == ("new", Role.ANALYST)
    assert Client().post(link, NEW).status_code == 404


def test_a_reset_logs_other_browsers_out_and_lifts_the_lock(boss, client, analyst):
    link = link_for(boss, analyst)
    assert client.get("/").status_code == 200
    tries = [Client().post("/login/", {"username": "analyst", "password": "wrong"}).status_code for _ in range(5)]
    assert tries[-1] == 429
    assert Client().post(link, NEW).url == "/"
    assert client.get("/").status_code == 302
    assert Client().post("/login/", {"username": "analyst", "password": NEW["new_password1"]}).status_code == 302


def test_what_ends_a_link(boss, client, analyst):
    endings = [
        lambda: PasswordLink.objects.update(expires_at=timezone.now()),
        lambda: link_for(boss, analyst),
        lambda: boss.post(f"/people/{analyst.pk}/link/withdraw/"),
        lambda: client.post("/password/", {"old_password": PASSWORD, **NEW}),
        lambda: [boss.post(f"/people/{analyst.pk}/{action}/") for action in ("deactivate", "reactivate")],
    ]
    for end in endings:
        link = link_for(boss, analyst)
        assert Client().get(link).status_code == 200
        end()
        assert Client().get(link).status_code == 404


def test_somebody_with_single_sign_on_gets_no_link(boss, analyst):
    Identity.objects.create(user=analyst, issuer="https://provider.example", subject="1")
    assert "Password-reset link" not in boss.get("/people/").text
    assert (boss.post(f"/people/{analyst.pk}/link/").status_code, PasswordLink.objects.count()) == (409, 0)


def test_roles_and_access_change_at_once_but_an_admin_remains(boss, admin, client, analyst):
    assert boss.post(f"/people/{admin.pk}/deactivate/").status_code == 409
    assert boss.post(f"/people/{analyst.pk}/role/", {"role": 9}).status_code == 409
    boss.post(f"/people/{analyst.pk}/role/", {"role": Role.ADMIN.value})
    assert client.get("/people/").status_code == 200
    other = User.objects.get(pk=analyst.pk)  # as a request that is already under way has it
    boss.post(f"/people/{analyst.pk}/deactivate/")
    assert client.get("/").status_code == 302
    for attempt in (lambda: people.set_active(other, admin, False), lambda: people.change_role(other, admin, 1)):
        with pytest.raises(RefusalError, match="no admin"):
            attempt()
    assert User.objects.get(is_superuser=True, is_active=True) == admin


def test_the_page_takes_three_queries_for_any_number_of_people(boss, django_assert_num_queries):
    for number in range(5):
        people.invite(None, f"person{number}", Role.ANALYST)
    with django_assert_num_queries(3):
        assert boss.get("/people/").text.count("A link works until") == 5


@pytest.mark.django_db(transaction=True)
def test_a_backup_holds_a_link_but_not_its_secret():
    issued = people.invite(None, "new", Role.VIEWER)
    write_backup(file := io.BytesIO())
    with zipfile.ZipFile(file) as archive:
        text = b"".join(map(archive.read, archive.namelist())).decode()
    assert (issued.link.digest in text, issued.secret in text) == (True, False)
