"""Bad settings end the start with a message, and good ones pass Django's deployment check."""

import secrets
import subprocess
import sys

import pytest

from pps_site.environment import time_zone
from pps_site.paths import ASSETS
from tests.operations.processes import environment, free_port, pps

BAD = [
    ("PPS_DEBUG", "perhaps"),
    ("PPS_HTTPS", "2"),
    ("PPS_SECRET_KEY", "hunter2"),
    ("PPS_ALLOWED_HOSTS", "https://pps.example.org"),
    ("PPS_ALLOWED_HOSTS", "pps.example.org:8000"),
    ("PPS_DATA_DIR", f"{__file__}/data"),
    ("PPS_TIME_ZONE", "Atlantis/Capital"),
    ("PPS_HIGHCHARTS", str(ASSETS)),
    ("PPS_RUN_LIMIT", "0"),
    ("PPS_WORKER_TIMEOUT", "soon"),
    ("DATABASE_URL", "mysql://pps:hunter2@127.0.0.1/pps"),
    ("DATABASE_URL", "postgres://pps:hunter2@127.0.0.1:port/pps"),
    ("DATABASE_URL", "postgres://pps:hunter2@127.0.0.1"),
    ("REDIS_URL", "127.0.0.1:6379"),
    ("REDIS_URL", "redis://:hunter2@127.0.0.1/first"),
    ("REDIS_URL", "redis://:hunter2@127.0.0.1/0?socket_timeout=soon"),
]


def python(*arguments, **variables):
    command = [sys.executable, *arguments]
    return subprocess.run(command, cwd=ASSETS, env=environment(**variables), capture_output=True, text=True, timeout=60)


def assert_refused(ended, naming):
    assert (ended.returncode, ended.stderr[:7]) == (2, "Error: "), ended.stderr
    assert naming in ended.stderr
    assert "Traceback" not in ended.stderr
    assert "hunter2" not in ended.stderr


@pytest.mark.parametrize(("name", "value"), BAD)
def test_a_bad_setting_is_named_and_no_password_is_shown(name, value, tmp_path):
    assert_refused(python("-c", "import pps_site.settings", **{"PPS_DATA_DIR": tmp_path, name: value}), name)


@pytest.mark.parametrize(
    "command",
    [
        "pps_site serve --port 0",
        "pps_site manage check",
        "gunicorn pps_site.wsgi --preload --bind 127.0.0.1:0",
        "celery --app pps_site.celery worker",
    ],
)
def test_every_way_to_start_ends_on_a_bad_setting(command, tmp_path):
    assert_refused(python("-m", *command.split(), PPS_DATA_DIR=tmp_path, PPS_RUN_LIMIT="many"), "PPS_RUN_LIMIT")


def test_a_celery_worker_needs_redis(tmp_path):
    command = ["-m", "celery", "--app", "pps_site", "--broker", "memory://", "worker"]
    assert_refused(python(*command, PPS_DATA_DIR=tmp_path), "REDIS_URL")


def test_a_database_that_cannot_be_used_is_named(tmp_path):
    nobody_there = f"postgres://pps:hunter2@127.0.0.1:{free_port()}/pps"
    assert_refused(pps("serve", "--port", 0, PPS_DATA_DIR=tmp_path, DATABASE_URL=nobody_there), "DATABASE_URL")
    (tmp_path / "pps.sqlite3").write_text("not a database" * 100)
    assert_refused(pps("manage", "migrate", PPS_DATA_DIR=tmp_path), "pps.sqlite3")


def test_the_secret_key_is_generated_once_and_kept(tmp_path):
    show = "from pps_site.settings import *; print(SECRET_KEY, DEBUG)"
    first, again, other = (python("-c", show, PPS_DATA_DIR=tmp_path / name).stdout for name in "aab")
    assert first == again != other
    assert first.endswith(" False\n")


AT_NOON = """
import datetime, django
from django.utils import timezone

django.setup()
print(timezone.localtime(datetime.datetime(2030, 1, 1, 12, tzinfo=datetime.UTC)).hour)
"""


@pytest.mark.parametrize(("zone", "hour"), [("", 12), ("America/Sao_Paulo", 9)])
def test_it_needs_no_time_zone_data_from_the_system(zone, hour, tmp_path):
    given = {"PYTHONTZPATH": "", "PPS_TIME_ZONE": zone, "DJANGO_SETTINGS_MODULE": "pps_site.settings"}
    ended = python("-c", AT_NOON, PPS_DATA_DIR=tmp_path, **given)
    assert ended.stdout == f"{hour}\n", ended.stderr


def test_a_zone_that_the_systems_own_data_lacks_is_named(monkeypatch, tmp_path, capsys):
    monkeypatch.setattr("pps_site.environment.SYSTEM_ZONES", tmp_path)
    monkeypatch.setenv("PPS_TIME_ZONE", "US/Eastern")
    with pytest.raises(SystemExit):
        time_zone()
    assert f"PPS_TIME_ZONE is US/Eastern, which {tmp_path} lacks" in capsys.readouterr().err


BEHIND_A_PROXY = """
from django.core.management import call_command
from django.test import Client
from pps_site import bootstrap

bootstrap.setup()
call_command("check", deploy=True, fail_level="WARNING")
client = Client(headers={"Host": "pps.example.org"})
page = client.get("/login/", headers={"X-Forwarded-Proto": "https"})
print(client.get("/login/").url, client.get("/healthz").status_code, page.cookies["csrftoken"]["secure"])
"""


def test_behind_https_the_deployment_check_is_clean(tmp_path):
    given = {"PPS_HTTPS": "true", "PPS_ALLOWED_HOSTS": "pps.example.org", "PPS_SECRET_KEY": secrets.token_hex(32)}
    ended = python("-c", BEHIND_A_PROXY, PPS_DATA_DIR=tmp_path, **given)
    assert ended.stdout.splitlines() == [
        "System check identified no issues (0 silenced).",
        "https://pps.example.org/login/ 200 True",
    ], ended.stderr
