import csv
from collections import Counter
from decimal import Decimal

import openpyxl
import pytest

from benchmarks import published
from examples.every_rule import NPV_WORKBOOK, net_present_values
from portfolios.spreadsheets import read_plan, write_xlsx

PLAN = "ID,Area,Risk,Funding shares,km,2027\n1,North,10,Grant 60%; Bond,,100\n2,South,1,Bond,2,100\n"
BUDGETS = "Row,2027\nFund: Grant,50\nFund: Bond,100\nMin: Area: South,100\nTarget: km,5\n"


@pytest.fixture
def plan(written):
    return written(PLAN), "--budgets", written(BUDGETS, "budgets.csv"), "--benefit-years", 1


def by_fund_and_year(data):
    totals = Counter()
    for draw in data["funding"]:
        totals[draw["fund"], draw["year"]] += Decimal(draw["amount"])
    return {key: amount for key, amount in totals.items() if amount}


def test_draws_shortfalls_and_prices(pps_json, plan):
    data = pps_json("optimize", *plan, "--step", 12, "--price", "min:area:south")
    assert data["funding"] == [{"number": "2", "fund": "Bond", "year": 2027, "amount": "100.00"}]
    assert data["overspend"] == "0.00"
    assert data["shortfalls"] == [
        {"row": "Target: km", "year": 2027, "is_money": False, "wanted": "5.00", "amount": "3.00"}
    ]
    assert [(price["row"], price["cost"]) for price in data["prices"]] == [
        ("Min: Area: South", 0)
    ]  # the target needs 2 too


def test_a_minimum_is_priced_by_solving_without_it(pps_json, plan, written):
    written(BUDGETS.replace("Target: km,5\n", ""), "budgets.csv")
    data = pps_json("optimize", *plan, "--step", 12, "--price", "all")
    assert (data["value"], data["prices"][0]["value"], data["prices"][0]["cost"]) == (12, 120, 108)


def test_what_calm_gives_up_is_not_charged_to_a_floor(pps_json, written):
    file, budgets = written("ID,Risk,2027-01,2027-02\n1,10,,5\n"), written("Row,2027\nTOTAL,9\nMin: TOTAL,1\n", "b.csv")
    data = pps_json("optimize", file, "--budgets", budgets, "--calm", 0.5, "--price", "all")
    assert (data["value"], data["prices"][0]["value"], data["prices"][0]["cost"]) == (100, 110, 0)


def test_only_a_floor_has_a_price(pps, plan):
    result = pps("optimize", *plan, "--price", "Fund: Bond")
    assert (result.exit_code, "Min: Area: South and Target: km" in result.stderr) == (2, True)


def test_floors_are_no_caps_and_a_target_is_no_money(pps, plan, tmp_path):
    out = tmp_path / "plan.xlsx"
    text = pps("optimize", *plan, "--currency", "$", "--units", 1000, "--price", "all", "--out", out).stdout
    lines = [line.split() for line in text.splitlines()]
    assert [line for line in lines if line[:1] == ["Target:"]] == [["Target:", "km", "2027", "5", "2", "3"]]
    assert ["Bond", "2027", "$100,000", "$100,000", "$0"] in lines
    assert "km is 3 short of its target for 2027." in text
    book = openpyxl.load_workbook(out)
    summary, council = (
        [[cell for cell in row if cell is not None] for row in book[name].values]
        for name in ("Summary", "Council table")
    )
    assert [row for row in summary if row[:1] == ["Target: km"]] == [
        ["Target: km", "At least", "Delivered so far", "Short by"]
    ]
    assert ["km is 3 short of its target for 2027."] in summary
    assert any(str(row[:1]).startswith("['Without “Target: km”") for row in summary)
    assert council[council.index(["Sources of funds"]) + 1 :][:2] == [["Bond", 100, 100], ["Left in Bond", 0, 0]]
    assert list(book["Funding"].values)[1:] == [("Bond", "2", None, 100, 100)]


def test_a_plan_without_them_sees_none(pps, tiny, budgets, tmp_path):
    text = pps("optimize", tiny, *budgets, "--out", tmp_path / "plan.xlsx").stdout
    text += str([list(sheet.values) for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx")])
    assert not [word for word in ("Drawn", "Sources", "Paid from", "At least", "--price", "Inflation") if word in text]


def test_beside_floors_alone_todays_spend_is_the_cap(pps_json, written):
    data = pps_json(
        "optimize", written(PLAN), "--budgets", written("Row,2027\nMin: TOTAL,10\n", "b.csv"), "--budget-percent", 50
    )
    assert data["budgets"] == {"CAPEX": ["100.00"], "Min: TOTAL": ["10.00"]}


def test_costs_that_include_inflation_are_converted(pps, pps_json, written):
    file = written("ID,Risk,Funding shares,2027,2028\n1,1,Bond,,1100\n")
    assert by_fund_and_year(pps_json("check", file, "--inflation", 10)) == {("Bond", 2028): 1210}
    data = pps_json("check", file, "--inflation", 10, "--costs-inflated")
    assert by_fund_and_year(data) == {("Bond", 2028): 1100}
    assert (data["reconciliation"]["in_file"], data["reconciliation"]["planned"]) == ("1100.00", "1000.00")
    assert pps("check", file, "--costs-inflated").exit_code == 2


def test_net_present_values_from_flags(pps, pps_json, written):
    file = written("ID,Risk,2027,2028\n1,-5,12,\n2,110,,12\n")
    assert "--score npv" in pps("check", file).stderr
    assert pps_json("check", file, "--score", "npv", "--discount", 10)["value"] == pytest.approx(95)


def test_the_example_of_net_present_values(pps_json):
    assert read_plan(NPV_WORKBOOK.read_bytes()).problem == net_present_values()
    data = pps_json("optimize", NPV_WORKBOOK)
    assert [bool(row["start"]) for row in data["schedule"]] == [True, True, True, False]


def test_saint_paul_has_each_funds_yearly_total(pps_json, public_data):
    file, totals = public_data / "plans/saint_paul_2004_2019.csv", Counter()
    with file.open(encoding="utf-8-sig", newline="") as lines:
        for row in csv.DictReader(lines):
            totals[row["FIN_CODE"].strip(), int(row["YEAR"])] += Decimal(row["Amount"] or 0)
    columns = ("--column", "number=ID #", "--column", "period=YEAR", "--column", "fund=FIN_CODE")
    found = by_fund_and_year(pps_json("check", file, "--equal-risk", *columns))
    assert found == {(fund, year): amount for (fund, year), amount in totals.items() if fund and amount}


def test_published_problems_as_files(pps_json, public_data, tmp_path):
    file = tmp_path / "plan.xlsx"
    file.write_bytes(write_xlsx(published.mmkp(public_data / "mmkp/I01")))
    assert pps_json("optimize", file, "--gap", 0)["value"] == published.mmkp_values(public_data / "mmkp")["I01"]
    file.write_bytes(write_xlsx(published.minelib(public_data / "minelib/newman1")))
    data = pps_json("optimize", file, "--gap", 0.02)
    assert 0.97 * published.NEWMAN1_BEST < data["value"] <= published.NEWMAN1_BEST + 1 <= data["bound"] + 2
    assert data["overspend"] == "0.00"
