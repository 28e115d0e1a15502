"""Invented files, each shaped like a real one. `cases.json` has the right result of `pps check` for each."""

import json
from decimal import Decimal
from pathlib import Path

import pytest
from click.testing import CliRunner

from pps_site.cli import check, optimize

FOLDER = Path(__file__).parent.parent / "spreadsheets" / "cases"
CASES = json.loads((FOLDER / "cases.json").read_text(encoding="utf-8"))


def run(command, case, *more):
    file = FOLDER / case["file"]
    if not file.exists():
        file = FOLDER.parent / "formats" / "samples" / case["file"]
    return CliRunner().invoke(command.command, [str(file), *case["args"], *more, "--json"], catch_exceptions=False)


def assert_right(case, result):
    assert result.exit_code == 0, result.stderr
    plan = json.loads(result.stdout)
    projects = plan["projects"]
    yearly = [0] * plan["years"]
    for project in projects if "yearly" in case else ():
        for month, amount in enumerate(project["costs"], project["start"] - 1):
            yearly[month // 12] += Decimal(amount)
    found = {
        "projects": len(projects),
        "total": sum(Decimal(amount) for project in projects for amount in project["costs"]),
        "first_year": plan["first_year"],
        "yearly": yearly,
        "each": {name: [project[name] for project in projects] for name in case.get("each", ())},
    }
    assert {name: found[name] for name in found if name in case} == {name: case[name] for name in found if name in case}


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_it_is_read_right_or_asked_about(case, monkeypatch):
    monkeypatch.chdir(FOLDER)
    unaided = run(check, case)
    if unaided.exit_code == 2 and "answer" in case:
        assert all(word in unaided.stderr for word in case["answer"])
    elif unaided.exit_code == 2 and case.get("may_refuse"):
        assert "printed report" in unaided.stderr or "quotation mark" in unaided.stderr
    else:
        assert_right(case, unaided)
    if "answer" in case:
        assert_right(case, run(check, case, *case["answer"]))
    if "optimized_starts" in case:
        schedule = json.loads(run(optimize, case).stdout)["schedule"]
        assert [project["start"] for project in schedule] == case["optimized_starts"]
