"""What the grid's cells do to projects, through its requests, and the form's totals and years."""

import json
from dataclasses import replace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from optimizer import Problem, Project
from optimizer.model import Criterion
from portfolios.models import Portfolio
from portfolios.services import costing
from tests.site.forms import errors_of, fields_of, submit
from tests.site.projects.test_projects import edit, projects

BRIDGE = Project(number="1", start=11, costs=(100, 300, 400), risk=2)


@pytest.fixture
def plan_of(store):
    return lambda *some, **settings: store(Problem(projects=some, first_year=2027, years=3, **settings))


def send(client, portfolio, route, *steps, was=None):
    cells = [
        [[row, column, text, was] for row, texts in step.items() for column, text in texts.items()] for step in steps
    ]
    data = {"revision": portfolio.revision, "steps": SimpleUploadedFile("steps", json.dumps(cells).encode())}
    return client.post(reverse(f"projects_{route}", args=[portfolio.pk]), data).json()


def shown(client, portfolio, **query):
    data = client.get(reverse("projects", args=[portfolio.pk]), query).context["grid"].data()
    keys = [column["key"] for column in data["columns"]]
    return [dict(zip(keys, row, strict=False)) for row in zip(*data["cells"], strict=True)], data["groups"]


@pytest.mark.parametrize(
    ("steps", "start", "costs"),
    [
        ([{"cost": "$16"}], 11, (200, 600, 800)),
        ([{"months": "2"}], 11, (400, 400)),
        ([{"start": "2028-02"}], 14, (100, 300, 400)),
        ([{"start": "2029"}], 25, (100, 300, 400)),
        ([{"y:2027": "8"}], 11, (200, 600, 400)),
        ([{"y:2027": ""}], 13, (400,)),
        ([{"y:2029": "12"}], 11, (100, 300, 400, *[0] * 11, *[100] * 12)),
        ([{"y:2027": "", "y:2028": "-"}], 11, (0, 0, 0)),
        ([{"m:2027-09": "(1)"}], 9, (-100, 0, 100, 300, 400)),
        ([{"y:2028": "5"}, {"start": "Jan 2027"}], 1, (100, 300, 500)),
        ([{"cost": "lots"}, {"cost": "1.600,00 €"}], 11, (20_000, 60_000, 80_000)),
    ],
)
def test_what_a_cell_does_to_the_months(client, plan_of, steps, start, costs):
    portfolio = plan_of(BRIDGE)
    assert send(client, portfolio, "save", *({"p:1": step} for step in steps)) == {}
    saved = projects(portfolio)["1"]
    assert (saved.start, saved.costs, saved.requested) == (start, costs, 11)


@given(
    rows=st.lists(st.tuples(st.integers(1, 10**6), st.integers(-(10**3), 10**6).filter(bool)), min_size=1, max_size=30),
    year=st.integers(0, 3),
    cents=st.integers(-(10**7), 10**9),
)
def test_a_years_amount_leaves_every_other_month_and_its_funds_alone(rows, year, cents):
    grant, costs = zip(*rows, strict=True)
    bond = [cost - part for part, cost in rows]
    old = Project(number="1", start=7, costs=costs, fund_costs={"Grant": grant, "Bond": bond})
    period = costing.months_of(year)
    new = costing.with_amounts(old, {period: cents})

    def outside(project):
        funds = project.fund_costs.items()
        return {(f, m): c for f, row in funds for m, c in enumerate(row, project.start) if c and m not in period}

    assert (costing.spent_in(new, period), outside(new)) == (cents, outside(old))


def test_a_year_keeps_its_own_mix_of_funds():
    old = Project(number="1", start=12, costs=(400, 400), fund_costs={"Grant": (400, 100), "Bond": (0, 300)})
    assert costing.with_amounts(old, {costing.months_of(1): 800}).fund_costs == {"Grant": (400, 200), "Bond": (0, 600)}


