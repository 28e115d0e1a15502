"""A PostgreSQL that goes away in mid-run, under `pps serve`."""

import time

import psycopg2
import pytest

from tests.operations.processes import serving, setup_link, wait_until
from tests.operations.visitor import Visitor

pytestmark = pytest.mark.servers

TIMEOUT = 2
STORED = "SELECT count(DISTINCT portfolio_id), count(*) FROM portfolios_storedproject"


@pytest.fixture(scope="module")
def site(postgresql, tmp_path_factory):
    variables = {"DATABASE_URL": postgresql.create("faults"), "PPS_DATA_DIR": tmp_path_factory.mktemp("data")}
    with serving(PPS_WORKER_TIMEOUT=TIMEOUT, **variables) as server:
        admin = Visitor(server.url)
        admin.create_admin(setup_link(server))
        yield admin, admin.load_demo()


def test_a_run_outlasts_a_restart_of_the_database(site, postgresql):
    admin, demo = site
    run = admin.optimize(demo, gap=0, time_limit=120)
    wait_until(lambda: admin.status(run)["fraction"])
    postgresql.stop()
    try:
        assert Visitor(admin.url).open("/healthz").status == 503
        assert "Something went wrong" in admin.open(run).text
        time.sleep(TIMEOUT + 1)  # so that the run is overdue when the database returns
    finally:
        postgresql.start()
    assert Visitor(admin.url).open("/healthz").status == 200
    admin.send(admin.open(run), "stop/")
    assert wait_until(lambda: admin.status(run)["result"])
    assert postgresql.query("faults", "SELECT attempts FROM portfolios_run ORDER BY id DESC LIMIT 1") == [(1,)]


def test_a_connection_lost_while_the_result_is_being_stored_leaves_one_whole_portfolio(site, postgresql):
    admin, demo = site
    [(portfolios, projects)] = postgresql.query("faults", STORED)
    obstacle = psycopg2.connect(postgresql.url("faults"))
    obstacle.cursor().execute("LOCK portfolios_change IN SHARE MODE")  # the history is written last
    run = admin.optimize(demo, method="kcrgh")
    storing = "pg_locks WHERE NOT granted AND relation = 'portfolios_change'::regclass"
    wait_until(lambda: postgresql.query("faults", f"SELECT pg_terminate_backend(pid) FROM {storing}"))
    assert postgresql.query("faults", STORED) == [(portfolios, projects)]
    obstacle.close()
    assert wait_until(lambda: admin.status(run)["result"])
    assert postgresql.query("faults", STORED) == [(portfolios + 1, projects + 2349)]
