import io

import openpyxl
import pytest

from optimizer.rolling import roll
from optimizer.synthetic import synthetic_city
from portfolios.spreadsheets import read_plan, write_xlsx

PLAN = """Project number,Risk,2027-11,2027-12,2028-01,2028-02,2029
1,5,100,100,,,
2,5,,100,100,300,
3,5,,,,50,120
"""


def costs(path):
    return {each.number: (each.start, each.total_cost) for each in read_plan(path.read_bytes()).problem.projects}


def test_the_next_plan_follows_the_actuals(pps, written, tmp_path):
    actuals = written("Project number;Work status;Spent;Finish\n1;in progress;150,50;2028-03\n3;cancelled;;\n", "a.csv")
    result = pps("roll", written(PLAN), "--actuals", actuals, "--out", tmp_path / "next.xlsx")
    assert "2027 spent 250.50, of 300 planned" in result.stdout
    assert costs(tmp_path / "next.xlsx") == {"1": (1, 4950), "2": (1, 40000)}


def test_the_prefilled_workbook_changes_nothing_and_serves_its_own_year_only(pps, pps_json, written, tmp_path):
    plan, sheet, following = written(PLAN), tmp_path / "actuals.xlsx", tmp_path / "next.xlsx"
    pps("roll", plan, "--actuals-out", sheet)
    rows = openpyxl.load_workbook(io.BytesIO(sheet.read_bytes())).active.iter_rows(2, values_only=True)
    assert [row[3:5] for row in rows] == [("done", 200), ("under way", 100), ("not started", None)]
    report = pps_json("roll", plan, "--actuals", sheet, "--out", following)
    assert (report, report["completed"]) == (pps_json("roll", plan), ["1"])
    assert "the year that ends is 2028" in pps("roll", following, "--actuals", sheet).stderr


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("1,nearly,5,", "B2 (row 2, Work status) holds “nearly”"),
        ("1,done,lots,", "C2 (row 2, Spent) holds “lots”"),
        ("9,done,5,", "no project with this number"),
        ("1,done,5,\n1,done,6,", "row 2 has this project too"),
        ("1,,5,", "B2 (row 2, Work status): the row has figures"),
        (",done,5,", "no project number"),
        ("1,not started,5,", "has spent nothing"),
        ("1,under way,5,2027-03", "finishes in Jan 2028 or later"),
        ("1,done,1.234,", "decimal mark"),
    ],
)
def test_a_bad_cell_is_named_and_nothing_is_written(pps, written, tmp_path, rows, cause):
    actuals = written(f"Project number,Work status,Spent,Finish\n{rows}\n", "a.csv")
    result = pps("roll", written(PLAN), "--actuals", actuals, "--out", tmp_path / "next.xlsx")
    assert (result.exit_code, cause in result.stderr, (tmp_path / "next.xlsx").exists()) == (2, True, False)


def test_three_rolls_through_files_are_those_in_memory(pps, tmp_path):
    (tmp_path / "0.xlsx").write_bytes(exported := write_xlsx(synthetic_city()))
    problem = read_plan(exported).problem
    for year in range(3):
        pps("roll", tmp_path / f"{year}.xlsx", "--out", tmp_path / f"{year + 1}.xlsx")
        problem = roll(problem).problem
    assert read_plan((tmp_path / "3.xlsx").read_bytes()).problem == problem
