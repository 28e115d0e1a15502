import os
import sqlite3
import subprocess
import sys
from contextlib import closing

from tests.cli.test_check import ROOT


def run_import(folder, *arguments):
    environment = os.environ | {
        "PPS_DATA_DIR": str(folder),
        "DATABASE_URL": "",
        "DJANGO_SETTINGS_MODULE": "pps_site.settings",
    }
    command = [sys.executable, "-m", "pps_site", "import", *arguments]
    return subprocess.run(command, capture_output=True, text=True, cwd=ROOT, env=environment)


def test_a_file_is_stored_and_its_path_printed_last(tmp_path, tiny, budgets):
    result = run_import(tmp_path, tiny, *budgets, "--name", "Base plan")
    assert result.stdout.splitlines()[-1] == "/portfolios/1/"
    with closing(sqlite3.connect(tmp_path / "pps.sqlite3")) as database:
        ((name, count, stored),) = database.execute("SELECT name, project_count, budgets FROM portfolios_portfolio")
    assert (name, count, "CAPEX" in stored) == ("Base plan", 6, True)


def test_a_bad_file_stores_nothing(tmp_path, written):
    result = run_import(tmp_path / "data", written("ID,Risk,2027\n1,x,5\n"))
    assert (result.returncode, "B2" in result.stderr, (tmp_path / "data").exists()) == (2, True, False)
