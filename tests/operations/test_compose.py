"""docker-compose.yml, as far as it can be tried without a Docker engine."""

import os
import re
import secrets
import shlex
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

from pps_site.paths import ASSETS
from tests.operations.processes import environment, free_port, running, wait_until
from tests.operations.visitor import Visitor

pytestmark = pytest.mark.servers

SECRETS = {"PPS_SECRET_KEY": secrets.token_hex(32), "POSTGRES_PASSWORD": secrets.token_hex(32)}


@pytest.fixture(scope="module")
def compose_config(unavailable):
    for command in (["docker", "compose"], ["docker-compose"]):
        if shutil.which(command[0]) and subprocess.run([*command, "version"], capture_output=True).returncode == 0:
            break
    else:
        unavailable("needs `docker compose` or docker-compose")
    command += ["--env-file", ".env.example", "config"]
    return lambda **given: subprocess.run(command, cwd=ASSETS, env=environment(**given), capture_output=True, text=True)


@pytest.fixture(scope="module")
def services(compose_config):
    checked = compose_config(**SECRETS)
    assert checked.returncode == 0, checked.stderr
    return yaml.safe_load(checked.stdout)["services"]


@pytest.mark.parametrize("missing", SECRETS)
def test_no_secret_has_a_default(compose_config, missing):
    refused = compose_config(**SECRETS | {missing: ""})
    assert refused.returncode != 0
    assert f"Set {missing} in .env" in refused.stderr


VARIABLES_READ = """
import os, sys

class Recording(dict):
    def get(self, name, default=None):
        if sys._getframe(1).f_globals["__name__"].startswith("pps_site"):
            print(name)
        return super().get(name, default)

os.environ = Recording(os.environ)
import pps_site.settings
"""


def test_every_variable_that_the_settings_read_is_passed_on_and_documented(compose_config, tmp_path):
    command, variables = [sys.executable, "-c", VARIABLES_READ], environment(PPS_DATA_DIR=tmp_path)
    read = set(subprocess.check_output(command, cwd=ASSETS, env=variables, text=True).split())
    places_in_the_containers = {"DATABASE_URL", "REDIS_URL", "PPS_DATA_DIR"}
    assert read > places_in_the_containers
    given = {name: f"/{name}" for name in read - places_in_the_containers}
    services = yaml.safe_load(compose_config(**SECRETS | given).stdout)["services"]
    for name in ("migrate", "web", "worker"):
        assert {variable: services[name]["environment"].get(variable) for variable in given} == given
        assert str(services[name]["volumes"]).count("/PPS_HIGHCHARTS") == 2  # from and to
    assert read <= set(re.findall(r"^\| `(\w+)` \|", (ASSETS / "docs/operations.md").read_text(), re.MULTILINE))


def test_only_the_site_is_published_and_workers_can_be_scaled(services):
    assert [name for name, service in services.items() if {"ports", "container_name"} & set(service)] == ["web"]
    assert [name for name, service in services.items() if "healthcheck" not in service] == ["migrate"]
    assert services["db"]["volumes"]


def test_the_image_is_not_root_and_gets_all_that_the_wheel_is_built_from():
    assert "\nUSER pps\n" in (ASSETS / "Dockerfile").read_text()
    project = tomllib.loads((ASSETS / "pyproject.toml").read_text())
    wheel = project["tool"]["hatch"]["build"]["targets"]["wheel"]
    needed = {*wheel["packages"], *wheel["force-include"], project["project"]["readme"], "LICENSE", "requirements.txt"}
    assert needed <= {line.removeprefix("!") for line in (ASSETS / ".dockerignore").read_text().splitlines()}


def test_its_commands_run_as_plain_processes(services, postgresql, redis, tmp_path, stack):
    """Only addresses change: each service is on a free port of loopback."""
    postgresql.create("pps")
    port = free_port()
    moves = {"@db:": "@127.0.0.1:", "//redis:": "//127.0.0.1:", "0.0.0.0": "127.0.0.1"}
    ports = {"5432": postgresql.port, "6379": redis.port, "8000": port}
    (tmp_path / "pps").write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m pps_site "$@"\n')
    (tmp_path / "pps").chmod(0o755)
    path = os.pathsep.join([str(tmp_path), str(Path(sys.executable).parent), os.environ["PATH"]])

    def moved(text):
        for old, new in moves.items():
            text = text.replace(old, new)
        return re.sub(r"\b(5432|6379|8000)\b", lambda found: str(ports[found[0]]), text)

    def variables(name):
        given = {key: moved(value) for key, value in services[name].get("environment", {}).items()}
        return given | {"PATH": path, "HOME": tmp_path, "PPS_DATA_DIR": tmp_path / "data"}

    def start(name):
        command = services[name]["command"]
        words = shlex.split(command) if isinstance(command, str) else command
        return stack.enter_context(running(*words, **variables(name)))

    def is_healthy(name):
        check = [moved(word) for word in services[name]["healthcheck"]["test"][1:]]
        return (
            subprocess.run(check, cwd=ASSETS, env=environment(**variables(name)), capture_output=True).returncode == 0
        )

    assert [is_healthy(name) for name in ("db", "redis", "web")] == [True, True, False]
    migration = start("migrate")
    link = migration.stdout.read().split()[-1]
    assert migration.wait() == 0
    started = [start("web"), start("worker"), start("worker")]
    wait_until(lambda: is_healthy("web") and is_healthy("worker"))

    admin = Visitor(f"http://127.0.0.1:{port}")
    admin.create_admin(link)
    assert admin.open("/static/css/base.css").status == 200
    run = admin.optimize(admin.load_demo(), method="kcrgh")
    assert "Demo plan, optimized" in admin.open(wait_until(lambda: admin.status(run)["result"])).text
    wait_until(lambda: postgresql.query("pps", "SELECT count(*) FROM portfolios_worker") == [(2,)])

    for process in started:
        process.terminate()
    assert [process.wait(60) for process in started] == [0, 0, 0]
    assert not is_healthy("worker")