def test_a_paste_names_every_bad_cell_and_is_saved_whole_or_not_at_all(client, portfolio, tiny):
    good = {
        "p:1": {"area": "rio claro"},
        "n:1": {"description": "Roof", "start": "Mar 2028", "months": "2", "cost": "1k"},
    }
    bad = {
        "p:2": {"number": "3", "risk": "-1", "cost": "1.234", "class": "", "value": "1"},
        "p:4": {"start": "", "months": "0"},
        "p:gone": {"area": "x"},
        "n:2": {"number": "1", "cost": "5", "start": "2027", "y:2027": "4"},
        "n:3": {"start": "2027", "y:2028": "4"},
    }
    named = {(fault["row"], fault["column"]) for fault in send(client, portfolio, "check", good | bad)["faults"]}
    innocent = {("n:2", "start"), ("n:2", "y:2027"), ("n:3", "y:2028")}
    assert named == {(row, column) for row, texts in bad.items() for column in texts} - innocent
    assert "Nothing was saved" in send(client, portfolio, "save", good | bad)["refusal"]
    assert tuple(projects(portfolio).values()) == tiny.projects

    send(client, portfolio, "save", good)
    assert projects(portfolio)["1"].area == "Rio Claro"
    roof = projects(portfolio)["7"]
    assert (roof.description, roof.start, roof.costs) == ("Roof", 15, (50_000, 50_000))
    assert [change.summary for change in portfolio.changes.all()][:-1] == ["Edited project 1, and added project 7"]


def test_a_conflict_saves_nothing_and_names_only_the_cells_that_clash(client, portfolio):
    mine = {"p:2": {"area": "Mine"}, "p:3": {"area": "Mine"}}
    edit(client, portfolio, "2", area="Theirs")
    assert send(client, portfolio, "save", mine)["isOutdated"]
    clashes = send(client, portfolio, "check", mine, was="Rio Claro")["clashes"]
    assert [(clash["row"], clash["theirs"]) for clash in clashes] == [("p:2", "Theirs")]


def test_an_approved_portfolio_is_read_only(client, portfolio):
    Portfolio.objects.update(approved_at=portfolio.created_at)
    assert "data-draft" not in client.get(reverse("projects", args=[portfolio.pk])).text
    assert "is approved" in send(client, portfolio, "save", {"p:1": {"area": "x"}})["refusal"]


@pytest.mark.parametrize("steps", [b"{", b"1", b"[[1]]", b'[[["p:1", "area", 5, null]]]', b"\xff"])
def test_steps_that_cannot_be_read_are_refused(client, portfolio, steps):
    data = {"revision": portfolio.revision, "steps": SimpleUploadedFile("steps", steps)}
    assert "could not be read" in client.post(reverse("projects_save", args=[portfolio.pk]), data).json()["refusal"]


def test_units_and_fiscal_years(client, plan_of):
    portfolio = plan_of(BRIDGE, units=1000, year_starts=7)
    send(client, portfolio, "save", {"p:1": {"y:2027/28": "2M", "m:2028-07": "30"}})
    assert projects(portfolio)["1"].costs == (50_000, 150_000, 3_000)
    (row,), _ = shown(client, portfolio)
    assert (row["start"], row["y:2027/28"], row["y:2028/29"]) == ("May 2028", 200_000, 3_000)


def test_scores_follow_their_cells_ranks_stay_ranks_and_a_present_value_may_be_negative(client, plan_of):
    scored = plan_of(replace(BRIDGE, extra={"Need": "1"}), criteria=[Criterion(column="Need")])
    assert send(client, scored, "check", {"p:1": {"x:Need": "7"}})["rows"]["p:1"][7] == 7

    ranked = plan_of(BRIDGE, replace(BRIDGE, number="2", risk=1), score="priority", from_ranks=True)
    send(client, ranked, "save", {"n:1": {"risk": "3"}})
    assert [row["risk"] for row in shown(client, ranked)[0]] == [1, 2, 3]

    valued = plan_of(BRIDGE, replace(BRIDGE, number="2"), score="npv")
    send(client, valued, "save", {"p:1": {"risk": "(1,200)"}})
    edit(client, valued, "2", risk="-5")
    assert [project.risk for project in projects(valued).values()] == [-1200, -5]


