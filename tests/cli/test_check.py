import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def test_json_says_what_was_understood(pps_json, tiny):
    data = pps_json("check", tiny)
    assert (data["first_year"], data["years"], data["value"], data["warnings"]) == (2027, 2, 924.7, [])
    expected = {
        "number": "3",
        "classification": "CAPEX",
        "area": "Rio Claro",
        "description": "Replace step-up transformer",
        "risk": 38.7,
        "lead_time": 0,
        "mandatory": False,
        "start": 13,
        "depends_on": [{"number": "2", "months": -3}],
        "costs": ["15500.00", "40000.00", "0.00", "44500.00"],
    }
    assert data["projects"][2].items() >= expected.items()


def test_projects_are_sorted_naturally_and_one_without_cost_lasts_a_month(pps_json, written):
    first, second = pps_json("check", written("ID,Risk,2027\n10,1,12\n9,1,\n"))["projects"]
    assert (first["number"], first["start"], first["costs"], second["number"]) == ("9", None, ["0.00"], "10")


def test_the_summary_goes_to_stdout_and_warnings_to_stderr(pps, written):
    result = pps(
        "check", written("Name,[red]Points,Budget\nPump,3,1200\n"), "--column", "risk=[red]Points", "--duration", 6
    )
    assert "1 project costing 1,200" in result.stdout
    assert "[red]Points" in result.stdout
    assert "every project is CAPEX" in result.stderr


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        ("Name,Score,Cost\nPump,1,5\n", ["“Score”", "--equal-risk", "--duration"]),
        ("ID,Risk,2027\n1,x,5\n2,1,\x1b[2Jy\n3,1,5\n", ["B2", "C3", "--skip-bad-rows"]),
        ("Risk;2027\n1;1.234\n", ["--decimal"]),
        ("", ["empty"]),
    ],
)
def test_bad_files_exit_2_with_the_way_out(pps, written, text, parts):
    result = pps("check", written(text), "--json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert all(part in result.stderr for part in parts)
    assert "\x1b" not in result.stderr


def test_skipped_rows_are_listed(pps_json, written):
    data = pps_json("check", written("ID,Risk,2027\n1,x,5\n2,1,5\n"), "--skip-bad-rows")
    assert [project["number"] for project in data["projects"]] == ["2"]
    assert any(warning.startswith("Skipped B2") for warning in data["warnings"])


def test_version_and_help(pps):
    assert pps("--version").stdout.startswith("pps ")
    assert all(name in pps("--help").stdout for name in ("check", "optimize", "frontier", "import", "serve"))


@pytest.mark.parametrize("command", ["check", "optimize", "frontier"])
def test_runs_without_django_even_on_an_ascii_console(command, tiny):
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    arguments = [sys.executable, "-X", "importtime", "-m", "pps_site", command, tiny]
    result = subprocess.run(arguments, capture_output=True, text=True, cwd=ROOT, env=environment, check=True)
    assert "924.70" in result.stdout
    assert "django" not in result.stderr


def test_a_question_lists_the_flags_of_each_answer(pps, pps_json, written):
    file = written("ID,Risk,Requested amount,Approved amount\n1,1,9,5\n2,1,3,4\nTotal,,12,9\n")
    asked = pps("check", file, "--duration", 12)
    assert asked.exit_code == 2
    assert "Approved amount (9 in all): --column 'cost=Approved amount'" in asked.stderr
    assert pps_json("check", file, "--duration", 12, "--column", "cost=Approved amount")["reconciliation"] == {
        "in_file": "18.00",
        "planned": "9.00",
        "set_aside": [{"reason": "Rows not read as projects: total", "amount": "9.00"}],
    }
