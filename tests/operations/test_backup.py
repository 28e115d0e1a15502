"""`pps backup` and `pps restore`."""

import io
import json
import os
import subprocess
import zipfile
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest
from django.apps import apps
from django.contrib.auth.models import User
from django.db import connection
from django.test import Client

from optimizer import Settings, evaluate
from portfolios import __version__
from portfolios.jobs.execute import execute_next
from portfolios.models import Identity, Portfolio, RememberedMapping, Run
from portfolios.services import comments, editing, lifecycle, people, rolling, storage, tokens
from portfolios.services.optimizing import runs
from portfolios.services.optimizing.run_inputs import frozen_problem
from pps_site.backup.archive import MANIFEST, TRANSIENT, BackupError
from pps_site.backup.restoring import restore_backup
from pps_site.backup.writing import write_backup
from pps_site.paths import ASSETS
from tests.conftest import PASSWORD
from tests.operations.processes import PPS, environment, on_test_database, pps

pytestmark = pytest.mark.django_db(transaction=True)

FROZEN = Path(__file__).parent / "frozen"


@pytest.fixture
def backup(analyst, portfolio, tiny):
    """Of an installation with something of each kind."""
    odd = replace(tiny.projects[0], description="=1+1 'ação' \U0001f4a1\n", risk=0.1 + 0.2, extra={"z": "1", "a": "\0"})
    editing.save_project(analyst, portfolio, portfolio.version, odd, odd.number)
    runs.submit_optimization(analyst, portfolio, tiny, Settings(), name="Result")
    execute_next()
    lifecycle.approve(analyst, result := Run.objects.get().result, result.version, "Agreed")
    comments.set_resolved(analyst, comments.add(analyst, portfolio, odd.description, odd.number), True)
    people.issue_link(None, analyst)
    tokens.issue(analyst, "Power BI", read_only=True)
    Identity.objects.create(user=analyst, issuer="https://login.example.org", subject="17")
    for _ in range(2):
        result = rolling.roll_forward(analyst, result, result.version, {}, name="Next")
    RememberedMapping.objects.create(fingerprint="f", options={"decimal": ","})
    for password in (PASSWORD, "wrong"):
        Client().post("/login/", {"username": "analyst", "password": password})
    return backed_up()


def backed_up():
    write_backup(file := io.BytesIO())
    return file.getvalue()


def everything():
    models = [model for model in apps.get_models(include_auto_created=True) if model._meta.label_lower not in TRANSIENT]
    rows = {model: model._base_manager.order_by("pk").values_list() for model in models}
    return {model: [[bytes(v) if type(v) is memoryview else v for v in row] for row in rows[model]] for model in models}


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def tables(content):
    return {name: data for name, data in members(content).items() if name != MANIFEST}


def altered(content, name, change):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for member, data in members(content).items():
            archive.writestr(member, change(data) if member == name else data)
    return file.getvalue()


def test_every_row_of_every_model_comes_back_and_new_ones_can_follow(backup, analyst, store, tiny):
    before = everything()
    untested = [model for model, rows in before.items() if model._meta.app_label == "portfolios" and not rows]
    assert untested == [], "give the fixture a row of each"
    store(tiny, "Made after the backup")
    restore_backup(io.BytesIO(backup), replace=True)
    assert everything() == before
    assert store(tiny).pk > max(row[0] for row in before[Portfolio])
    assert set(tables(backup)) == {f"{model._meta.label_lower}.jsonl" for model in before}


def test_a_refused_or_damaged_backup_changes_nothing(backup, store, tiny):
    store(tiny, "Made after the backup")
    before, last = everything(), "portfolios.run.jsonl"
    attempts = [
        (backup, False, "already holds users or portfolios"),
        (b"Project number,Area", True, "not a PPS backup"),
        (backup[:-40], True, "not a PPS backup"),
        (altered(backup, MANIFEST, lambda data: data.replace(b'"format": 1', b'"format": 2')), True, "later release"),
        (altered(backup, MANIFEST, lambda data: data.replace(b"0001_initial", b"0099_later")), True, "later release"),
        (altered(backup, last, lambda data: b""), True, "does not have all its rows"),
        (altered(backup, last, lambda data: data.replace(b"[", b"[0,", 1)), True, "damaged"),
        (altered(backup, last, lambda data: data * 2), True, "did not take"),
    ]
    for content, may_replace, message in attempts:
        with pytest.raises(BackupError, match=message):
            restore_backup(io.BytesIO(content), replace=may_replace)
        assert everything() == before, message