def test_own_columns_show_filter_sort_and_group(client, plan_of):
    wards = {"1": "10", "2": "9.5", "3": "", "4": "10"}
    portfolio = plan_of(*(replace(BRIDGE, number=number, start=35, extra={"Ward": w}) for number, w in wards.items()))
    rows, groups = shown(client, portfolio, col="Ward", sort="x:Ward", group="x:Ward")
    assert [row["x:Ward"] for row in rows] == ["9.5", "10", "10", ""]
    assert groups == [("9.5", [0]), ("10", [1, 2]), ("", [3])]
    rows, _ = shown(client, portfolio, costs="months", **{"x:Ward": "10"})
    assert [(row["number"], row["m:2029-12"], row["later"]) for row in rows] == [("1", 300, 400), ("4", 300, 400)]


def test_a_saves_queries_do_not_grow_with_its_rows(client, plan_of):
    def queries(rows):
        portfolio = plan_of(BRIDGE)
        with CaptureQueriesContext(connection) as asked:
            assert send(client, portfolio, "save", {f"n:{row}": {"cost": "1"} for row in range(rows)}) == {}
        return len(asked)

    assert queries(2) == queries(20)


def test_the_form_takes_a_total_over_months_and_goes_on_to_another(client, portfolio):
    url = reverse("project_add", args=[portfolio.pk])
    following = submit(client, url, area="North", start="Feb 2027", total="1,000", months="3", another="").url
    assert (projects(portfolio)["7"].start, projects(portfolio)["7"].costs) == (2, (33_334, 33_333, 33_333))
    assert [fields_of(client.get(following))[name] for name in ("number", "area")] == [["8"], ["North"]]
    assert "add up to 5" in errors_of(submit(client, url, total="6", cost=["2", "3"]))


def test_the_form_of_a_yearly_plan_has_years(client, plan_of):
    portfolio = plan_of(replace(BRIDGE, start=1, costs=(100,) * 12), step=12, score="priority")
    url = reverse("project_add", args=[portfolio.pk])
    assert not {"cost", "risk_growth"} & set(fields_of(client.get(url)))
    submit(client, url, year_1="12", year_2="24")
    edit(client, portfolio, "1", start="Jan 2029")
    assert [(p.start, p.costs) for p in projects(portfolio).values()] == [
        (25, (100,) * 12),
        (13, (100,) * 12 + (200,) * 12),
    ]
    assert "first amount falls in 2028" in errors_of(edit(client, portfolio, "2", start="Jan 2027", year_2="1"))


def test_the_form_folds_away_what_the_plan_does_not_use(client, plan_of):
    portfolio = plan_of(BRIDGE, replace(BRIDGE, number="2", alternative_to="1"))
    form = client.get(reverse("project_add", args=[portfolio.pk])).context["form"]
    assert [field.name for field in form.unused_fields()] == ["funding_shares", "risk_growth"]
    edit(client, portfolio, "1", number="main")
    assert projects(portfolio)["2"].alternative_to == "main"


@pytest.mark.parametrize(("whole", "others", "is_yearly"), [(10, 1, True), (10, 2, False), (9, 0, False)])
def test_a_plan_of_whole_years_is_yearly_whatever_its_step(whole, others, is_yearly):
    starts = [13] * whole + [2] * others
    listed = [Project(number=str(at), start=start, costs=(1,) * 24) for at, start in enumerate(starts)]
    assert costing.is_yearly(Problem(projects=listed, first_year=2027)) == is_yearly
