"""The Python of docs/api.md, against a server."""

import re
import sys

from portfolios.jobs.execute import execute_run
from portfolios.models import Run
from portfolios.services import tokens
from pps_site.paths import ASSETS
from tests.api.test_imports import LONG_TABLE


def test_the_scripts_run(live_server, transactional_db, analyst, portfolio, monkeypatch, tmp_path, capsys):
    (file := tmp_path / "plan.csv").write_text(LONG_TABLE)
    monkeypatch.setenv("PPS_URL", live_server.url)
    monkeypatch.setenv("PPS_TOKEN", tokens.issue(analyst, "Docs", read_only=False))
    monkeypatch.setattr(sys, "argv", ["script", file])
    table, optimizing = re.findall(r"```python\n(.*?)```", (ASSETS / "docs/api.md").read_text("utf-8"), re.DOTALL)

    def work_instead_of_waiting(_seconds):
        execute_run(Run.objects.get().pk)

    names = {"input": lambda: "0"}
    exec(table, names)
    assert "2027 CAPEX 114000.50" in capsys.readouterr().out
    exec(optimizing.replace("time.sleep", "work"), names | {"work": work_instead_of_waiting})
    assert re.search(r"^done [\d.]+ of 360\.00", capsys.readouterr().out, re.MULTILINE)
