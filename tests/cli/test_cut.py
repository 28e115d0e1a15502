import shlex
from dataclasses import replace

import openpyxl
import pytest

from optimizer import solve

CITY = """\
ID,Description,Area,Risk,2027,2028,2029
1,Bridge,North,9,600,,
2,Library,North,2,400,,
3,Pumps,South,7,,500,
4,Park,South,1,,500,
5,Depot,South,5,,,1000
6,Placeholder,South,90,,,
"""
PRIORITY = ("--score", "priority")


@pytest.fixture
def city(written):
    return written(CITY)


def starts(data):
    return [row["start"] for row in data["schedule"]]


def test_a_cut_only_delays_and_drops_and_says_so_in_money(pps_json, city):
    data = pps_json("optimize", city, *PRIORITY, "--cut", 10)
    assert (data["budgets"], starts(data)[:5]) == ({"CAPEX": ["900.00"] * 3}, [1, 13, 13, 25, None])
    assert [data[key] for key in ("moved", "delayed", "dropped", "advanced", "added")] == [2, 2, 1, 0, 0]
    assert (data["amounts"]["delayed"], data["amounts"]["dropped"]) == ("900.00", "1000.00")
    assert data["changes"][0] == {"number": "5", "change": "dropped", "amount": "1000.00"}
    assert data["value"] < data["initial_value"] <= data["unlimited_value"]
    assert "number 4 of 5" in data["schedule"][1]["standing"]


def test_the_summary_goes_from_money_to_concerns_to_proof(pps, city):
    text = pps("optimize", city, "--budget-percent", 70, "--currency", "$", "--units", 1000).stdout
    assert text.startswith("This plan funds ")
    assert "of budgets of $2.10\N{NO-BREAK SPACE}M" in text
    parts = ("By Area", "Largest changes", "concern", "--practical", "The value is", "best possible")
    places = [text.index(part) for part in parts]
    assert places == sorted(places)


def test_a_column_that_could_give_the_missing_scores_is_named(pps, written):
    plan = written("ID,Need score,2027,2028\n1,80,10,\n2,40,10,\n")
    assert "--column 'risk=Need score'" in pps("optimize", plan, "--budget-percent", 50, "--practical").stdout


def test_practical_is_named_only_while_it_is_off(pps, written):
    plan = written("ID,Risk,2027,2028\n1,1,10,\n2,1,10,\n")
    texts = [pps("optimize", plan, "--budget-percent", 50, *more).stdout for more in ([], ["--practical"])]
    assert [("All scores are equal" in text, "--practical" in text) for text in texts] == [(True, True), (True, False)]


@pytest.mark.parametrize(
    ("rows", "code", "label"),
    [
        ("ID,Risk,2027\n1,2,12\n", "long_dropped", "Count work that finishes late"),
        ("ID,Risk,2027-01,2027-12\n1,2,12,\n2,50,,\n", "free_rows", "Read the scores as priorities"),
        ("ID,Risk,2027-01,2027-03,2027-12\n1,2,5,,\n2,3,,5,\n3,3,,,5\n", "pile_up", "Keep to 1 at once"),
    ],
)
def test_the_flags_of_a_remedy_end_its_concern(pps, pps_json, written, rows, code, label):
    plan = written(rows)
    flags = shlex.split(pps("optimize", plan).stdout.partition(f"{label}: ")[2].splitlines()[0])
    codes = [[each["code"] for each in pps_json("optimize", plan, *more)["concerns"]] for more in ([], flags)]
    assert [code in found for found in codes] == [True, False]


def test_a_remedy_names_the_column_that_holds_ranks(pps, written):
    plan = written("ID,My order,2027-01\n1,1,5\n2,2,5\n3,3,5\n4,4,5\n")
    assert "--column 'rank=My order'" in pps("optimize", plan, "--column", "risk=My order").stdout


@pytest.mark.parametrize("method", ["best", "kcrgh", "ranked", "ratio"])
def test_every_method_is_set_beside_both_lists(pps_json, city, method):
    options = (city, "--practical", "--budget-percent", 70, "--method")
    lists = {name: pps_json("optimize", *options, name)["value"] for name in ("ranked", "ratio")}
    assert pps_json("optimize", *options, method)["baselines"] == lists


def test_a_list_has_nothing_to_cut(pps, written):
    result = pps("optimize", written("ID,Risk,Cost\n1,1,5\n"), "--duration", 1, "--budget", 9, "--cut", 5)
    assert (result.exit_code, "no schedule to cut" in result.stderr) == (2, True)


def test_why_solves_again(pps, pps_json, city):
    options = ("optimize", city, *PRIORITY, "--cut", 10, "--why", 2, "--why", 5, "--why", 1)
    library, depot, bridge = pps_json(*options)["why"]
    assert (library["start"], library["displaces"][0]["number"], library["breaches"]) == (1, "1", [])
    assert "100 over budget" in depot["breaches"][0]
    assert (bridge["start"], bridge["displaces"]) == (1, [])
    text = pps(*options).stdout
    assert all(part in text for part in ("Jan 2027 would change", "cannot be done within", "nothing to displace"))


def test_the_workbook_of_a_cut_has_the_files_own_plan_as_its_baseline(pps, city, tmp_path):
    pps("optimize", city, *PRIORITY, "--cut", 10, "--out", tmp_path / "out.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "out.xlsx")["Summary"].values)
    header = next(place for place, row in enumerate(rows) if row[0] == "CAPEX")
    first_year = dict(zip(rows[header], rows[header + 1], strict=True))
    assert (first_year["Budget"], first_year["Baseline budget"]) == (900, 1000)
    assert any("only delayed or dropped" in str(row[0]) for row in rows)


def test_the_frontier_of_cuts_agrees_with_each_cut(pps, pps_json, city):
    points = pps_json("frontier", city, *PRIORITY, "--only-cuts")["points"]
    values = {point["percent"]: point["value"] for point in points}
    cut = pps_json("optimize", city, *PRIORITY, "--cut", 10)
    assert (values[90], values[100], max(values)) == (cut["value"], cut["initial_value"], 100)
    text = pps("frontier", city, *PRIORITY, "--only-cuts", "--percents", "90,100").stdout
    assert all(part in text for part in ("Dropped", "Delayed", "drops work costing 1,000", "unlimited budgets"))


def test_one_budget_for_all_is_one_table_with_the_initial_spend_beside_it(pps, city):
    text = " ".join(pps("optimize", city, *PRIORITY, "--budget", 900, "--step", 12).stdout.split())
    assert ("TOTAL 2027 600 900 66.7% 1,000" in text, "CAPEX" in text) == (True, False)


def test_a_cut_that_ran_out_of_time_says_that_less_might_change(pps, city, monkeypatch):
    def hurried(*arguments, **hooks):
        return replace(solve(*arguments, **hooks), stopped_by="time")

    assert "--time-limit" not in pps("optimize", city, "--cut", 10).stdout
    monkeypatch.setattr("pps_site.cli.optimize.solve", hurried)
    assert "fewer projects may have to change: --time-limit 30" in pps("optimize", city, "--cut", 10).stdout