def test_the_backup_of_an_earlier_schema_is_migrated_as_it_is_restored(backup):
    def without_the_last_migration_of_users(data):
        manifest = json.loads(data)
        manifest["migrations"].remove(["auth", "0012_alter_user_first_name_max_length"])
        return json.dumps(manifest)

    before = everything()
    restore_backup(io.BytesIO(altered(backup, MANIFEST, without_the_last_migration_of_users)), replace=True)
    assert everything() == before
    assert ["auth", "0012_alter_user_first_name_max_length"] in json.loads(members(backed_up())[MANIFEST])["migrations"]
    assert User.objects.create(username="long", first_name="x" * 150).pk


def test_a_backup_neither_holds_up_nor_half_includes_what_is_stored_meanwhile(backup, store, tiny):
    def store_elsewhere():
        store(tiny, "Made during the backup")
        connection.close()

    class Interrupted(io.BytesIO):
        def write(self, data):
            if not self.tell() and not self.getvalue():
                ThreadPoolExecutor(1).submit(store_elsewhere).result(30)
            return super().write(data)

    write_backup(file := Interrupted())
    assert (tables(file.getvalue()), Portfolio.objects.count()) == (tables(backup), 5)


@pytest.mark.parametrize("release", sorted({__version__, *(path.stem for path in FROZEN.glob("*.zip"))}))
def test_the_frozen_backup_of_each_release_opens_whole(release, request, tiny):
    """A release leaves its own with PPS_FREEZE_BACKUP=1. The file never changes after that."""
    path = FROZEN / f"{release}.zip"
    if release == __version__ and os.environ.get("PPS_FREEZE_BACKUP"):
        FROZEN.mkdir(exist_ok=True)
        path.write_bytes(request.getfixturevalue("backup"))
    if not path.exists():
        pytest.skip("this release has left no backup yet; make it with PPS_FREEZE_BACKUP=1")
    restore_backup(io.BytesIO(path.read_bytes()), replace=True)
    run, client = Run.objects.get(), Client()
    assert frozen_problem(run.submission) == tiny
    assert evaluate(storage.load(run.result)).value == pytest.approx(1499.58, abs=0.01)
    assert storage.load(run.result.source).projects[0].extra == {"z": "1", "a": "\0"}
    client.force_login(User.objects.get(username="analyst"))
    assert "Approved: Agreed" in client.get(f"{run.result.get_absolute_url()}history/").text
    assert [client.get(page.get_absolute_url()).status_code for page in (run, run.result)] == [200, 200]


def test_the_commands_overwrite_nothing_by_accident(backup, tmp_path):
    file, here, empty = tmp_path / "pps.zip", on_test_database(), {"PPS_DATA_DIR": tmp_path / "empty"}
    assert "nothing to back up" in pps("backup", file, **empty).stderr
    assert pps("backup", file, **here).stderr == "Backed up 1 user, 4 portfolios, 14 projects and 1 run.\n"
    assert (file.stat().st_mode & 0o077, tables(file.read_bytes())) == (0, tables(backup))
    for command, way_out in (("backup", "--force"), ("restore", "--replace")):
        refused = pps(command, file, **here)
        assert (refused.returncode, way_out in refused.stderr) == (2, True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["empty", "pps.zip"]


@pytest.mark.servers
def test_data_moves_from_sqlite_into_postgresql_through_a_pipe(backup, postgresql, tmp_path):
    def piped(command, content=None, **variables):
        given = environment(PPS_DATA_DIR=tmp_path, **variables)
        return subprocess.run(
            [*PPS, command, "-"], cwd=ASSETS, env=given, input=content, stdout=subprocess.PIPE, check=True
        ).stdout

    piped("restore", backup)
    server = {"DATABASE_URL": postgresql.create("moved")}
    piped("restore", piped("backup"), **server)
    assert tables(piped("backup", **server)) == tables(backup)
    add = "INSERT INTO auth_group (name) VALUES ('New') RETURNING id > (SELECT max(id) FROM auth_group)"
    assert postgresql.query("moved", add) == [(True,)]
