"""`pps serve`, from its first start to its end."""

import re
import shutil
import signal
import socket
import sqlite3
from contextlib import closing

import pytest

from pps_site.cli.serve import greeting
from tests.operations.processes import (
    PPS,
    descendants,
    is_alive,
    pps,
    running,
    serving,
    setup_link,
    solvers,
    wait_until,
)
from tests.operations.visitor import Visitor


@pytest.fixture(scope="module")
def first_start(tmp_path_factory):
    """A data folder with an admin and the demo, and what was seen on the way."""
    folder = tmp_path_factory.mktemp("first") / "data"
    with serving("--workers", 0, PPS_DATA_DIR=folder) as server:
        admin, link = Visitor(server.url), setup_link(server)
        pages = {"login": admin.open("/"), "home": admin.create_admin(link), "again": Visitor(server.url).open(link)}
        pages |= {"missing": admin.open("/missing/"), "style": admin.open("/static/admin/css/base.css")}
        pages["foreign"] = admin.open("/login/", headers={"Host": "elsewhere.example"})
        admin.load_demo()
    return folder, pages


@pytest.fixture
def serve(first_start, tmp_path, stack):
    def start(*options, **variables):
        folder = shutil.copytree(first_start[0], tmp_path / "data")
        server = stack.enter_context(serving(*options, PPS_DATA_DIR=folder, PPS_WORKER_TIMEOUT=2, **variables))
        admin = Visitor(server.url)
        admin.log_in("admin")
        return server, admin

    return start


def test_the_first_start_prints_a_link_that_works_once_and_serves_with_debug_off(first_start):
    folder, pages = first_start
    assert "no admin account yet" in pages["login"].text
    assert "Load the demo" in pages["home"].text
    assert [pages[name].status for name in ("again", "missing", "style", "foreign")] == [404, 404, 200, 400]
    assert "URLconf" not in pages["missing"].text
    assert "PPS_ALLOWED_HOSTS" in pages["foreign"].text
    assert (folder / "secret-key").stat().st_mode & 0o077 == 0


@pytest.mark.usefixtures("mode")
def test_its_worker_is_restarted_when_it_dies_and_ends_when_the_server_is_killed(serve, settings):
    server, admin = serve(REDIS_URL=settings.REDIS_URL)
    run = admin.optimize("/portfolios/1/", gap=0, time_limit=120)
    wait_until(lambda: admin.status(run)["fraction"])
    [worker] = descendants(server, "manage work")
    worker.kill()
    wait_until(lambda: re.search(r"Attempts</dt>\s*<dd>2", admin.open(run).text) and admin.status(run)["fraction"])
    family = server.children(recursive=True)
    assert solvers(server)
    server.kill()
    wait_until(lambda: not any(map(is_alive, family)))


def test_a_run_whose_only_worker_died_says_so(serve, tmp_path):
    _, admin = serve("--workers", 0)
    run = admin.optimize("/portfolios/1/", gap=0, time_limit=120)
    assert admin.status(run)["message"].startswith("No worker is running")
    with running(*PPS, "manage", "work", PPS_DATA_DIR=tmp_path / "data", PPS_WORKER_TIMEOUT=2):
        wait_until(lambda: admin.status(run)["fraction"])
    wait_until(lambda: re.match("Its worker stopped in mid-run.* No worker is running", admin.status(run)["message"]))


def test_on_another_address_it_answers_to_any_name_and_it_ends_cleanly(serve):
    if not _can_listen("127.0.0.2"):
        pytest.skip("needs a second loopback address")
    server, admin = serve("--host", "127.0.0.2")
    assert admin.open("/healthz", headers={"Host": "planning-laptop:8000"}).status == 200
    run = admin.optimize("/portfolios/1/", method="kcrgh")
    wait_until(lambda: admin.status(run)["result"])
    family = server.children(recursive=True)
    server.terminate()
    assert server.wait(30) == 0
    assert not any(map(is_alive, family))
    assert "/setup/" not in server.stdout.read()


def test_ctrl_c_ends_it_quietly_and_its_run_waits_for_the_next_start(serve, tmp_path, capfd):
    server, admin = serve()
    run = admin.optimize("/portfolios/1/", gap=0, time_limit=120)
    wait_until(lambda: admin.status(run)["fraction"])
    for process in (server, *descendants(server, "manage work")):  # the terminal's process group
        process.send_signal(signal.SIGINT)
    assert (server.wait(30), capfd.readouterr().err) == (0, "")
    with closing(sqlite3.connect(tmp_path / "data" / "pps.sqlite3")) as database:
        assert database.execute("SELECT state, attempts FROM portfolios_run").fetchall() == [("queued", 0)]


def test_on_every_address_it_prints_one_that_a_browser_can_open():
    assert re.findall(r"http://\S+", greeting("0.0.0.0", 80, "/setup/x/")) == [
        "http://localhost:80/",
        "http://localhost:80/setup/x/",
    ]
    assert greeting("::1", 80, None) == "PPS is running at http://[::1]:80/"


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        refused = pps("serve", "--port", port, PPS_DATA_DIR=tmp_path)
    assert (refused.returncode, refused.stderr.partition(",")[0]) == (2, f"Error: Port {port} is in use")


def _can_listen(host):
    try:
        socket.create_server((host, 0)).close()
    except OSError:
        return False
    return True
