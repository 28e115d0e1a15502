import os
import signal
import subprocess
import sys
from pathlib import Path

import openpyxl
import pytest

import optimizer
from examples.every_rule import WORKBOOK


def starts(data):
    return {row["number"]: row["start"] for row in data["schedule"]}


def test_json_has_the_promised_keys(pps_json, tiny, budgets):
    data = pps_json("optimize", tiny, *budgets, "--method", "kcrgh", "--k", 1)
    assert (data["method"], data["bound"], data["gap"], data["initial_value"]) == ("kcrgh", None, None, 924.7)
    assert data["value"] > data["initial_value"]
    assert data["seconds"] >= 0
    assert data["schedule"][3] == {"number": "4", "start": 3, "reason": data["schedule"][3]["reason"], "standing": ""}
    assert "mandatory" in data["schedule"][3]["reason"]


def test_the_summary_states_the_gain_with_both_sides(pps, tiny, budgets):
    text = pps("optimize", tiny, *budgets, "--budget-percent", 50).stdout
    parts = (
        "than the initial plan, at 924.70",
        "50% of those in tiny.budgets.csv",
        "Initial spend",
        "62,500.00",
        "left out",
    )
    assert all(part in text for part in parts)


def test_budgets_default_to_current_spend_then_scale_and_hold_a_reserve(pps_json, tiny):
    assert pps_json("optimize", tiny)["budgets"]["CAPEX"] == ["114000.50", "100000.00"]
    data = pps_json("optimize", tiny, "--budget-percent", 80, "--reserve", 10)
    assert data["budgets"]["CAPEX"] == ["82080.36", "72000.00"]


def test_mandatory_overspend_is_named(pps_json, tiny):
    data = pps_json("optimize", tiny, "--budget-percent", 0)
    assert (data["overspend"], starts(data)["4"]) == ("50000.00", 3)
    assert any("OPEX 2027 is 50,000 over budget" in warning for warning in data["warnings"])


@pytest.mark.parametrize("name", ["out.xlsx", "out.CSV"])
def test_the_result_is_written_and_reads_back(pps_json, tiny, budgets, tmp_path, name):
    result = pps_json("optimize", tiny, *budgets, "--budget-percent", 70, "--out", tmp_path / name)
    again = pps_json("check", tmp_path / name)
    assert (again["value"], starts({"schedule": again["projects"]})) == (result["value"], starts(result))
    assert again["budgets"] == (result["budgets"] if name.endswith("xlsx") else {})


def test_rule_options_override_the_workbook(pps_json):
    data = pps_json("check", WORKBOOK, "--no-carry-over", "--benefit-years", 0, "--resource", "crane=3")
    assert (data["carry_over"], data["benefit_years"], data["resource_limits"]) == (False, 0, {"Crane": 3})


def test_frozen_work_stays(pps_json, tiny):
    frozen = starts(pps_json("optimize", tiny, "--budget-percent", 300, "--freeze-before", "Aug 2027"))
    assert frozen == {"1": 8, "2": 7, "3": 8, "4": 3, "5": 8, "6": 2}


def test_long_programmes_can_be_kept(pps_json, written):
    plan = written("ID,Risk,2027\n1,1,1200\n")
    assert any("cannot finish" in warning for warning in pps_json("check", plan)["warnings"])
    assert starts(pps_json("optimize", plan, "--keep-long", "--budget-percent", 50)) == {"1": 1}


def test_conflicts_are_named_before_the_run(pps, written):
    plan = written("ID,Risk,2027-01,Mandatory,Exclusive group\n1,1,5,yes,A\n2,1,5,yes,A\n")
    result = pps("optimize", plan)
    assert result.output.index("projects 1 and 2") < result.output.index("This plan funds")


def test_ctrl_c_keeps_the_best_so_far(pps_json, tiny, monkeypatch):
    def interrupted(*arguments, **hooks):
        signal.raise_signal(signal.SIGINT)
        return optimizer.solve(*arguments, **hooks)

    monkeypatch.setattr("pps_site.cli.optimize.solve", interrupted)
    data = pps_json("optimize", tiny, "--method", "kcrgh")
    assert (data["stopped_by"], starts(data)["4"]) == ("asked", 3)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--years", 4], "does not cover 2029 and 2030"),
        (["--out", "/nowhere/out.xlsx"], "No such file"),
        (["--out", "out.pdf"], ".xlsx or .csv"),
        (["--k", 0], "k must be 1 or more"),
        (["--time-limit", "nan"], "time limit"),
        (["--budget-percent", "nan"], "not a number"),
        (["--budget-percent", -5], "range"),
        (["--column", "colour=Area"], "FIELD=HEADER"),
        (["--resource", "Crane"], "NAME=N"),
        (["--resource", "Crane=2"], "no project uses"),
        (["--freeze-before", "soon"], "expected a month"),
        (["--freeze-before", "2040-01"], "inside the horizon"),
        (["--calm", "--method", "kcrgh"], "--method best"),
        (["--calm", "--method", "ranked"], "--method best"),
        (["--cut", 101], "range"),
        (["--step", 6], "'1', '3', '12'"),
        (["--max-delay", "-1"], "nor none"),
        (["--max-active", 0], "range"),
        (["--why", 77], "no project 77"),
        (["--group-by", "Ward"], "There are: Area and Classification"),
        (["--budgets", "missing.csv"], "does not exist"),
    ],
)
def test_bad_options_exit_2_before_solving(pps, tiny, arguments, message):
    result = pps("optimize", tiny, *arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_the_input_is_never_overwritten(pps, written):
    plan = written("ID,Risk,2027\n1,1,12\n")
    assert "overwrite the input" in pps("optimize", plan, "--out", plan).stderr


def test_a_single_cost_column_needs_budgets(pps, pps_json, written):
    arguments = ("optimize", written("ID,Risk,Cost,Mandatory\n1,1,50,yes\n2,1,50,\n"), "--duration", 2)
    assert "--budgets FILE" in pps(*arguments).stderr
    data = pps_json(*arguments, "--budgets", written("Classification,2030\nCAPEX,100\n", "money.csv"))
    assert (data["first_year"], data["spend"]) == (2030, "100.00")


def test_a_bad_budget_file_is_named(pps, tiny, written):
    result = pps("optimize", tiny, "--budgets", written("Classification,2027\nCAPEX,lots\n", "money.csv"))
    assert "money.csv cannot be read" in result.stderr


def test_carry_over_shows_what_is_available(pps, written, tmp_path):
    plan = written("ID,Risk,2028-01\n1,1,150\n")
    budgets = written("Classification,2027,2028\nCAPEX,100,60\n", "budgets.csv")
    options = ("--budgets", budgets, "--first-year", 2027, "--carry-over", "--out", tmp_path / "out.xlsx")
    text = pps("optimize", plan, *options).stdout
    assert "2028 150 60 160 93.8%" in " ".join(text.split())
    assert "carries over" in text
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert [row[-1] for row in book["Chart data"].values][:3] == ["Available", 100, 160]
    rows = {row[0]: row[1:4] for row in book["Summary"].values}
    assert (rows["CAPEX"], rows["2028"]) == (("Spend", "Budget", "Available"), (150, 60, 160))


def test_a_file_without_a_schedule_is_not_compared_and_a_proof_needs_no_excuse(pps, written):
    plan = written("ID,Risk,Cost,Mandatory\n1,1,10,yes\n2,1,10,\n")
    budgets = written("Classification,2027\nCAPEX,100\n", "budgets.csv")
    text = pps("optimize", plan, "--budgets", budgets, "--duration", 1).stdout
    assert "funds 2 of 2 projects" in text
    assert "proven to be the best" in text
    assert not any(part in text.lower() for part in ("initial", "moved", "stopped"))


def test_the_proof_comes_with_what_it_assumes(pps, pps_json, tiny):
    options = ("--reserve", 10, "--freeze-before", "Feb 2027")
    assumed = ["10% of each budget is held in reserve.", "Work that starts before Feb 2027 is frozen."]
    data = pps_json("optimize", tiny, *options)
    assert (data["assumptions"], data["reserve_percent"]) == (assumed, 10)
    assert (data["full_budgets"]["CAPEX"][1], data["budgets"]["CAPEX"][1]) == ("100000.00", "90000.00")
    assert "best possible.\nTaken as given:\n  " + "\n  ".join(assumed) in pps("optimize", tiny, *options).stdout


def test_the_file_is_written_although_nobody_reads_the_summary(samples, tmp_path):
    read_end, write_end = os.pipe()
    os.close(read_end)
    command = [sys.executable, "-m", "pps_site", "optimize", samples / "tiny.csv", "--out", tmp_path / "plan.csv"]
    done = subprocess.run(command, stdout=write_end, stderr=subprocess.PIPE, text=True, cwd=Path(__file__).parents[2])
    os.close(write_end)
    assert "A csv file has no room for the budgets" in done.stderr
    assert len((tmp_path / "plan.csv").read_text(encoding="utf-8").splitlines()) == 7
